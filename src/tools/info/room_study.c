/* Decays are Schroeder's backward integrals. A reverberation time is T30, as in ISO 3382: the slope
 * of that integral from -5 to -35 dB, in one octave, with the noise floor taken out. The powers of
 * several speakers and both ears are summed first, each from its own arrival. */
#include "tools/info/room_study.h"

#include <string.h>

#include "dsp/biquad.h"
#include "tools/measure/bands.h"
#include "tools/personal/sweeps/band_decay.h"

/* The direct sound lies this far on either side of the arrival. */
#define DIRECT_S 0.0025

#define BLOCK_S 0.005

/* Three sections of this Q together are an octave wide. */
#define SECTION_Q 0.72

/* A response that was cut off sooner than this fall would show the cut, and not the room. Under
 * the second, a time is that of the octave's filter. */
#define LEAST_FALL_DB 25.0
#define SHORTEST_RT60_CYCLES 8.0
#define SHORTEST_RT60_S 0.04

#define FAINTEST_REST_DB 60.0

enum { SECTIONS = 3, MOST_TIMED_SPEAKERS = 8, OCTAVE_AT_500_HZ = 2 };

/* The blocks whose level a decay starts from, which are clear of the direct sound. */
enum { FIRST_EARLY_BLOCK = 1, EARLY_BLOCKS = 4, LONGEST_GAP_BLOCKS = 20 };

/* Of both ears. */
static double speaker_energy(const brir_set *set, size_t speaker, size_t first, size_t end) {
    const float *left = brir_response(set, brir_front_yaw(set), speaker, 0);
    end = MIN(end, set->taps);
    return energy_between(left, first, end) + energy_between(left + set->taps, first, end);
}

static size_t first_direct_tap(const brir_set *set, size_t speaker) {
    size_t onset = brir_onset(set, speaker);
    return onset - MIN(onset, (size_t)(DIRECT_S * set->rate_hz));
}

static void name_speaker(const brir_set *set, size_t speaker, char name[SPEAKER_NAME_BYTES]) {
    if (set->names[speaker] != NAMED_NONE) {
        text_format(name, SPEAKER_NAME_BYTES, "%s", named_speaker_label(set->names[speaker]));
        return;
    }

    vec3 direction = set->directions[speaker];
    text_format(name, SPEAKER_NAME_BYTES, "%ld\xC2\xB0, %ld\xC2\xB0",
                lroundf(azimuth_deg_of(direction)), lroundf(elevation_deg_of(direction)));
}

static double direct_db_of(double direct, double rest) {
    double ratio_db = db_of_power(direct) - db_of_power(rest);
    return ratio_db < FAINTEST_REST_DB ? ratio_db : NAN;
}

static void measure_levels(room_study *self) {
    const brir_set *set = self->set;
    double all_direct = 0;
    double all_rest = 0;
    double first_ms = INFINITY;
    for (size_t index = 0; index < set->speakers; index++) {
        speaker_study *speaker = &self->speakers[index];
        size_t onset = brir_onset(set, index);
        size_t direct_end = onset + (size_t)(DIRECT_S * set->rate_hz);
        double direct = speaker_energy(set, index, 0, direct_end);
        double rest = speaker_energy(set, index, direct_end, set->taps);
        all_direct += direct;
        all_rest += rest;

        name_speaker(set, index, speaker->name);
        speaker->direct_db = direct_db_of(direct, rest);
        speaker->arrival_ms = 1000 * (double)onset / set->rate_hz;
        first_ms = MIN(first_ms, speaker->arrival_ms);
    }
    self->direct_db = direct_db_of(all_direct, all_rest);

    double mean_db = db_of_power((all_direct + all_rest) / (2 * (double)set->speakers));
    for (size_t index = 0; index < set->speakers; index++) {
        speaker_study *speaker = &self->speakers[index];
        speaker->arrival_ms -= first_ms;
        for (size_t ear = 0; ear < 2; ear++) {
            const float *response = brir_response(set, brir_front_yaw(set), index, ear);
            double energy = energy_between(response, 0, set->taps);
            speaker->level_db[ear] = energy > 0 ? db_of_power(energy) - mean_db : NAN;
        }
    }
}

/* How long the longest response goes on before no more than this part of its energy is left. */
static size_t audible_taps(const brir_set *set) {
    static const double last_part = 1e-8;
    size_t longest = 1;
    for (size_t speaker = 0; speaker < set->speakers; speaker++) {
        const float *left = brir_response(set, brir_front_yaw(set), speaker, 0);
        size_t first = first_direct_tap(set, speaker);
        double allowed = last_part * speaker_energy(set, speaker, first, set->taps);
        size_t end = set->taps;
        while (end > first && allowed >= 0) {
            end--;
            allowed -= pow(left[end], 2) + pow(left[set->taps + end], 2);
        }
        longest = MAX(longest, end - first);
    }
    return longest;
}

