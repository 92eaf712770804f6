/* Which headings and names a test file may have, and how to read the values that are no setting. */
#ifndef PINNA_LIVE_LISTEN_TEST_KEYS_H
#define PINNA_LIVE_LISTEN_TEST_KEYS_H

#include "live/listen/test_file.h"

/* In the order of TEST_DESIGN_WORDS. */
typedef enum test_design {
    TEST_MUSHRA,
    TEST_PLAUSIBILITY,
    TEST_SAQI,
    TEST_LOCALISATION
} test_design;

#define TEST_DESIGN_WORDS "mushra|plausibility|saqi|localisation"

const char *test_design_name(test_design design);

/* Fails at the first heading or name that has no place in this design. */
bool test_keys_check(const test_file *file, test_design design, diag *log);

/* Whether it is one of Pinna's settings, and one that a test may state. */
bool test_key_is_setting(const char *name);

/* Whether it bears on what a listener hears or is asked. A port or a title does not. */
bool test_key_shapes_answers(const char *name);

/* These leave `*out` alone if the entry is NULL or empty. */
bool test_entry_number(const test_entry *entry, double lowest, double highest, double *out,
                       diag *log);
bool test_entry_count(const test_entry *entry, size_t lowest, size_t highest, size_t *out,
                      diag *log);
bool test_entry_switch(const test_entry *entry, bool *out, diag *log);

/* The value's place among words such as "both|none". */
bool test_entry_choice(const test_entry *entry, const char *words, int *out, diag *log);

/* The value, or `fallback` if the entry is NULL or empty. */
const char *test_entry_text(const test_entry *entry, const char *fallback);

#endif
