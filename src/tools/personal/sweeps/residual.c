/* A faultless take is the sweep convolved with one response, and steady noise. All else comes out
 * of the deconvolution beside that response. With an exponential sweep, harmonic k comes log2(k)
 * octaves of the sweep early (Farina, 2000):
 *
 *          high harmonics      4   3     2            response
 *       . . . | | |  |   |     |\  |\    |\           |`-.___
 *     -4.1               -2.2                -0.5     0          octaves of the sweep
 *
 * A harmonic passes through the same room as the sweep does. So its level over the response's, at
 * the same frequency, is the distortion itself. A loudspeaker makes mostly the second and third,
 * while clipping makes a long row.
 *
 * A click is spread thin here, since each of its frequencies lands at another time. Convolving with
 * the sweep gathers it again at its time in the take. The response and the low harmonics are
 * blanked first, so that it stands out. */
#include "tools/personal/sweeps/residual.h"

#include <string.h>

#include "base/numeric.h"
#include "dsp/band_mean.h"
#include "hrtf/checks/cues.h"
#include "tools/personal/sweeps/band_decay.h"

/* The marks in the diagram. */
#define EARLIEST_OCTAVES 4.1
#define HIGH_HARMONICS_OCTAVES 2.2
#define LATEST_OCTAVES 0.5

#define EXPONENTIAL_TOLERANCE 0.2 /* between the times that two octaves take */
#define WEAK_BAND_FRACTION 0.01   /* of the strongest band's power */
#define NOISE_MARGIN 4.0          /* a room's noise is not quite steady */

/* A burst is a block with this many times the median power of the blocks around it. */
#define BURST_RATIO 30.0
#define BLOCK_S 0.005

#define EARLY_ECHOES_S 0.15

/* Of the energy of the response's loudest block. */
#define ECHO_FRACTION 1e-2
#define QUIET_FRACTION 3e-5

#define TOP_FADE_FRACTION 0.02F /* of the sweep */

enum { AROUND_BLOCKS = 30, EDGE_BLOCKS = 4 };

/* Lower bands hold the harmonics of the deep bass, where every loudspeaker distorts. */
enum { FIRST_BAND = BAND_1_KHZ, LAST_BAND = BAND_8_KHZ };

/* How long the sweep takes for an octave, or 0 if it is not exponential. */
static double octave_frames_of(const cut_take *cut) {
    const size_t *passing = cut->passing_frames;
    double low_frames = (double)(passing[BAND_250_HZ] - passing[BAND_125_HZ]);
    double high_frames = (double)(passing[BAND_1_KHZ] - passing[BAND_500_HZ]);
    bool is_exponential = fabs(high_frames - low_frames) < EXPONENTIAL_TOLERANCE * high_frames;
    return is_exponential ? high_frames : 0;
}

static size_t place_ahead(const cut_take *cut, double octaves) {
    size_t frames = (size_t)(octaves * octave_frames_of(cut));
    return cut->first - MIN(cut->first, frames);
}

/* Some places of the deconvolved take, and their mean power in each band. */
typedef struct stretch {
    size_t first;
    size_t end;
    double powers[NOISE_BANDS];
} stretch;

/* False when memory runs out. */
static bool measure_stretch(const cut_take *cut, stretch *self) {
    weighted_responses part = {.first = whole_take_channel(cut->take, cut->channel) + self->first,
                               .count = 1,
                               .taps = self->end - self->first};
    double rate_hz = cut->sweep->sweep.rate_hz;
    arena scratch = {0};
    band_means means;
    bool has_memory = band_means_of_responses(&means, &scratch, &part, rate_hz);

    for (size_t band = FIRST_BAND; has_memory && band <= LAST_BAND; band++)
        if (noise_band_hz(band) < rate_hz / 2)
            self->powers[band] = band_mean_around(&means, noise_band_hz(band), 1);
    arena_free(&scratch);
    return has_memory;
}

