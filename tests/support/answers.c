#include "support/answers.h"

#include <jansson.h>

/* measure() counts pairs, and ends its list with NULL. */
static pinna_status analyse_all(const char *const *paths, size_t pairs,
                                const pinna_settings *settings, pinna_report **report,
                                pinna_error *error) {
    size_t count = paths[2 * pairs - 1] ? 2 * pairs : 2 * pairs - 1;
    return pinna_listen_analyse(paths, count, settings, report, error);
}

const char *analyse_files(const char *paths) {
    return measure(analyse_all, paths, "");
}

void analyse(const char *table) {
    assert_string_equal(analyse_files(save("answers.csv", blob_text(table))), "");
}

void analyse_built(text *table) {
    analyse(table->data);
    text_free(table);
}

static const json_t *value_at(const json_t *root, const char *path) {
    const json_t *value = root;
    char *rest = arena_copy_text(&test_pool, path);
    for (char *step = strtok_r(rest, "/", &rest); step; step = strtok_r(rest, "/", &rest)) {
        if (json_is_array(value))
            value = json_array_get(value, strtoul(step, NULL, 10));
        else
            value = json_object_get(value, step);
    }
    return value;
}

const char *word(const char *path) {
    json_t *root = json_loads(report_form(PINNA_REPORT_JSON), 0, NULL);
    const json_t *value = value_at(root, path);
    assert_true(json_is_string(value));

    const char *copy = formatted("%s", json_string_value(value));
    json_decref(root);
    return copy;
}

size_t length_of(const char *path) {
    json_t *root = json_loads(report_form(PINNA_REPORT_JSON), 0, NULL);
    const json_t *value = value_at(root, path);
    assert_true(json_is_array(value));

    size_t length = json_array_size(value);
    json_decref(root);
    return length;
}
