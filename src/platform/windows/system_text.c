/* MinGW's printf is the one that knows C99, but it always follows the process's locale, and
 * msvcrt.dll cannot give a thread a locale of its own. So a number is written with the host's
 * decimal mark, which is then replaced. To tell it from a comma of the text, each number's place is
 * found by measuring the output of the format up to its start, and up to its end. */
#include "platform/system_text.h"

#include <locale.h>
#include <stdlib.h>
#include <string.h>

/* The length of the output for the first `format_bytes` of `format`, which is left as it was. */
static size_t length_up_to(char *format, size_t format_bytes, va_list arguments) {
    char kept = format[format_bytes];
    format[format_bytes] = '\0';

    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);

    format[format_bytes] = kept;
    return length < 0 ? 0 : (size_t)length;
}

static void restore_points(char *out, size_t size, char mark, char *format, va_list arguments) {
    char *percent = strchr(format, '%');
    while (percent) {
        char *conversion = percent + 1 + strspn(percent + 1, "-+ #0123456789.*hlLjzt");
        if (!*conversion)
            return;

        if (strchr("aAeEfFgG", *conversion)) {
            size_t start = length_up_to(format, (size_t)(percent - format), arguments);
            size_t end = length_up_to(format, (size_t)(conversion + 1 - format), arguments);
            for (size_t at = start; at < end && at < size; at++)
                if (out[at] == mark)
                    out[at] = '.';
        }
        percent = strchr(conversion + 1, '%');
    }
}

int c_locale_vsnprintf(char *out, size_t size, const char *format, va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(out, size, format, copy);
    va_end(copy);

    char mark = localeconv()->decimal_point[0];
    if (mark == '.' || length <= 0 || size == 0)
        return length;

    char *own_format = _strdup(format);
    if (!own_format) {
        out[0] = '\0';
        return -1;
    }
    restore_points(out, size, mark, own_format, arguments);
    free(own_format);
    return length;
}

/* Windows keeps strerror()'s text for each thread. */
void system_error_text(int error_number, char *out, size_t size) {
    snprintf(out, size, "%s", strerror(error_number));
}

FILE *silent_stream_open(void) {
    return fopen("NUL", "w");
}
