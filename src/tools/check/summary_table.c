#include "tools/check/summary_table.h"

#include "base/numeric.h"
#include "tools/check/profile.h"

static const struct {
    const char *key;
    int decimals;
} NUMBERS[] = {{"integrated_lufs", LEVEL_DECIMALS},
               {"range_lu", LEVEL_DECIMALS},
               {"true_peak_dbtp", LEVEL_DECIMALS},
               {"binaural_lufs", LEVEL_DECIMALS},
               {"binaural_range_lu", LEVEL_DECIMALS},
               {"binaural_true_peak_dbtp", LEVEL_DECIMALS},
               {"gain_to_pass_db", LEVEL_DECIMALS},
               {"length_s", 3},
               {"error_count", 0},
               {"warning_count", 0}};

table summary_table_begin(void) {
    return table_begin(
        "input|verdict|profile|integrated_lufs|range_lu|true_peak_dbtp|binaural_lufs|"
        "binaural_range_lu|binaural_true_peak_dbtp|gain_to_pass_db|length_s|"
        "error_count|warning_count|findings");
}

static const char *word_at(const json_t *object, const char *key) {
    const char *word = json_string_value(json_object_get(object, key));
    return word ? word : "";
}

static const char *verdict_of(const json_t *figures) {
    const json_t *passed = json_object_get(figures, "passed");
    if (!passed)
        return "unread";
    return json_is_true(passed) ? "pass" : "fail";
}

static void add_findings(table *self, const json_t *figures) {
    text words = {0};
    text_add(&words, "%s", word_at(figures, "error"));

    const json_t *findings = json_object_get(figures, "findings");
    for (size_t i = 0; i < json_array_size(findings); i++)
        text_add(&words, "%s%s", i > 0 ? " " : "", word_at(json_array_get(findings, i), "message"));

    table_word(self, words.data ? words.data : "");
    if (words.failed)
        self->content.failed = true;
    text_free(&words);
}

void summary_table_add(table *self, const json_t *figures) {
    table_word(self, word_at(figures, "input"));
    table_word(self, verdict_of(figures));
    table_word(self, word_at(figures, "profile"));

    for (size_t i = 0; i < COUNT_OF(NUMBERS); i++) {
        const json_t *value = json_object_get(figures, NUMBERS[i].key);
        table_number(self, json_is_number(value) ? json_number_value(value) : NAN,
                     NUMBERS[i].decimals);
    }
    add_findings(self, figures);
}
