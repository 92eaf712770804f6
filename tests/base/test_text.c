#include <locale.h>

#include "base/diag.h"
#include "base/number.h"
#include "base/unicode.h"
#include "platform/code_page.h"
#include "support/files.h"

TEST(numbers_agree_with_the_c_library) {
    for (int i = 0; i < 2000; i++) {
        const char *written =
            formatted(i % 2 ? "%.*e" : "%.*f", i % 23, uniform(-1, 1) * pow(10, i % 19 - 9));
        double value = 0;
        double wanted = strtod(written, NULL);
        assert_true(number_parse(written, &value));
        assert_near(value, wanted, 1e-15 * fabs(wanted));
    }
}

TEST(what_is_no_finite_number_is_refused) {
    static const char *const bad[] = {"",      "-",   ".",     "nan", "inf", "0x10",
                                      "1e999", "1,5", "1.2.3", "1e",  "5 "};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(bad); i++)
        assert_false(number_parse(bad[i], &value));
}

TEST(a_host_s_locale_changes_no_number) {
    if (!choose_comma_locale())
        skip();

    char theirs[8];
    double value = 0;
    snprintf(theirs, sizeof theirs, "%.1f", 1.5);
    assert_string_equal(theirs, "1,5");
    assert_string_equal(formatted("%.1f", 1.5), "1.5");
    assert_true(number_parse("1.5", &value) && value == 1.5);
    setlocale(LC_NUMERIC, "C");
}

TEST(foreign_text_stays_text) {
    text out = {0};
    text_add_printable(&out, "a\x1b[2J\xC2\x9B\xFF\xE2\x80\xAE\xC3\xA9\n", 12);
    assert_string_equal(out.data, "a?[2J???\xC3\xA9?  ");
    text_free(&out);
    text_add_markup(&out, "<b a='1'>&\"");
    assert_string_equal(out.data, "&#60;b a=&#39;1&#39;&#62;&#38;&#34;");
    text_free(&out);
}

static const char *decoded(blob in, size_t piece, const char *code_page) {
    unicode_decoder decoder = {0};
    char *out = arena_alloc(&test_pool, UNICODE_GROWTH * in.size + 1, 1);
    if (code_page)
        unicode_set_code_page(&decoder, code_page);

    char *at = out;
    size_t start = 0;
    size_t end = 0;
    while (start < in.size) {
        size_t used = 0;
        end = MIN(end + piece, in.size);
        at += unicode_decode(&decoder, (const uint8_t *)in.data + start, end - start,
                             end == in.size, at, &used);
        start += used;
    }
    return out;
}

#define BYTES(literal) ((blob){literal, sizeof(literal) - 1})

TEST(every_encoding_decodes_however_it_is_cut) {
    const blob forms[] = {BYTES("<\xC5\x93\xF0\x9F\x8E\xA7>"),
                          BYTES("\xEF\xBB\xBF<\xC5\x93\xF0\x9F\x8E\xA7>\0\0"),
                          BYTES("\xFF\xFE<\0\x53\x01\x3C\xD8\xA7\xDF>\0"),
                          BYTES("\0<\x01\x53\xD8\x3C\xDF\xA7\0>"),
                          BYTES("<\0\0\0\x53\x01\0\0\xA7\xF3\x01\0>\0\0\0"),
                          BYTES("<\x9C\xF0\x9F\x8E\xA7>")};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        for (size_t piece = 1; piece < 20; piece++)
            assert_string_equal(decoded(forms[i], piece, NULL), "<\xC5\x93\xF0\x9F\x8E\xA7>");
}

TEST(a_named_code_page_is_used_and_the_default_is_windows_1252) {
    uint16_t systems[128];
    if (!code_page_read("WINDOWS-1252", systems))
        skip();
    assert_string_equal(decoded(BYTES("\xC4 "), 9, "windows-1251"), "\xD0\x94 ");

    unicode_decoder decoder = {0};
    unicode_set_code_page(&decoder, "no such page");
    for (size_t i = 0; i < COUNT_OF(systems); i++)
        if (decoder.code_page[i] != 0xFFFD || systems[i] > 0xFF)
            assert_int_equal(decoder.code_page[i], systems[i]);
}

TEST(warnings_cannot_flood_and_the_first_error_is_kept) {
    pinna_error error;
    diag log = {
        .error = &error, .file = "a.wav", .warnings = ARENA_NEW(&test_pool, warning_list, 1)};
    for (int i = 0; i < 1000; i++)
        diag_warn(&log, "number %d", i / 2);
    assert_int_equal(log.warnings->count, WARNINGS_KEPT);
    assert_string_equal(log.warnings->lines[1], "a.wav: number 1");
    assert_mentions(log.warnings->lines[WARNINGS_KEPT - 1], "left out");
    diag_fail(&log, PINNA_ERROR_INPUT, "cause");
    diag_fail(&log, PINNA_ERROR_MEMORY, "effect");
    assert_string_equal(error.message, "a.wav: cause");
}

RUN_TESTS(CASE(numbers_agree_with_the_c_library), CASE(what_is_no_finite_number_is_refused),
          CASE(a_host_s_locale_changes_no_number), CASE(foreign_text_stays_text),
          CASE(every_encoding_decodes_however_it_is_cut),
          CASE(a_named_code_page_is_used_and_the_default_is_windows_1252),
          CASE(warnings_cannot_flood_and_the_first_error_is_kept))