/* The most by which a stretch exceeds its noise in any band, over the response. */
static double excess_db(const cut_take *cut, const stretch *early, const stretch *response) {
    double strongest = 0;
    for (size_t band = FIRST_BAND; band <= LAST_BAND; band++)
        strongest = fmax(strongest, response->powers[band]);

    double most = 0;
    for (size_t band = FIRST_BAND; band <= LAST_BAND; band++) {
        if (response->powers[band] <= WEAK_BAND_FRACTION * strongest)
            continue;

        double frames = (double)(early->end - early->first);
        double noise = frames * cut->figures->bands[band].noise_fraction;
        most = fmax(most, early->powers[band] / response->powers[band] - NOISE_MARGIN * noise);
    }
    return db_of_power(most);
}

/* False when memory runs out. */
static bool measure_harmonics(const cut_take *cut, residual *out) {
    stretch response = {.first = cut->first, .end = cut->first + cut->figures->frames};
    stretch all = {.first = place_ahead(cut, EARLIEST_OCTAVES),
                   .end = place_ahead(cut, LATEST_OCTAVES)};
    stretch high = {.first = all.first, .end = place_ahead(cut, HIGH_HARMONICS_OCTAVES)};
    if (!measure_stretch(cut, &response) || !measure_stretch(cut, &all) ||
        !measure_stretch(cut, &high))
        return false;

    out->harmonics_db = excess_db(cut, &all, &response);
    out->high_harmonics_db = excess_db(cut, &high, &response);
    return true;
}

/* The sweep from 100 Hz to 16 kHz or so. Rumble comes in waves, and the top of the sweep's band
 * rings ahead of the onset; either would pass for a burst. NULL when memory runs out. */
static const float *narrow_sweep(const cut_take *cut, arena *pool) {
    const size_t *passing = cut->passing_frames;
    size_t first = passing[BAND_31_HZ];
    size_t end = passing[BAND_8_KHZ];
    float rise_frames = (float)(passing[BAND_63_HZ] - first + 1);
    float fall_frames = TOP_FADE_FRACTION * (float)end + 1;

    float *narrow = ARENA_NEW(pool, float, cut->sweep->sweep.frames);
    for (size_t i = first; narrow && i < end; i++) {
        float rise = smoothstepf((float)(i - first) / rise_frames);
        float fall = smoothstepf((float)(end - i) / fall_frames);
        narrow[i] = rise * fall * cut->sweep->sweep.samples[i];
    }
    return narrow;
}

/* Until the response falls far below its loudest block, after its last strong echo. A knock may
 * have been kept after that as if it were the room's, so the rest is not blanked. A true tail
 * gathers into a smooth sound. */
static size_t count_loud_frames(const cut_take *cut) {
    const float *response = whole_take_channel(cut->take, cut->channel) + cut->first;
    double rate_hz = cut->sweep->sweep.rate_hz;
    size_t block_frames = (size_t)(BLOCK_S * rate_hz);
    size_t least_frames = (size_t)(EARLY_ECHOES_S * rate_hz);

    size_t frames = cut->figures->frames;
    size_t loud_frames = frames;
    double loudest = 0;
    for (size_t first = 0; first + block_frames <= frames; first += block_frames) {
        double energy = cues_energy(response + first, block_frames);
        loudest = fmax(loudest, energy);
        if (energy > ECHO_FRACTION * loudest)
            loud_frames = frames;
        else if (first >= least_frames && energy < QUIET_FRACTION * loudest)
            loud_frames = MIN(loud_frames, first);
    }
    return loud_frames;
}

/* The residual in the take's own time, by place. It lasts until the deconvolver is next used. NULL
 * when memory runs out. */
static const float *gather(const cut_take *cut, arena *pool) {
    size_t frames = cut->take->frames;
    float *rest = ARENA_NEW(pool, float, frames);
    const float *sweep = narrow_sweep(cut, pool);
    if (!rest || !sweep)
        return NULL;

    size_t first = place_ahead(cut, HIGH_HARMONICS_OCTAVES);
    memcpy(rest, whole_take_channel(cut->take, cut->channel), frames * sizeof *rest);
    memset(rest + first, 0, (place_ahead(cut, LATEST_OCTAVES) - first) * sizeof *rest);
    memset(rest + cut->first, 0, count_loud_frames(cut) * sizeof *rest);
    return deconvolver_convolve(cut->sweep, rest, frames, sweep, cut->sweep->sweep.frames);
}

