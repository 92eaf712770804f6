/* The order of the screens. */
#include "live/listen/sitting.h"

#include <string.h>

#include "live/listen/mark.h"
#include "platform/clock.h"

#define NOT_NOW "That cannot be done now."

static const test_trial NO_TRIAL = {.panel = NO_PANEL};

/* The level is set on one stimulus that is the same for everybody, and is in the headphones. */
static test_trial level_trial(const test_plan *plan) {
    test_trial trial = {.button_count = 1};
    for (size_t i = plan->panel_count; i > 0; i--)
        if (plan->panels[i - 1].is_for_training)
            trial.panel = i - 1;

    trial.buttons[0] = plan->design == TEST_PLAUSIBILITY ? PANEL_SIMULATED : PANEL_REFERENCE;
    return trial;
}

/* The count of trials if all from `first` on are answered. */
static size_t next_unanswered(const sitting *self, size_t first) {
    size_t index = first;
    while (index < self->schedule.trial_count && self->progress[index].is_answered)
        index++;
    return index;
}

static bool has_training(const sitting *self) {
    return self->schedule.training_count > 0 && sitting_answered_count(self) == 0;
}

static test_trial trial_of(const sitting *self, sitting_phase phase, size_t index) {
    if (phase == PHASE_LEVEL)
        return level_trial(self->plan);
    if (phase != PHASE_TRAINING && phase != PHASE_TRIAL)
        return NO_TRIAL;

    const test_schedule *schedule = &self->schedule;
    test_trial trial =
        phase == PHASE_TRAINING ? schedule->training[index] : schedule->trials[index];

    /* A rehearsal has the two side by side, so that their levels can be matched. */
    if (sitting_is_rehearsal(self) && self->plan->design == TEST_PLAUSIBILITY)
        return (test_trial){
            .panel = trial.panel, .buttons = {PANEL_REAL, PANEL_SIMULATED}, .button_count = 2};
    return trial;
}

/* That of the next screen which has a sound. */
static size_t upcoming_panel(const sitting *self) {
    const test_schedule *schedule = &self->schedule;
    if (self->phase == PHASE_WELCOME || self->phase == PHASE_FINISHED)
        return level_trial(self->plan).panel;
    if (self->phase == PHASE_LEVEL && has_training(self))
        return schedule->training[0].panel;
    if (self->phase == PHASE_TRAINING && self->index + 1 < schedule->training_count)
        return schedule->training[self->index + 1].panel;

    size_t next = next_unanswered(self, self->phase == PHASE_TRIAL ? self->index + 1 : 0);
    return next < schedule->trial_count ? schedule->trials[next].panel : NO_PANEL;
}

static void show(sitting *self, sitting_phase phase, size_t index) {
    self->phase = phase;
    self->index = index;
    self->screen_number++;
    sitting_change_sound(self, trial_of(self, phase, index));
}

static bool is_hearing_spent(const sitting *self, size_t index) {
    for (const spent_hearing *spent = self->spent_hearings; spent; spent = spent->next)
        if (spent->index == index && strcmp(spent->code, self->code) == 0)
            return true;
    return false;
}

static void show_next_trial(sitting *self) {
    size_t index = next_unanswered(self, 0);
    show(self, index < self->schedule.trial_count ? PHASE_TRIAL : PHASE_FINISHED, index);

    if (is_hearing_spent(self, index)) {
        self->screen.plays = 1;
        self->screen.is_heard[0] = true;
    }
}

static void forget_listener(sitting *self) {
    arena_free(&self->pool);
    self->pool = (arena){0};
    self->schedule = (test_schedule){0};
    self->progress = NULL;
    self->code[0] = '\0';
    self->has_lost_code = false;
}

static void sign_out(sitting *self) {
    forget_listener(self);
    show(self, PHASE_WELCOME, 0);
}

void sitting_begin(sitting *self) {
    /* A page that has outlived an earlier process must not find its screen's number here. */
    char date[CLOCK_DATE_BYTES];
    clock_write_date(date);
    double now_s = clock_now_s();
    self->screen_number = mark_add(mark_add_text(MARK_EMPTY, date), &now_s, sizeof now_s);

    show(self, PHASE_WELCOME, 0);
}

