#include "platform/system_text.h"

#include <locale.h>
#include <string.h>

#ifdef HAVE_XLOCALE_H
#include <xlocale.h>
#endif

int c_locale_vsnprintf(char *out, size_t size, const char *format, va_list arguments) {
    locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        return vsnprintf(out, size, format, arguments);

    locale_t before = uselocale(plain);
    int length = vsnprintf(out, size, format, arguments);
    uselocale(before);
    freelocale(plain);
    return length;
}

/* There are two functions named strerror_r. GNU's returns the text, and may leave the buffer
 * alone. POSIX's fills the buffer, and returns 0. */
void system_error_text(int error_number, char *out, size_t size) {
#ifdef HAVE_GNU_STRERROR_R
    const char *words = strerror_r(error_number, out, size);
    if (words != out)
        snprintf(out, size, "%s", words);
#else
    int (*posix_strerror_r)(int, char *, size_t) = strerror_r; /* GNU's would not compile here */
    if (posix_strerror_r(error_number, out, size) != 0)
        snprintf(out, size, "system error %d", error_number);
#endif
}

FILE *silent_stream_open(void) {
#ifdef HAVE_FMEMOPEN
    enum { KEPT_BYTES = 256 };
    return fmemopen(NULL, KEPT_BYTES, "w+");
#else
    return tmpfile();
#endif
}
