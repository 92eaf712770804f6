/* A room's treble sinks into the noise long before its bass does, so no one fade suits both. The
 * response is split into octaves by zero-phase filters whose gains add up to 1. Each band gets its
 * own fade (band_decay.c), and the bands are added again. Where no band is faded, the sum is the
 * response as it was. */
#include "tools/personal/sweeps/noise_floor.h"

#include <string.h>

#include "base/numeric.h"
#include "tools/personal/sweeps/band_decay.h"

/* A block holds enough cycles for its power to be steady, within these times. */
#define BLOCK_CYCLES 4.0
#define SHORTEST_BLOCK_S 0.01
#define LONGEST_BLOCK_S 0.1

#define LONGEST_GAP_S 0.15 /* between a room's echoes */

/* Fractions of the power of a band's loudest block. */
#define DIED_AWAY_FRACTION 1e-8
#define RISEN_FRACTION 1e-2

/* A gain is a straight line for this long. */
enum { RAMP_FRAMES = 64 };

typedef struct fader {
    const noisy_response *response;
    const fft *plan;
    size_t bands;
    float *spectrum; /* of the whole response */
    float *octaves;  /* [slots]: the distance from the lowest band's centre */

    /* Of the middle bands that reach their noise. */
    double range_sum_db;
    double range_count;

    /* The band that is being worked on. */
    float *samples;
    size_t block_frames;
    double block_s;
    size_t blocks;
    double *powers; /* [blocks] */
    double *scratch;
} fader;

/* The lowest and highest bands take all that lies beyond them. */
static void place_slots(fader *self) {
    const fft *plan = self->plan;
    for (size_t slot = 0; slot < plan->bins; slot++) {
        double hz = fft_bin_hz(plan, plan->bin_of_slot[slot], self->response->rate_hz);
        float octaves = log2f((float)(hz / noise_band_hz(0)));
        self->octaves[slot] = clampf(octaves, 0, (float)(self->bands - 1));
    }
}

/* The step is smoothed twice, so that the filter's own ringing is over before a room's is. */
static void filter_band(fader *self, size_t band) {
    size_t bins = self->plan->bins;
    for (size_t slot = 0; slot < bins; slot++) {
        float nearness = 1 - fabsf(self->octaves[slot] - (float)band);
        float gain = smoothstepf(smoothstepf(nearness)) / (float)bins;
        self->samples[slot] = gain * self->spectrum[slot];
        self->samples[bins + slot] = gain * self->spectrum[bins + slot];
    }
    fft_inverse(self->plan, self->samples);
}

static void measure_blocks(fader *self, size_t band) {
    const noisy_response *response = self->response;
    double wanted_s =
        fmin(fmax(BLOCK_CYCLES / noise_band_hz(band), SHORTEST_BLOCK_S), LONGEST_BLOCK_S);
    self->block_frames = (size_t)ceil(wanted_s * response->rate_hz);
    self->block_s = (double)self->block_frames / response->rate_hz;
    self->blocks = MIN(response->recorded_frames[band], response->frames) / self->block_frames;

    for (size_t block = 0; block < self->blocks; block++) {
        const float *samples = self->samples + block * self->block_frames;
        double energy = 0;
        for (size_t i = 0; i < self->block_frames; i++)
            energy += (double)samples[i] * samples[i];
        self->powers[block] = energy / (double)self->block_frames;
    }
}

/* Adds the band to the response under its fade, and gives its blocks' powers that fade too. */
static void add_faded(fader *self, const band_decay *decay) {
    const noisy_response *response = self->response;
    double block_frames = (double)self->block_frames;

    float gain = (float)band_decay_gain(decay, 0);
    for (size_t first = 0; first < response->frames; first += RAMP_FRAMES) {
        /* Fainter samples would soon be denormal. */
        if (gain < DIED_AWAY_FRACTION)
            break;

        size_t frames = MIN(RAMP_FRAMES, response->frames - first);
        float next_gain = (float)band_decay_gain(decay, (double)(first + frames) / block_frames);
        self->plan->cpu->add_ramp(response->samples + first, self->samples + first, gain,
                                  (next_gain - gain) / (float)frames, frames);
        gain = next_gain;
    }

    for (size_t block = 0; block < self->blocks; block++)
        self->powers[block] *= pow(band_decay_gain(decay, (double)block + 0.5), 2);
}

