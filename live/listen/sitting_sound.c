/* What a screen's buttons do. */
#include "live/listen/sitting.h"

#include "live/listen/survey.h"

#define FIRST_LEVEL_LUFS (-40.0)
#define SHORTEST_LOOP_S 0.5 /* as in ITU-R BS.1534-3 */

/* A single hearing ends this long after its clip, however long its room rings on. */
#define AFTER_CLIP_S 0.15

bool sitting_loops(const sitting *self) {
    return self->phase == PHASE_LEVEL || self->screen.trial.button_count > 1;
}

bool sitting_can_play(const sitting *self) {
    const screen_state *screen = &self->screen;
    if (!screen->set)
        return false;
    if (sitting_loops(self))
        return true;

    bool may_repeat = self->plan->allows_replay || sitting_is_rehearsal(self);
    return screen->playing == NO_BUTTON && (screen->plays == 0 || may_repeat);
}

bool sitting_has_heard_all(const sitting *self) {
    for (size_t i = 0; i < self->screen.trial.button_count; i++)
        if (!self->screen.is_heard[i])
            return false;
    return true;
}

void sitting_change_sound(sitting *self, test_trial trial) {
    booth_stop(self->speaker);

    /* No set is taken up while one is retired, so there are never two. */
    if (self->screen.set)
        self->retired = self->screen.set;
    self->screen = (screen_state){.trial = trial, .playing = NO_BUTTON};
}

static double gain_of_level(double loudness_lufs) {
    return gain_of_db(loudness_lufs - MATCHED_LUFS);
}

static void start(sitting *self, size_t button) {
    screen_state *screen = &self->screen;
    booth_order order = {
        .set = screen->set, .stimulus = screen->trial.buttons[button], .span = screen->span};
    if (self->phase == PHASE_LEVEL)
        order.first_gain = (float)gain_of_level(FIRST_LEVEL_LUFS);
    booth_start(self->speaker, order);
}

const char *sitting_play(sitting *self, size_t button) {
    screen_state *screen = &self->screen;
    if (button >= screen->trial.button_count || !sitting_can_play(self))
        return "That cannot be played now.";
    if (button == screen->playing)
        return NULL;

    if (screen->playing == NO_BUTTON)
        start(self, button);
    else
        booth_switch(self->speaker, screen->trial.buttons[button]);

    screen->playing = button;
    screen->plays++;
    if (sitting_loops(self))
        screen->is_heard[button] = true;
    return NULL;
}

const char *sitting_stop(sitting *self) {
    if (!sitting_loops(self))
        return "This sound plays to its end.";

    booth_stop(self->speaker);
    self->screen.playing = NO_BUTTON;
    return NULL;
}

void sitting_watch_sound(sitting *self) {
    screen_state *screen = &self->screen;
    unsigned long long drop_outs = atomic_load(&self->output->drop_outs);
    size_t new_drop_outs = (size_t)(drop_outs - self->seen_drop_outs);
    self->seen_drop_outs = drop_outs;
    if (screen->playing == NO_BUTTON)
        return;

    screen->drop_outs += new_drop_outs;
    if (self->head->state != LIVE_TRACKER_HEARD)
        screen->has_lacked_tracker = true;
    if (sitting_loops(self) || !booth_has_obeyed(self->speaker))
        return;

    size_t end = screen->set->frames + (size_t)(AFTER_CLIP_S * self->speaker->rate_hz);
    if (atomic_load(&self->speaker->played_frames) >= end) {
        screen->is_heard[screen->playing] = true;
        screen->playing = NO_BUTTON;
    }
}

const char *sitting_set_loop(sitting *self, double from_s, double to_s) {
    screen_state *screen = &self->screen;
    if (!screen->set || self->plan->design != TEST_MUSHRA)
        return "This sound has no loop to set.";

    double rate_hz = self->speaker->rate_hz;
    double length_s = (double)screen->set->frames / rate_hz;
    double shortest_s = fmin(SHORTEST_LOOP_S, length_s);
    from_s = fmax(fmin(from_s, length_s - shortest_s), 0);
    to_s = fmin(fmax(to_s, from_s + shortest_s), length_s);

    screen->span.first = (size_t)llround(from_s * rate_hz);
    screen->span.end = MIN((size_t)llround(to_s * rate_hz), screen->set->frames);
    if (screen->playing != NO_BUTTON)
        start(self, screen->playing);
    return NULL;
}

static void use_level(sitting *self, double loudness_lufs) {
    self->loudness_lufs = fmin(fmax(loudness_lufs, QUIETEST_LEVEL_LUFS), self->loudest_lufs);
    booth_set_gain(self->speaker, gain_of_level(self->loudness_lufs));
}

void sitting_choose_first_level(sitting *self) {
    if (!isnan(self->plan->loudness_lufs))
        use_level(self, self->plan->loudness_lufs);
    else if (!isnan(self->loudness_lufs))
        use_level(self, self->loudness_lufs);
    else
        use_level(self, FIRST_LEVEL_LUFS);
}

/* It can be raised only while it is heard, so that nobody sets a loud one blindly. */
const char *sitting_set_level(sitting *self, double loudness_lufs) {
    if (self->phase != PHASE_LEVEL || !isnan(self->plan->loudness_lufs))
        return "The level is fixed.";
    if (loudness_lufs > self->loudness_lufs && self->screen.playing == NO_BUTTON)
        return "Please play the sound first.";

    use_level(self, round(loudness_lufs));
    return NULL;
}
