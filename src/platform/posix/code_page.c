#include "platform/code_page.h"

#ifdef HAVE_ICONV
#include <iconv.h>
#endif

bool code_page_read(const char *name, uint16_t characters[128]) {
#ifdef HAVE_ICONV
    iconv_t converter = iconv_open("UTF-32LE", name);
    if ((intptr_t)converter == -1)
        return false;

    bool has_any = false;
    for (size_t i = 0; i < 128; i++) {
        uint8_t byte = (uint8_t)(0x80 + i);
        uint8_t code[4] = {0};
        char *in = (char *)&byte;
        char *out = (char *)code;
        size_t in_left = sizeof byte;
        size_t out_left = sizeof code;
        bool is_known = iconv(converter, &in, &in_left, &out, &out_left) == 0 && out_left == 0;
        characters[i] = is_known ? (uint16_t)(code[0] | code[1] << 8) : 0;
        if (is_known)
            has_any = true;
    }
    iconv_close(converter);
    return has_any;
#else
    (void)name;
    (void)characters;
    return false;
#endif
}
