#include "tools/listen/circumstances.h"

#include "tools/listen/row.h"

enum { NEWEST_VERSION = 1, FINGERPRINT_DIGITS = 12 };

/* Other programs have columns headed "test" and "version" too. Ours has a "t" and hexadecimal
 * digits, which stand for the test's file and its sounds. */
static bool is_fingerprint(const char *cell) {
    return cell[0] == 't' && strspn(cell + 1, "0123456789abcdef") == FINGERPRINT_DIGITS &&
           cell[1 + FINGERPRINT_DIGITS] == '\0';
}

/* NaN if the row has none. */
static double number_headed(const csv_header *header, const csv_row *row, const char *heading) {
    return row_number(row_further_cell(header, row, heading));
}

trial_setup circumstances_read_setup(const csv_header *header, const csv_row *row) {
    trial_setup setup = {.tracker = TRACKER_UNRECORDED};
    if (!is_fingerprint(row_further_cell(header, row, "test")))
        return setup;

    setup.has_stand_in = number_headed(header, row, "stand_in") == 1;
    setup.test_trials = fmax(number_headed(header, row, "test_trials"), 0);

    double tracked = number_headed(header, row, "tracked");
    if (!isnan(tracked))
        setup.tracker = tracked == 0 ? TRACKER_LACKED : TRACKER_SPOKE;
    return setup;
}

static void note_test(circumstances *self, const char *fingerprint, char first[FINGERPRINT_BYTES],
                      origin at, problem_list *problems) {
    if (first[0] == '\0')
        text_format(first, FINGERPRINT_BYTES, "%s", fingerprint);
    if (self->has_mixed_tests || strcmp(first, fingerprint) == 0)
        return;

    self->has_mixed_tests = true;
    problems_add(problems, PROBLEM_DOUBTFUL, at,
                 "this answer is to test %s, and earlier ones of the same name are to %s, whose "
                 "file or sounds were not the same; they are analysed as one",
                 fingerprint, first);
}

bool circumstances_note(circumstances *self, const csv_header *header, const csv_row *row,
                        size_t condition_arrival, origin at, problem_list *problems) {
    const char *fingerprint = row_further_cell(header, row, "test");
    if (!is_fingerprint(fingerprint))
        return true;

    double version = number_headed(header, row, "version");
    if (version > NEWEST_VERSION)
        return FAIL_INPUT(problems->log,
                          "line %zu: this answer is of version %g, and this Pinna reads up to "
                          "version %d",
                          at.line, version, NEWEST_VERSION);

    size_t list = circumstances_read_setup(header, row).has_stand_in ? 1 : 0;
    note_test(self, fingerprint, self->fingerprints[list][condition_arrival], at, problems);

    /* MUSHRA has a row for each button of a trial, and one message is enough. */
    bool is_later_button = number_headed(header, row, "button") > 1;
    if (number_headed(header, row, "drop_outs") > 0 && !is_later_button)
        problems_add(problems, PROBLEM_DOUBTFUL, at,
                     "the sound dropped out during this trial; its answer counts");
    return true;
}
