/* Between a sitting and the table: who the listener is, how far they are, and what they answer. */
#include "live/listen/sitting.h"

#include <string.h>

#include "platform/clock.h"

size_t sitting_answered_count(const sitting *self) {
    size_t count = 0;
    for (size_t i = 0; i < self->schedule.trial_count; i++)
        if (self->progress[i].is_answered)
            count++;
    return count;
}

/* A digit keeps names out. The first letter keeps a spreadsheet from taking "007" for 7. */
static bool read_code(const char *typed, char code[LISTENER_CODE_BYTES]) {
    size_t length = strlen(typed);
    if (length >= LISTENER_CODE_BYTES)
        return false;

    for (size_t i = 0; i <= length; i++)
        code[i] = (char)(typed[i] >= 'a' && typed[i] <= 'z' ? typed[i] - 'a' + 'A' : typed[i]);

    bool is_plain = strspn(code, "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-") == length;
    return is_plain && code[0] >= 'A' && code[0] <= 'Z' && strpbrk(code, "0123456789");
}

/* The table decides, so a trial whose rows have gone from it is asked again. Returns the
 * listener's latest record, or NULL. */
static const sheet_record *read_progress(sitting *self) {
    const sheet_text *table = &self->sheet->table;
    const sheet_record *latest = NULL;
    memset(self->progress, 0, self->schedule.trial_count * sizeof *self->progress);

    for (size_t i = 0; i < table->record_count; i++) {
        const sheet_record *record = &table->records[i];
        if (!text_same(record->listener, self->code))
            continue;

        self->progress[record->trial - 1] = (trial_progress){
            .is_answered = true, .heard_deg = {record->heard_deg[0], record->heard_deg[1]}};
        if (!latest || record->sitting > latest->sitting)
            latest = record;
    }
    return latest;
}

/* The cause may name files, so it goes to the terminal and not to the page. */
static const char *refuse_for_table(sitting *self, const pinna_error *cause, const char *words) {
    diag_warn(self->log, "%s", cause->message);
    return words;
}

/* Its warnings go to the terminal, and a failure into `cause`. */
static diag table_log(const sitting *self, pinna_error *cause) {
    diag log = *self->log;
    log.error = cause;
    return log;
}

/* A trial's number means something only in the order that it was drawn in. Going on in another
 * would ask some sounds twice and others never. */
static const char *check_order(sitting *self) {
    const sheet_record *other =
        sheet_text_find_other_seed(&self->sheet->table, self->code, self->schedule.seed);
    if (!other)
        return NULL;

    diag_warn(self->log,
              "%s: line %zu: the seed of %s is %zu, so this answer was given under another code, "
              "in another order; put that code back until the listener has finished",
              self->sheet->path, other->line, self->code, self->schedule.seed);
    return "The table has been changed for this code. Please tell whoever runs the test.";
}

static const char *resume(sitting *self) {
    pinna_error cause;
    diag log = table_log(self, &cause);
    if (!answer_sheet_refresh(self->sheet, &log))
        return refuse_for_table(self, &cause,
                                "The answers cannot be read. Please tell whoever runs the test.");

    const char *refusal = check_order(self);
    if (refusal)
        return refusal;

    const sheet_record *latest = read_progress(self);
    if (!latest)
        return NULL;

    bool has_finished = sitting_answered_count(self) == self->schedule.trial_count;
    if (!has_finished && strcmp(latest->options, self->options) != 0) {
        diag_warn(self->log, "%s began with the options \"%s\", and must go on with the same",
                  self->code, latest->options);
        return "This code began with other options. Please tell whoever runs the test.";
    }

    self->number = latest->sitting + 1;
    self->loudness_lufs = latest->loudness_lufs;
    return NULL;
}

void sitting_check_table(sitting *self) {
    pinna_error cause;
    diag log = table_log(self, &cause);
    if (!sitting_is_rehearsal(self) && !answer_sheet_refresh(self->sheet, &log))
        diag_warn(self->log, "%s", cause.message);
}

const char *sitting_admit(sitting *self, const char *code) {
    if (!read_code(code, self->code))
        return "A code starts with a letter and has a digit, as L01 does. Please give no name.";

    size_t seed = schedule_seed_of(self->plan, self->code);
    schedule_draw(&self->schedule, self->plan, seed, &self->pool);
    self->progress = ARENA_NEW(&self->pool, trial_progress, self->schedule.trial_count);
    if (self->pool.failed)
        return OUT_OF_MEMORY;

    self->number = 1;
    self->loudness_lufs = NAN;
    return sitting_is_rehearsal(self) ? NULL : resume(self);
}

static trial_answer describe_answer(const sitting *self, const double *values) {
    const screen_state *screen = &self->screen;
    trial_answer given = {.listener = self->code,
                          .trial = &screen->trial,
                          .number = self->index + 1,
                          .sitting = self->number,
                          .seed = self->schedule.seed,
                          .plays = screen->plays,
                          .seconds = clock_now_s() - screen->ready_s,
                          .loudness_lufs = self->loudness_lufs,
                          .was_tracked = !screen->has_lacked_tracker,
                          .drop_outs = screen->drop_outs,
                          .options = self->options,
                          .test_mark = self->sheet->test_mark};

    memcpy(given.values, values, sizeof given.values);
    return given;
}

const char *sitting_save(sitting *self, const double *values) {
    if (sitting_is_rehearsal(self)) {
        self->progress[self->index] =
            (trial_progress){.is_answered = true, .heard_deg = {values[0], values[1]}};
        return NULL;
    }

    trial_answer given = describe_answer(self, values);
    pinna_error cause;
    diag log = table_log(self, &cause);
    sheet_outcome outcome = answer_sheet_add(self->sheet, &given, &log);

    if (outcome == SHEET_FAILED)
        return refuse_for_table(self, &cause,
                                "Your answer is not saved yet. Please tell whoever runs the test, "
                                "and then send it again.");

    if (outcome == SHEET_HAS_TRIAL) {
        diag_warn(self->log, "another process has saved trial %zu of %s, so this answer is not",
                  given.number, self->code);
        self->has_lost_code = true;
        return "That code is in use somewhere else, so this answer was not saved.";
    }

    self->saved_count++;
    read_progress(self);
    return NULL;
}
