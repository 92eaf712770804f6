/* One listener after another, from their code to their last answer:
 *
 *     welcome -> level -> training -> briefing -> trial -> finished
 *                  |                               ^
 *                  +------ when they resume -------+
 *
 * All the state is here, and the page only shows it. So a reload loses nothing, and two tabs show
 * the same. Each screen has a number of its own, and a command for an earlier one is refused, which
 * is why an answer that is sent twice counts once. It belongs to the control thread. */
#ifndef PINNA_LIVE_LISTEN_SITTING_H
#define PINNA_LIVE_LISTEN_SITTING_H

#include "live/listen/answer_sheet.h"
#include "live/listen/booth.h"
#include "live/listen/head_follower.h"
#include "live/listen/preparer.h"
#include "live/listen/ranking.h"
#include "live/page/server.h"

#define NO_BUTTON SIZE_MAX
#define OUT_OF_MEMORY "The computer is out of memory."
#define QUIETEST_LEVEL_LUFS (-70.0)

enum { LISTENER_CODE_BYTES = 17 };

typedef enum sitting_phase {
    PHASE_WELCOME,
    PHASE_LEVEL,
    PHASE_TRAINING,
    PHASE_BRIEFING,
    PHASE_TRIAL,
    PHASE_FINISHED
} sitting_phase;

/* What has happened on the present screen. */
typedef struct screen_state {
    test_trial trial;  /* with no buttons, if the screen has no sound */
    stimulus_set *set; /* NULL until it is ready */
    clip_span span;
    size_t playing; /* a button, or NO_BUTTON */
    bool is_heard[TRIAL_MOST_BUTTONS];
    size_t plays;
    double ready_s;

    /* These count only while it plays. */
    size_t drop_outs;
    bool has_lacked_tracker;
} screen_state;

/* A trial with no replay, which a listener has heard and then left for a break. */
typedef struct spent_hearing {
    struct spent_hearing *next;
    char code[LISTENER_CODE_BYTES];
    size_t index;
} spent_hearing;

typedef struct sitting {
    /* The caller sets these, and then calls sitting_begin(). */
    const test_plan *plan;
    answer_sheet *sheet; /* NULL in a rehearsal */
    booth *speaker;
    preparer *maker;
    head_follower *head;
    const device *output;
    const char *options; /* as in a trial_answer */
    double loudest_lufs;
    diag *log; /* for what the one who runs the test should know */

    uint64_t screen_number;
    sitting_phase phase;
    size_t index; /* of the trial, or of the training's */
    screen_state screen;
    stimulus_set *retired; /* the booth may still be fading it out */
    size_t saved_count;    /* of trials, by all listeners */

    unsigned long long seen_drop_outs; /* the device's count, when it was last looked at */
    arena lasting_pool;
    spent_hearing *spent_hearings;

    /* The listener's. */
    arena pool;
    char code[LISTENER_CODE_BYTES];
    size_t number; /* of this sitting */
    double loudness_lufs;
    test_schedule schedule;
    trial_progress *progress;
    bool has_lost_code; /* another process has answered under it */
} sitting;

void sitting_begin(sitting *self);

/* To be called often. It takes up a set that has become ready, and passes the head's pose on. */
void sitting_poll(sitting *self);

/* Once the device is closed. A zeroed one may be closed too. */
void sitting_close(sitting *self);

static inline bool sitting_is_rehearsal(const sitting *self) {
    return self->sheet == NULL;
}

/* Each command returns NULL if it is obeyed, and otherwise a sentence for the listener. */

const char *sitting_sign_in(sitting *self, const char *code);

/* From any screen. The same code resumes later. */
const char *sitting_leave(sitting *self);

/* From the level or the briefing. */
const char *sitting_go_on(sitting *self);

/* `count` may be wrong, but `values` has room for any trial's. */
const char *sitting_answer(sitting *self, const double *values, size_t count);

/* In sitting_table.c. */

/* Draws the listener's schedule, and finds how far they have come. */
const char *sitting_admit(sitting *self, const char *code);

/* Saves an answer to the present trial, and notes the listener's progress. */
const char *sitting_save(sitting *self, const double *values);

/* Before the end, while answers that have gone from the table can still be kept. */
void sitting_check_table(sitting *self);

size_t sitting_answered_count(const sitting *self);

/* In sitting_sound.c. */

const char *sitting_play(sitting *self, size_t button);
const char *sitting_stop(sitting *self);
const char *sitting_set_loop(sitting *self, double from_s, double to_s);
const char *sitting_set_level(sitting *self, double loudness_lufs);

/* That of the test, or else the one that the listener had before, or else a quiet one. */
void sitting_choose_first_level(sitting *self);

/* Whether the present screen's sound goes round and round, and not once. */
bool sitting_loops(const sitting *self);

/* Whether a button may be pressed, and whether all have been heard. */
bool sitting_can_play(const sitting *self);
bool sitting_has_heard_all(const sitting *self);

/* Silences the screen that is left, and gives the next one its trial. */
void sitting_change_sound(sitting *self, test_trial trial);

/* Notices when a single hearing has ended. */
void sitting_watch_sound(sitting *self);

/* In routes.c. */

/* The page. Nothing that it is sent depends on which condition a button plays. */
page_site sitting_site(sitting *self);

#endif
