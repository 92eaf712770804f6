/* One listener's trials, in their order. It follows from the plan and the listener's seed alone,
 * which is how an interrupted test resumes. So the way in which it is drawn is part of the table's
 * format, and must never change. */
#ifndef PINNA_LIVE_LISTEN_SCHEDULE_H
#define PINNA_LIVE_LISTEN_SCHEDULE_H

#include "live/listen/test_plan.h"

enum { TRIAL_MOST_BUTTONS = PANEL_MOST_STIMULI + 1 };

typedef struct test_trial {
    size_t panel;
    size_t quality; /* SAQI's */

    /* The stimulus that each button plays. MUSHRA's first button is the open reference. */
    uint8_t buttons[TRIAL_MOST_BUTTONS];
    size_t button_count;
} test_trial;

typedef struct test_schedule {
    size_t seed;
    test_trial *training;
    size_t training_count;
    test_trial *trials;
    size_t trial_count;
} test_schedule;

/* Of the test's seed and the listener's code. It has nine digits at most, which any spreadsheet
 * keeps. */
size_t schedule_seed_of(const test_plan *plan, const char *code);

/* False if memory runs out. */
bool schedule_draw(test_schedule *out, const test_plan *plan, size_t seed, arena *pool);

#endif
