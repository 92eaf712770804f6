#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#include "base/unicode.h"
#include "platform/system_text.h"

enum { LEAST_CAPACITY_BYTES = 1024 };

size_t text_vformat(char *out, size_t size, const char *format, va_list arguments) {
    int length = c_locale_vsnprintf(out, size, format, arguments);
    return length < 0 ? 0 : (size_t)length;
}

size_t text_format(char *out, size_t size, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = text_vformat(out, size, format, arguments);
    va_end(arguments);
    return length;
}

/* Makes room for `more` bytes and the NUL after them. */
static bool reserve(text *self, size_t more) {
    if (self->failed)
        return false;
    if (self->length + more < self->capacity)
        return true;

    size_t capacity = 2 * (self->length + more) + LEAST_CAPACITY_BYTES;
    char *data = realloc(self->data, capacity);
    if (!data) {
        self->failed = true;
        return false;
    }
    self->data = data;
    self->capacity = capacity;
    return true;
}

void text_add(text *self, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = text_vformat(NULL, 0, format, arguments);
    va_end(arguments);
    if (!reserve(self, length))
        return;

    va_start(arguments, format);
    self->length += text_vformat(self->data + self->length, length + 1, format, arguments);
    va_end(arguments);
}

void text_add_bytes(text *self, const void *bytes, size_t count) {
    if (!reserve(self, count))
        return;

    /* With no bytes the pointer may be NULL, which memcpy does not allow. */
    if (count > 0)
        memcpy(self->data + self->length, bytes, count);
    self->length += count;
    self->data[self->length] = '\0';
}

void text_add_printable(text *self, const char *foreign, size_t columns) {
    size_t start = self->length;
    text_add_bytes(self, foreign, strlen(foreign));
    if (self->failed)
        return;

    self->length = start + unicode_make_printable(self->data + start);
    size_t used = unicode_columns(self->data + start);
    if (used < columns)
        text_add(self, "%*s", (int)(columns - used), "");
}

void text_add_markup(text *self, const char *foreign) {
    /* Most texts hold no markup, and so need no copy. */
    if (!strpbrk(foreign, "<>&\"'")) {
        text_add_printable(self, foreign, 0);
        return;
    }

    text clean = {0};
    text_add_printable(&clean, foreign, 0);
    if (clean.failed)
        self->failed = true;

    for (size_t i = 0; i < clean.length; i++) {
        if (strchr("<>&\"'", clean.data[i]))
            text_add(self, "&#%d;", clean.data[i]);
        else
            text_add_bytes(self, clean.data + i, 1);
    }
    text_free(&clean);
}

void text_add_duration(text *self, double seconds) {
    long long hundredths = (long long)(seconds * 100 + 0.5);
    long long minutes = hundredths / 6000;

    if (minutes >= 60)
        text_add(self, "%lld:%02lld", minutes / 60, minutes % 60);
    else
        text_add(self, "%lld", minutes);
    text_add(self, ":%02lld.%02lld", hundredths / 100 % 60, hundredths % 100);
}

void text_free(text *self) {
    free(self->data);
    *self = (text){0};
}

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

static bool same_letter(char a, char b) {
    return a == b || lower(a) == lower(b);
}

static bool starts_with(const char *whole, const char *start) {
    size_t i = 0;
    while (start[i] != '\0' && same_letter(whole[i], start[i]))
        i++;
    return start[i] == '\0';
}

bool text_same(const char *a, const char *b) {
    size_t i = 0;
    while (b[i] != '\0' && same_letter(a[i], b[i]))
        i++;
    return a[i] == '\0' && b[i] == '\0';
}

bool text_ends_with(const char *whole, const char *ending) {
    size_t length = strlen(whole);
    size_t ending_length = strlen(ending);
    return length >= ending_length && starts_with(whole + length - ending_length, ending);
}

bool text_contains(const char *whole, const char *part) {
    for (; *whole; whole++)
        if (starts_with(whole, part))
            return true;
    return false;
}

/* The bytes of a space at `at`, if there is one. Text that was pasted has no-break spaces. */
static size_t space_bytes(const char *at) {
    if (*at == ' ' || (*at >= '\t' && *at <= '\r'))
        return 1;
    return at[0] == '\xC2' && at[1] == '\xA0' ? 2 : 0;
}

char *text_trim(char *value) {
    while (space_bytes(value) > 0)
        value += space_bytes(value);

    char *end = value;
    char *at = value;
    while (*at) {
        /* Most bytes are visible ASCII, which one comparison rules out. */
        size_t space = (signed char)*at > ' ' ? 0 : space_bytes(at);
        if (space > 0) {
            at += space;
        } else {
            at++;
            end = at;
        }
    }
    *end = '\0';
    return value;
}
