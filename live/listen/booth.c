#include "live/listen/booth.h"

#include <string.h>

#define FASTEST_RISE_DB_PER_S 15.0
#define GLIDE_S 0.02 /* a time constant */

bool booth_init(booth *self, arena *pool, int rate_hz) {
    self->rate_hz = rate_hz;
    self->fade_frames = (size_t)(STIMULUS_FADE_S * rate_hz);
    self->rise = (float)gain_of_db(FASTEST_RISE_DB_PER_S / rate_hz);
    self->glide = (float)-expm1(-1 / (GLIDE_S * rate_hz));
    self->limiter = limiter_create(pool, kernels_find("auto"), rate_hz, LIMITER_LIVE_ATTACK_S);
    mailbox_init(&self->orders, pool, sizeof(booth_order));
    return !pool->failed;
}

static void post(booth *self) {
    self->posted.number++;
    mailbox_post(&self->orders, &self->posted);
}

void booth_start(booth *self, booth_order order) {
    order.number = self->posted.number;
    order.starts = self->posted.starts + 1;
    self->posted = order;
    post(self);
}

void booth_switch(booth *self, size_t stimulus_index) {
    self->posted.stimulus = stimulus_index;
    post(self);
}

void booth_stop(booth *self) {
    self->posted.set = NULL;
    post(self);
}

bool booth_has_obeyed(const booth *self) {
    return atomic_load(&self->obeyed_number) == self->posted.number;
}

void booth_set_gain(booth *self, double gain) {
    atomic_store(&self->wanted_gain, (float)gain);
}

static void start_set(booth *self) {
    const booth_order *order = &self->wanted;
    stimulus_set_restart(order->set, order->span);
    atomic_store(&self->played_frames, 0);

    self->gain = atomic_load(&self->wanted_gain);
    if (order->first_gain > 0)
        self->gain = MIN(self->gain, order->first_gain);

    /* Each stimulus fades its own start in. */
    self->faded_in_frames = self->fade_frames;
}

/* Once nothing is heard of the former order. */
static void obey(booth *self) {
    if (self->wanted.set && self->wanted.starts != self->playing.starts)
        start_set(self);

    self->playing = self->wanted;
    atomic_store(&self->obeyed_number, self->playing.number);
}

static bool is_leaving(const booth *self) {
    return self->wanted.number != self->playing.number;
}

static float next_gain(booth *self, float wanted_gain) {
    if (is_leaving(self))
        self->faded_in_frames--;
    else if (self->faded_in_frames < self->fade_frames)
        self->faded_in_frames++;

    self->gain = MIN(lerpf(self->gain, wanted_gain, self->glide), self->gain * self->rise);
    return self->gain * stimulus_fade(self->faded_in_frames, self->fade_frames);
}

static void play_run(booth *self, const device_period *period, size_t first, size_t frames) {
    stimulus_set *set = self->playing.set;
    float heard[2][STIMULUS_MOST_FRAMES];
    float unheard[2][STIMULUS_MOST_FRAMES];

    for (size_t i = 0; i < set->count; i++)
        if (i != self->playing.stimulus)
            stimulus_render(&set->stimuli[i], (float *const[]){unheard[0], unheard[1]}, frames);

    stimulus *chosen = &set->stimuli[self->playing.stimulus];
    stimulus_render(chosen, (float *const[]){heard[0], heard[1]}, frames);

    float wanted_gain = atomic_load(&self->wanted_gain);
    for (size_t i = 0; i < frames; i++) {
        float gain = chosen->gain * next_gain(self, wanted_gain);
        if (chosen->loudspeaker > 0) {
            period->loudspeakers[chosen->loudspeaker - 1][first + i] = gain * heard[0][i];
        } else {
            period->ears[0][first + i] = gain * heard[0][i];
            period->ears[1][first + i] = gain * heard[1][i];
        }
    }
    atomic_fetch_add(&self->played_frames, frames);
}

bool booth_process(void *context, const device_period *period) {
    booth *self = context;
    for (size_t ear = 0; ear < 2; ear++)
        memset(period->ears[ear], 0, period->frames * sizeof(float));

    /* The control thread ends the test if the rate changes. */
    if (period->rate_hz != self->rate_hz)
        return true;

    const booth_order *order = mailbox_take(&self->orders);
    if (order)
        self->wanted = *order;

    size_t done = 0;
    while (done < period->frames) {
        if (is_leaving(self) && (!self->playing.set || self->faded_in_frames == 0))
            obey(self);
        if (!self->playing.set)
            break;

        size_t frames = MIN(period->frames - done, STIMULUS_MOST_FRAMES);
        if (is_leaving(self))
            frames = MIN(frames, self->faded_in_frames);
        play_run(self, period, done, frames);
        done += frames;
    }

    /* The level leaves room for every peak that the survey found. This is for those it did not. */
    if (limiter_process(self->limiter, period->ears[0], period->ears[1], period->frames) < 1)
        atomic_store(&self->has_limited, true);
    return true;
}
