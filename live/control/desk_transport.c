/* The desk's pause, seek, loop and loop region. */
#include "live/control/desk.h"

#include <string.h>

#define SHORTEST_REGION_S 0.1

/* Each lap of a film starts ffmpeg again, which must take less time than the lap plays. */
#define SHORTEST_FILM_REGION_S 1.0

enum { FEWEST_REGION_BLOCKS = 4 };

bool desk_can_seek(const desk *self) {
    const feeder *ring = self->mixer->transport.feeder;
    return ring && feeder_can_seek(ring) && self->end_s >= 0;
}

static bool is_region_in_use(const desk *self) {
    bool is_set = self->region.end > self->region.start;
    return is_set && atomic_load(&self->mixer->transport.is_looping);
}

/* What has been read ahead took another way, so it is read again from where the sound is. */
static void post_region(desk *self) {
    transport *deck = &self->mixer->transport;
    double rate_hz = self->input->model.rate_hz;
    double time_s = transport_destination_s(deck);

    loop_region region = {0};
    if (is_region_in_use(self)) {
        region = self->region;
        if (time_s < (double)region.start / rate_hz || time_s >= (double)region.end / rate_hz)
            time_s = (double)region.start / rate_hz;
    }

    feeder_set_region(deck->feeder, region.start, region.end);
    feeder_seek(deck->feeder, time_s);
}

static void set_looping(desk *self, bool is_on) {
    bool was_in_use = is_region_in_use(self);

    atomic_store(&self->mixer->transport.is_looping, is_on);
    if (is_region_in_use(self) != was_in_use)
        post_region(self);
}

static void replace_region(desk *self, loop_region region) {
    if (region.start == self->region.start && region.end == self->region.end)
        return;

    bool was_in_use = is_region_in_use(self);
    self->region = region;
    if (was_in_use || is_region_in_use(self))
        post_region(self);

    self->is_montage_stale = true;
    self->sound_version++;
}

static double shortest_region_s(const desk *self) {
    double block_s = (double)self->mixer->block_frames / self->mixer->rate_hz;
    double shortest_s = self->input->audio.film ? SHORTEST_FILM_REGION_S : SHORTEST_REGION_S;

    return fmax(shortest_s, FEWEST_REGION_BLOCKS * block_s);
}

bool desk_set_region(desk *self, double start_s, double end_s) {
    if (!desk_can_seek(self) || !(start_s < end_s))
        return false;

    double shortest_s = shortest_region_s(self);
    if (self->end_s - self->start_s < shortest_s)
        return false;
    start_s = fmax(fmin(start_s, self->end_s - shortest_s), self->start_s);
    end_s = fmin(fmax(end_s, start_s + shortest_s), self->end_s);

    int rate_hz = self->input->model.rate_hz;
    replace_region(
        self, (loop_region){.start = llround(start_s * rate_hz), .end = llround(end_s * rate_hz)});
    return true;
}

bool desk_command_transport(desk *self, const char *name, double value) {
    transport *deck = &self->mixer->transport;
    if (!deck->feeder)
        return false;
    if (strcmp(name, "pause") == 0) {
        atomic_store(&deck->is_paused, value != 0);
        return true;
    }
    if (!feeder_can_seek(deck->feeder))
        return false;

    if (strcmp(name, "loop") == 0)
        set_looping(self, value != 0);
    else if (strcmp(name, "seek") == 0)
        feeder_seek(deck->feeder, value);
    else if (strcmp(name, "clear-region") == 0)
        replace_region(self, (loop_region){0});
    else
        return false;
    return true;
}