static double power_during_sweep(const cut_take *cut) {
    const whole_take *take = cut->take;
    size_t first = MAX(cut->found.onset, take->start);
    size_t end = MIN(cut->found.onset + cut->sweep->sounding_frames, cut->found.end);
    if (end <= first)
        return INFINITY;

    const float *samples = whole_take_recorded(take, cut->channel) + (first - take->start);
    return cues_energy(samples, end - first) / (double)(end - first);
}

/* The gathered residual's power, in blocks from the start of the take to its end. */
typedef struct block_powers {
    size_t block_frames;
    size_t count;
    double *values;
    double median;
} block_powers;

/* False when memory runs out. */
static bool measure_blocks(const cut_take *cut, arena *pool, block_powers *out) {
    size_t start = cut->take->start;
    out->block_frames = (size_t)(BLOCK_S * cut->sweep->sweep.rate_hz);
    out->count = (cut->found.end - start) / out->block_frames;
    out->values = ARENA_NEW(pool, double, out->count + 1);
    double *scratch = ARENA_NEW(pool, double, out->count + 1);
    const float *samples = gather(cut, pool);
    if (!samples || pool->failed)
        return false;

    for (size_t block = 0; block < out->count; block++) {
        const float *part = samples + start + block * out->block_frames;
        out->values[block] = cues_energy(part, out->block_frames) / (double)out->block_frames;
    }
    out->median = band_decay_median(out->values, MAX(out->count, 1), scratch);
    return true;
}

/* Blanking leaves gaps in a hum, so the blocks around are not enough to go by. */
static bool is_burst(const block_powers *powers, size_t block) {
    size_t first = block - MIN(block, AROUND_BLOCKS);
    size_t end = MIN(block + AROUND_BLOCKS + 1, powers->count);
    double scratch[2 * AROUND_BLOCKS + 1];
    double around = band_decay_median(powers->values + first, end - first, scratch);
    return powers->values[block] > BURST_RATIO * fmax(around, powers->median);
}

static size_t block_at(const cut_take *cut, const block_powers *powers, size_t place) {
    return (place - MIN(place, cut->take->start)) / powers->block_frames;
}

/* Only what sounds from the sweep's bass to the end of its decay can reach the response. The ends
 * of the take are steps, and are left out. */
static void find_burst(const cut_take *cut, const block_powers *powers, residual *out) {
    size_t bass_place = cut->found.onset + cut->passing_frames[BAND_31_HZ];
    size_t silent_place = cut->first + cut->sweep->sounding_frames + cut->figures->frames;
    size_t first = MAX(block_at(cut, powers, bass_place), EDGE_BLOCKS);
    size_t end = block_at(cut, powers, silent_place);

    double sum = 0;
    double loudest = 0;
    for (size_t block = first; block < end && block + EDGE_BLOCKS < powers->count; block++) {
        sum += powers->values[block];
        if (powers->values[block] > loudest && is_burst(powers, block)) {
            loudest = powers->values[block];
            out->burst_s = (double)(block * powers->block_frames) / cut->sweep->sweep.rate_hz;
        }
    }

    out->burst_db = db_of_power(loudest / power_during_sweep(cut));
    out->burst_fraction = sum > 0 ? loudest / sum : 0;
}

bool residual_measure(const cut_take *cut, residual *out) {
    *out = (residual){0};
    arena scratch = {0};
    block_powers powers;
    bool has_memory = measure_harmonics(cut, out) && measure_blocks(cut, &scratch, &powers);
    if (has_memory)
        find_burst(cut, &powers, out);
    arena_free(&scratch);
    return has_memory;
}
