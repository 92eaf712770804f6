/* Windows knows its code pages by number, and files give them by name. */
#include "platform/code_page.h"

#include <stdlib.h>
#include <string.h>

#include "platform/windows/win32.h"

/* A page's number is `first` plus the number that ends its name, if there is one. */
static const struct {
    const char *start;
    UINT first;
} FAMILIES[] = {
    {"WINDOWS-", 0},   {"CP", 0},         {"IBM", 0},           {"ISO-8859-", 28590},
    {"KOI8-R", 20866}, {"KOI8-U", 21866}, {"MACINTOSH", 10000}, {"LATIN1", 28591},
};

/* 0 if the name is not known. */
static UINT number_of(const char *name) {
    for (size_t i = 0; i < sizeof FAMILIES / sizeof *FAMILIES; i++) {
        size_t length = strlen(FAMILIES[i].start);
        if (_strnicmp(name, FAMILIES[i].start, length) != 0)
            continue;

        char *rest = NULL;
        UINT number = FAMILIES[i].first + (UINT)strtoul(name + length, &rest, 10);
        return *rest ? 0 : number;
    }
    return 0;
}

bool code_page_read(const char *name, uint16_t characters[128]) {
    /* The lowest numbers stand for the machine's own pages. */
    UINT page = number_of(name);
    CPINFO facts;
    if (page <= CP_THREAD_ACP || !GetCPInfo(page, &facts) || facts.MaxCharSize != 1)
        return false;

    for (size_t i = 0; i < 128; i++) {
        char byte = (char)(0x80 + i);
        wchar_t character = 0;
        int count = MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, &byte, 1, &character, 1);
        characters[i] = count == 1 ? character : 0;
    }
    return true;
}
