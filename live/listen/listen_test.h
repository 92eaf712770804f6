/* All of one running test. listen_open.c builds it, and listen.c runs it and ends it. */
#ifndef PINNA_LIVE_LISTEN_LISTEN_TEST_H
#define PINNA_LIVE_LISTEN_LISTEN_TEST_H

#include "live/listen/listen.h"
#include "live/listen/sitting.h"
#include "live/listen/survey.h"

struct listen_test {
    arena pool;
    const pinna_settings *settings;
    const listen_options *options;
    warning_list warnings;
    diag notes; /* for warnings while it runs */
    text description;
    text sound_options; /* as in a trial_answer */

    test_plan plan;
    answer_sheet sheet; /* unused in a rehearsal */
    workshop maker;
    survey_findings findings;
    preparer next;

    device *output;
    booth speaker;
    head_follower head;
    page_server page;
    sitting seat;
};

/* Stops the sound at once. The test may be half built. */
void listen_destroy(listen_test *self);

#endif
