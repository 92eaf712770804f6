/* What REW and Equalizer APO's editors really save. Each text here means +6 dB at 1 kHz. */
#include <sys/stat.h>

#include "formats/responses/eq/eq_file.h"
#include "support/product.h"

#define PEAK "Filter  1: ON  PK       Fc    1000 Hz  Gain   6.0 dB  Q  2.00"
#define REW_TITLE "Filter Settings file\n\nRoom EQ V5.20\nDated: 9 Jan 2024 21:00:05\n\n"

static pinna_error error;

static headphone_eq load(const char *content) {
    eq_file eq = {0};
    error = (pinna_error){.message = ""};
    diag log = settings_diag(settings_of(""), NULL, NULL, &error);
    eq_file_load(&eq, save("eq.txt", blob_text(content)), RATE, &test_pool, &log);
    return eq.filter;
}

static double gain_db(headphone_eq eq, size_t ear, double hz) {
    assert_string_equal(error.message, "");
    return level_db_at(eq.filters.ears[ear], eq.filters.taps, hz, RATE);
}

static void assert_is_the_peak(const char *content) {
    headphone_eq eq = load(content);
    for (size_t ear = 0; ear < 2; ear++) {
        assert_near(gain_db(eq, ear, 1000), 6, 0.01);
        assert_near(gain_db(eq, ear, 16000), 0, 0.02);
        assert_near(gain_db(eq, ear, 30), 0, 0.02);
    }
}

TEST(ordinary_exports_are_read_without_a_word) {
    static const char *const texts[] = {
        REW_TITLE "Notes:\n\nEqualiser: Generic\nJan 9 20:55:12\n" PEAK "\nFilter  2: ON  None\n",
        REW_TITLE "Notes:cut by 3 dB\nsecond line: yes\nEqualiser: Generic\nL+R #2 -10 dB\n" PEAK,
        "Preamp: 0 dB\n" REW_TITLE "Equaliser: Generic\nLeft\n" PEAK,
        REW_TITLE "Filter  1: ON  Modal Fc 1000 Hz  Gain 6.0 dB  Q 2.00  T60 target   300 ms\n",
        "Filter 1: ON PK Fc 1\xC2\xA0"
        "000 Hz Gain 6,0 dB Q 2,00",
        "Filter 1: ON PK Fc 1\xA0"
        "000,0 Hz Gain 6,0 dB Q 2,00",
        "Notes:left\nGeneric\nNumber Enabled Control Type Frequency(Hz) Gain(dB) Q Bandwidth(Hz)\n"
        "1 True Auto PK 1000 6.00 2.00 500\n2 False Manual PK 90 9 1 90\n3 True Auto None\n\n"
        "Compound_filters\nNumber Enabled Control Type\n1 True Auto None\n",
        "Filter 1: ON PK Fc 1'000 Hz Gain 6 dB Q 2",
        PEAK "\nFilter 2: ON PK Fc 0 Hz Gain 0.0 dB Q 0.000\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        assert_is_the_peak(texts[i]);
        assert_string_equal(warnings(), "");
    }
}

TEST(what_equalizer_apo_skips_is_left_out_with_a_warning) {
    static const char *const cases[][2] = {
        {"Filter 2: ON PK Fc 4000 Hz Gain -2.0 dB Q 0.00", "line 2: this PK filter has no Q"},
        {"Filter 2: ON LS Fc 400 Hz", "line 2: this LS filter has no Gain"},
        {"Filter 2: ON L-T Fz 40 Hz", "line 2: Pinna has no filter of the type \"L-T\""},
        {"Filter 2: PK Fc 100 Hz Gain 9 dB Q 1", "line 2: this filter is neither ON nor OFF"},
        {"Filter 2 ON PK Fc 100 Hz Gain 9 dB Q 1", "line 2 is no command"},
        {"Number Enabled Control Type\n1 True Auto HP_Q 30 0.7", "type \"REW's_HP_Q\""},
        {"Filter: ON AP Fc 20.000 Hz Q 0.7", "so this is 20000 Hz; for 20 Hz"},
        {"Preamb: -3 dB", "line 2 is no command"},
        {"Channel: SUB\nPreamp: 10 dB", "what follows for \"SUB\" is left out"},
        {"Filter: ON AP Fc 50 Hz Gain 3 dB Q 1", "line 2: the type AP takes no Gain"},
        {"Device: USB Audio", "for the device \"USB Audio\""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_is_the_peak(formatted(PEAK "\n%s\n", cases[i][0]));
        assert_mentions(warnings(), cases[i][1]);
    }
}

TEST(a_table_s_further_curve_gets_a_warning) {
    load("frequency,gain,right\n100,1,2\n");
    assert_mentions(warnings(), "its column \"right\" is not applied");
    load("type,frequency,gain,Q\nPK,100,1,2\n");
    assert_mentions(error.message, "its rows are filters and no curve");
    load("frequency,raw,smoothed,equalization,target\n100,1,2,3,4\n");
    assert_string_equal(warnings(), "");
}

TEST(an_included_file_is_found_beside_its_includer_and_keeps_its_channels_to_itself) {
    mkdir("sets", 0777);
    save("sets/HD 650 #1.txt", blob_text("Include: peak.txt\nChannel: R\nPreamp: -1 dB\n"));
    save("sets/peak.txt", blob_text(PEAK));
    headphone_eq eq = load("Channel: L\nInclude: sets\\HD 650 #1.txt\nPreamp: -2 dB\n");
    assert_near(gain_db(eq, 0, 1000), 4, 0.01);
    assert_near(gain_db(eq, 1, 1000), -1, 0.01);
}

TEST(a_bad_include_names_its_file_and_line) {
    load(PEAK "\nInclude: gone.txt\n");
    assert_mentions(error.message, "eq.txt: line 2: there is no file gone.txt");
    load("Include: /dev/zero\n");
    assert_mentions(error.message, "there is no file /dev/zero");
    load("Include: eq.txt\nInclude: eq.txt\n");
    assert_mentions(error.message, "does a file include itself?");
    save("inner.txt", blob_text("\nPreamp: loud\n"));
    load("Include: inner.txt\n");
    assert_mentions(error.message, "inner.txt: line 2: Preamp is \"loud\"");
}

RUN_TESTS(CASE(ordinary_exports_are_read_without_a_word),
          CASE(what_equalizer_apo_skips_is_left_out_with_a_warning),
          CASE(a_table_s_further_curve_gets_a_warning),
          CASE(an_included_file_is_found_beside_its_includer_and_keeps_its_channels_to_itself),
          CASE(a_bad_include_names_its_file_and_line))
