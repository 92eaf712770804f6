#include "support/pages.h"

void assert_opens_with(const char *start) {
    const char *whole = report_form(PINNA_REPORT_TEXT);
    assert_string_equal(formatted("%.*s", (int)strlen(start), whole), start);
}

blob embedded_file(const char *html, const char *landmark, const char *media_type) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    assert_mentions(html, landmark);
    const char *at = strstr(strstr(html, landmark), formatted("\"data:%s", media_type));
    assert_non_null(at);
    at = strchr(at, ',') + 1;

    size_t digit_count = strspn(at, digits);
    char *bytes = arena_alloc(&test_pool, digit_count + 1, 1);
    size_t count = 0;
    unsigned bits = 0;
    unsigned bit_count = 0;
    for (size_t i = 0; i < digit_count; i++) {
        bits = (bits & 0xFF) << 6 | (unsigned)(strchr(digits, at[i]) - digits);
        bit_count += 6;
        if (bit_count >= 8) {
            bit_count -= 8;
            bytes[count] = (char)(bits >> bit_count);
            count++;
        }
    }
    assert_int_equal((digit_count + strspn(at + digit_count, "=")) % 4, 0);
    return (blob){.data = bytes, .size = count};
}

const char *plot_numbers(const char *title) {
    const char *caption = formatted("<figcaption>%s<", title);
    return embedded_file(report_form(PINNA_REPORT_HTML), caption, "text/csv").data;
}

double number_at(const char *csv, double key, size_t column) {
    const char *cell = strchr(csv, '\n') + 1;
    while (strtod(cell, NULL) < key) {
        assert_true(*cell != '\0');
        cell = strchr(cell, '\n') + 1;
    }

    for (size_t i = 0; i < column; i++)
        cell = strchr(cell, ',') + 1;
    return *cell == ',' || *cell == '\n' ? NAN : strtod(cell, NULL);
}