static size_t frames_until_silent(const fader *self, const band_decay *decay) {
    size_t end = self->blocks;
    while (end > 0 && self->powers[end - 1] <= DIED_AWAY_FRACTION * self->powers[decay->peak_block])
        end--;
    return end * self->block_frames;
}

static size_t blocks_until_risen(const fader *self, const band_decay *decay) {
    size_t block = 0;
    while (block < decay->peak_block &&
           self->powers[block] < RISEN_FRACTION * self->powers[decay->peak_block])
        block++;
    return block;
}

static band_figures figures_of_band(const fader *self, const band_decay *decay) {
    double energy = 0;
    for (size_t block = 0; block < self->blocks; block++)
        energy += self->powers[block];
    if (energy <= 0)
        return (band_figures){.has_floor = false};

    return (band_figures){.has_floor = decay->has_floor,
                          .depth_db = db_of_power(energy) - db_of_power(band_decay_buried(decay)),
                          .noise_fraction = decay->noise / energy / (double)self->block_frames};
}

static void add_figures(fader *self, size_t band, const band_decay *decay, decay_figures *out) {
    out->bands[band] = figures_of_band(self, decay);

    /* The lowest band is mostly rumble, and is no reason to keep a longer response. */
    if (band >= BAND_63_HZ) {
        size_t frames = frames_until_silent(self, decay);
        out->frames = MAX(out->frames, frames);
    }
    if (band >= BAND_500_HZ && band <= BAND_2_KHZ && decay->has_floor) {
        self->range_sum_db += decay->range_db;
        self->range_count++;
        out->range_db = self->range_sum_db / self->range_count;
    }
    if (band == BAND_500_HZ || band == BAND_1_KHZ)
        out->decay_s += band_decay_time(self->powers, self->blocks) * self->block_s / 2;
    if (band == BAND_500_HZ)
        out->rise_s = (double)blocks_until_risen(self, decay) * self->block_s;
}

static void fade_bands(fader *self, decay_figures *out) {
    const noisy_response *response = self->response;
    place_slots(self);
    fft_forward_padded(self->plan, response->samples, response->frames, self->spectrum);
    memset(response->samples, 0, response->frames * sizeof *response->samples);

    *out = (decay_figures){.range_db = NAN};
    for (size_t band = 0; band < self->bands; band++) {
        filter_band(self, band);
        measure_blocks(self, band);

        size_t gap_blocks = (size_t)(LONGEST_GAP_S * response->rate_hz) / self->block_frames;
        band_decay decay = band_decay_fit(self->powers, self->blocks, gap_blocks, self->scratch);
        if (band >= BAND_250_HZ &&
            band_decay_is_cut_off(self->powers, self->blocks, self->block_s, self->scratch))
            decay.has_floor = false;

        add_faded(self, &decay);
        add_figures(self, band, &decay, out);
    }
}

bool noise_floor_fade(const noisy_response *response, const fft *plan, decay_figures *out) {
    size_t bands = NOISE_BANDS;
    while (noise_band_hz(bands - 1) > response->rate_hz / 2)
        bands--;
    size_t most_blocks =
        (size_t)((double)response->frames / response->rate_hz / SHORTEST_BLOCK_S) + 1;

    arena pool = {0};
    fader self = {.response = response,
                  .plan = plan,
                  .bands = bands,
                  .spectrum = ARENA_NEW(&pool, float, plan->size),
                  .octaves = ARENA_NEW(&pool, float, plan->bins),
                  .samples = ARENA_NEW(&pool, float, plan->size),
                  .powers = ARENA_NEW(&pool, double, most_blocks),
                  .scratch = ARENA_NEW(&pool, double, most_blocks)};

    bool has_memory = !pool.failed;
    if (has_memory)
        fade_bands(&self, out);
    arena_free(&pool);
    return has_memory;
}