static void take_up_set(sitting *self) {
    screen_state *screen = &self->screen;
    screen->set = preparer_take(self->maker);
    if (!screen->set)
        return;

    screen->span = (clip_span){.end = screen->set->frames, .loops = sitting_loops(self)};
    screen->ready_s = clock_now_s();
    stimulus_set_turn_head(screen->set, tracker_pose(&self->head->pose),
                           tracker_position_m(&self->head->pose), 0);
}

void sitting_poll(sitting *self) {
    screen_state *screen = &self->screen;
    if (self->retired && booth_has_obeyed(self->speaker)) {
        stimulus_set_destroy(self->retired);
        self->retired = NULL;
    }

    bool lacks_set = !screen->set && screen->trial.panel != NO_PANEL;
    self->maker->wanted_panel = lacks_set ? screen->trial.panel : upcoming_panel(self);
    preparer_poll(self->maker, self->log);
    if (lacks_set && !self->retired)
        take_up_set(self);

    head_follower *head = self->head;
    if (screen->set && head->has_moved)
        stimulus_set_turn_head(screen->set, tracker_pose(&head->pose),
                               tracker_position_m(&head->pose), head->glide_s);
    head->has_moved = false;

    sitting_watch_sound(self);
}

void sitting_close(sitting *self) {
    stimulus_set_destroy(self->screen.set);
    stimulus_set_destroy(self->retired);
    arena_free(&self->lasting_pool);
    arena_free(&self->pool);
}

const char *sitting_sign_in(sitting *self, const char *code) {
    if (self->phase != PHASE_WELCOME)
        return NOT_NOW;

    const char *refusal = sitting_admit(self, code);
    if (refusal) {
        forget_listener(self);
        return refusal;
    }

    sitting_choose_first_level(self);
    bool has_finished = sitting_answered_count(self) == self->schedule.trial_count;
    show(self, has_finished ? PHASE_FINISHED : PHASE_LEVEL, 0);
    return NULL;
}

const char *sitting_leave(sitting *self) {
    bool allows_replay = self->plan->allows_replay || sitting_is_rehearsal(self);
    if (self->phase == PHASE_TRIAL && self->screen.plays > 0 && !allows_replay) {
        if (self->screen.playing != NO_BUTTON)
            return "Please wait until the sound has ended.";
        spent_hearing *spent = ARENA_NEW(&self->lasting_pool, spent_hearing, 1);
        if (!spent)
            return OUT_OF_MEMORY;

        *spent = (spent_hearing){.next = self->spent_hearings, .index = self->index};
        memcpy(spent->code, self->code, sizeof spent->code);
        self->spent_hearings = spent;
    }

    sign_out(self);
    return NULL;
}

const char *sitting_go_on(sitting *self) {
    if (self->phase != PHASE_LEVEL && self->phase != PHASE_BRIEFING)
        return NOT_NOW;
    if (!sitting_has_heard_all(self))
        return "Please listen first.";

    if (self->phase == PHASE_LEVEL && has_training(self))
        show(self, PHASE_TRAINING, 0);
    else
        show_next_trial(self);
    return NULL;
}

const char *sitting_answer(sitting *self, const double *values, size_t count) {
    const test_trial *trial = &self->screen.trial;
    if (self->phase != PHASE_TRAINING && self->phase != PHASE_TRIAL)
        return NOT_NOW;
    if (count != answer_value_count(self->plan, trial) ||
        !answer_is_possible(self->plan, trial, values))
        return "That is no answer to this trial.";
    if (!sitting_has_heard_all(self))
        return "Please listen to every sound first.";

    if (self->phase == PHASE_TRAINING) {
        bool has_more = self->index + 1 < self->schedule.training_count;
        show(self, has_more ? PHASE_TRAINING : PHASE_BRIEFING, self->index + 1);
        return NULL;
    }

    const char *refusal = sitting_save(self, values);
    if (self->has_lost_code)
        sign_out(self);
    else if (!refusal)
        show_next_trial(self);
    return refusal;
}
