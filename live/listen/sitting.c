/* The order of the screens, and the answers. */
#include "live/listen/sitting.h"

#include <string.h>

#include "live/listen/mark.h"
#include "platform/clock.h"

#define OUT_OF_MEMORY "The computer is out of memory."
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

size_t sitting_answered_count(const sitting *self) {
    size_t count = 0;
    for (size_t i = 0; i < self->schedule.trial_count; i++)
        if (self->progress[i].is_answered)
            count++;
    return count;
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
    screen->first_drop_outs = atomic_load(&self->output->drop_outs);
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

static const char *resume(sitting *self) {
    pinna_error cause;
    if (!answer_sheet_refresh(self->sheet, &(diag){.error = &cause}))
        return refuse_for_table(self, &cause,
                                "The answers cannot be read. Please tell whoever runs the test.");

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

static const char *admit(sitting *self, const char *code) {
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

const char *sitting_sign_in(sitting *self, const char *code) {
    if (self->phase != PHASE_WELCOME)
        return NOT_NOW;

    const char *refusal = admit(self, code);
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

static trial_answer describe_answer(const sitting *self, const double *values) {
    const screen_state *screen = &self->screen;
    trial_answer given = {
        .listener = self->code,
        .trial = &screen->trial,
        .number = self->index + 1,
        .sitting = self->number,
        .seed = self->schedule.seed,
        .plays = screen->plays,
        .seconds = clock_now_s() - screen->ready_s,
        .loudness_lufs = self->loudness_lufs,
        .was_tracked = !screen->has_lacked_tracker,
        .drop_outs = (size_t)(atomic_load(&self->output->drop_outs) - screen->first_drop_outs),
        .options = self->options,
        .test_mark = self->sheet->test_mark};

    memcpy(given.values, values, sizeof given.values);
    return given;
}

static const char *save_answer(sitting *self, const double *values) {
    trial_answer given = describe_answer(self, values);
    pinna_error cause;
    sheet_outcome outcome = answer_sheet_add(self->sheet, &given, &(diag){.error = &cause});

    if (outcome == SHEET_FAILED)
        return refuse_for_table(self, &cause,
                                "Your answer is not saved yet. Please tell whoever runs the test, "
                                "and then send it again.");

    if (outcome == SHEET_HAS_TRIAL) {
        diag_warn(self->log, "another process has saved trial %zu of %s, so this answer is not",
                  given.number, self->code);
        sign_out(self);
        return "That code is in use somewhere else, so this answer was not saved.";
    }

    self->saved_count++;
    read_progress(self);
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

    if (sitting_is_rehearsal(self)) {
        self->progress[self->index] =
            (trial_progress){.is_answered = true, .heard_deg = {values[0], values[1]}};
    } else {
        const char *refusal = save_answer(self, values);
        if (refusal)
            return refusal;
    }

    show_next_trial(self);
    return NULL;
}
