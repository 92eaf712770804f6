#include "tools/listen/setups.h"

/* A trial run with stand-ins is often kept beside the real test, and under the same codes. */
void setups_settle_stand_ins(answer_set *self) {
    size_t stand_ins = 0;
    origin first = {0};
    for (size_t i = 0; i < self->count; i++) {
        if (!self->rows[i].setup.has_stand_in)
            continue;
        if (stand_ins == 0)
            first = self->rows[i].at;
        stand_ins++;
    }

    self->noted.has_stand_ins = stand_ins == self->count;
    if (stand_ins == 0 || stand_ins == self->count)
        return;

    problems_add(&self->problems, PROBLEM_DOUBTFUL, first,
                 "the answers to a test that had no loudspeakers, %zu from here on, are left out",
                 stand_ins);
    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (self->rows[i].setup.has_stand_in)
            continue;
        self->rows[kept] = self->rows[i];
        kept++;
    }
    self->count = kept;
}

/* Beside a real loudspeaker, a sound that does not follow the head gives itself away. Any other
 * test is taken to want a tracker if some trial had one. */
static bool wants_tracker(const answer_set *self) {
    if (self->design->kind == DESIGN_PLAUSIBILITY && !self->noted.has_stand_ins)
        return true;

    for (size_t i = 0; i < self->count; i++)
        if (self->rows[i].setup.tracker == TRACKER_SPOKE)
            return true;
    return false;
}

/* `rows` are all those of one listener. */
static void tell_untracked(answer_set *self, const answer *rows, size_t count) {
    const answer *first = NULL;
    size_t untracked = 0;
    for (const answer *row = rows; row < rows + count; row++) {
        if (row->setup.tracker != TRACKER_LACKED)
            continue;
        if (!first || row->arrival < first->arrival)
            first = row;
        untracked++;
    }

    if (first)
        problems_add(&self->problems, PROBLEM_DOUBTFUL, first->at,
                     "listener %s had no head tracking for %zu of %zu answer%s, of which this is "
                     "the first; they count",
                     answers_name(self, LABEL_LISTENER, first->labels[LABEL_LISTENER]), untracked,
                     count, plural(count));
}

/* The trials are asked in the order of their numbers, so the highest tells how far they came. */
static void note_early_stop(answer_set *self, const answer *rows, size_t count) {
    const answer *last = rows;
    for (const answer *row = rows; row < rows + count; row++)
        if (row->trial > last->trial)
            last = row;

    bool has_stopped = last->trial < last->setup.test_trials;
    if (!has_stopped)
        return;

    size_t listener = last->labels[LABEL_LISTENER];
    self->has_stopped[listener] = true;
    problems_add(
        &self->problems, PROBLEM_MISSING, last->at, "listener %s has stopped after trial %g of %g",
        answers_name(self, LABEL_LISTENER, listener), last->trial, last->setup.test_trials);
}

bool setups_check_listeners(answer_set *self) {
    self->has_stopped = ARENA_NEW(self->pool, bool, answers_label_count(self, LABEL_LISTENER));
    if (!self->has_stopped)
        return FAIL_MEMORY(self->log);

    bool is_tracker_wanted = wants_tracker(self);
    size_t first = 0;
    while (first < self->count) {
        size_t count = answers_run_length(self, first, LABEL_LISTENER);
        note_early_stop(self, &self->rows[first], count);
        if (is_tracker_wanted)
            tell_untracked(self, &self->rows[first], count);
        first += count;
    }
    return true;
}