static void measure_decays(room_study *self) {
    const brir_set *set = self->set;
    size_t step_taps = audible_taps(set) / (ROOM_DECAY_POINTS - 1) + 1;
    double mean[ROOM_DECAY_POINTS] = {0};
    for (size_t speaker = 0; speaker < set->speakers; speaker++) {
        size_t first = first_direct_tap(set, speaker);
        double whole = speaker_energy(set, speaker, first, set->taps);
        double to_come = 0;
        size_t end = set->taps;
        for (size_t point = ROOM_DECAY_POINTS; point > 0; point--) {
            size_t start = first + (point - 1) * step_taps;
            to_come += speaker_energy(set, speaker, start, end);
            end = start;

            double part = to_come > 0 ? to_come / whole : 0;
            mean[point - 1] += part / (double)set->speakers;
            self->speakers[speaker].decay_db[point - 1] = part > 0 ? db_of_power(part) : NAN;
        }
    }

    for (size_t point = 0; point < ROOM_DECAY_POINTS; point++) {
        self->decay_ms[point] = 1000 * (double)(point * step_taps) / set->rate_hz;
        self->mean_decay_db[point] = mean[point] > 0 ? db_of_power(mean[point]) : NAN;
    }
}

typedef struct decay_timer {
    const brir_set *set;
    size_t block_taps;
    size_t blocks;
    float *signals[2]; /* [taps], which the sections read and write in turn */
    double *powers;    /* [blocks] */
    double *scratch;   /* [blocks] */
} decay_timer;

/* Of Bristow-Johnson's cookbook, with a gain of 1 at its centre. */
static biquad band_pass(double centre_hz, double rate_hz) {
    double angle = 2 * PI * centre_hz / rate_hz;
    double alpha = sin(angle) / (2 * SECTION_Q);
    return (biquad){.b0 = alpha / (1 + alpha),
                    .b2 = -alpha / (1 + alpha),
                    .a1 = -2 * cos(angle) / (1 + alpha),
                    .a2 = (1 - alpha) / (1 + alpha)};
}

static void add_octave_powers(decay_timer *self, const float *response, size_t taps,
                              double centre_hz) {
    const float *filtered = response;
    for (size_t i = 0; i < SECTIONS; i++) {
        biquad section = band_pass(centre_hz, self->set->rate_hz);
        float *out = self->signals[i % 2];
        memset(out, 0, taps * sizeof *out);
        biquad_add(&section, filtered, out, taps);
        filtered = out;
    }

    for (size_t block = 0; block < self->blocks; block++)
        self->powers[block] += energy_between(filtered, block * self->block_taps,
                                              MIN((block + 1) * self->block_taps, taps));
}

static double time_of_powers(decay_timer *self, double centre_hz) {
    double *powers = self->powers;
    size_t blocks = self->blocks;
    double early = band_decay_median(powers + FIRST_EARLY_BLOCK, EARLY_BLOCKS, self->scratch);
    double last = band_decay_median(powers + blocks - blocks / 8, blocks / 8, self->scratch);
    if (db_of_power(early) - db_of_power(last) < LEAST_FALL_DB)
        return NAN;

    band_decay decay = band_decay_fit(powers, blocks, LONGEST_GAP_BLOCKS, self->scratch);
    for (size_t block = 0; block < blocks; block++)
        powers[block] *= pow(band_decay_gain(&decay, (double)block + 0.5), 2);

    double rt60_s = band_decay_time(powers, blocks) * (double)self->block_taps / self->set->rate_hz;
    return rt60_s >= MAX(SHORTEST_RT60_S, SHORTEST_RT60_CYCLES / centre_hz) ? rt60_s : NAN;
}

static double time_octave(decay_timer *self, double centre_hz) {
    const brir_set *set = self->set;
    if (centre_hz * sqrt(2) > set->rate_hz / 2 || self->blocks < 2 * (size_t)EARLY_BLOCKS)
        return NAN;

    memset(self->powers, 0, self->blocks * sizeof *self->powers);
    size_t count = MIN(set->speakers, MOST_TIMED_SPEAKERS);
    for (size_t i = 0; i < count; i++) {
        size_t speaker = i * set->speakers / count;
        size_t first = first_direct_tap(set, speaker);
        size_t taps = MIN(set->taps - first, self->blocks * self->block_taps);
        for (size_t ear = 0; ear < 2; ear++)
            add_octave_powers(self, brir_response(set, brir_front_yaw(set), speaker, ear) + first,
                              taps, centre_hz);
    }
    return time_of_powers(self, centre_hz);
}

room_study *room_study_of(brir_set *set) {
    /* Zeros that pad a response are left out, since they would hide that it was cut off. */
    size_t block_taps = (size_t)ceil(BLOCK_S * set->rate_hz);
    size_t blocks = audible_taps(set) / block_taps;
    decay_timer timer = {.set = set,
                         .block_taps = block_taps,
                         .blocks = blocks,
                         .signals = {ARENA_NEW(&set->pool, float, set->taps),
                                     ARENA_NEW(&set->pool, float, set->taps)},
                         .powers = ARENA_NEW(&set->pool, double, blocks + 1),
                         .scratch = ARENA_NEW(&set->pool, double, blocks + 1)};
    room_study *self = ARENA_NEW(&set->pool, room_study, 1);
    if (set->pool.failed)
        return NULL;

    self->set = set;
    measure_levels(self);
    measure_decays(self);
    for (size_t octave = 0; octave < ROOM_OCTAVES; octave++)
        self->octave_rt60_s[octave] = time_octave(&timer, octave_hz(octave));

    const double *middle_s = self->octave_rt60_s + OCTAVE_AT_500_HZ;
    self->rt60_s = (middle_s[0] + middle_s[1]) / 2;
    return self;
}
