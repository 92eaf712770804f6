/* A gain that changes slowly during a sweep looks just like another response, and leaves no
 * residual. But it moves the noise too. While the sweep is in the bass, the treble holds only hiss,
 * and a sweep can add to that but never lower it:
 *
 *     hiss  ------.                          .------
 *                  `-----------  . . . . . -'
 *           before   sweep's bass              after
 *
 * The quietest moments before and after are used, since people move at those times. */
#include "tools/personal/sweeps/gain_dip.h"

#include "base/numeric.h"
#include "dsp/biquad.h"
#include "hrtf/checks/cues.h"
#include "tools/personal/sweeps/band_decay.h"

#define HISS_HZ 5000.0
#define BLOCK_S 0.02

/* The gain may come back slowly, so this much of it is enough. */
#define LEAST_RETURN_DB 2.0

enum { FILTER_SECTIONS = 4 };

typedef struct hiss {
    size_t block_frames;
    size_t blocks;
    double *powers; /* [blocks], from the start of the take */
    double *scratch;
} hiss;

/* False when memory runs out. */
static bool measure_hiss(hiss *self, const cut_take *cut, arena *pool) {
    double rate_hz = cut->sweep->sweep.rate_hz;
    size_t frames = cut->found.end - cut->take->start;
    self->block_frames = (size_t)(BLOCK_S * rate_hz);
    self->blocks = frames / self->block_frames;
    self->powers = ARENA_NEW(pool, double, self->blocks + 1);
    self->scratch = ARENA_NEW(pool, double, self->blocks + 1);

    const float *samples = whole_take_recorded(cut->take, cut->channel);
    for (size_t section = 0; section < FILTER_SECTIONS; section++) {
        float *filtered = ARENA_NEW(pool, float, frames);
        if (pool->failed)
            return false;
        biquad filter = biquad_high_pass(fmin(HISS_HZ, rate_hz / 4), rate_hz);
        biquad_add(&filter, samples, filtered, frames);
        samples = filtered;
    }

    for (size_t block = 0; block < self->blocks; block++)
        self->powers[block] = cues_energy(samples + block * self->block_frames, self->block_frames);
    return true;
}

static size_t block_at(const hiss *self, const cut_take *cut, size_t place) {
    size_t frame = place - MIN(place, cut->take->start);
    return MIN(frame / self->block_frames, self->blocks);
}

static double quietest_db(const hiss *self, size_t first, size_t end) {
    double least = INFINITY;
    for (size_t block = first; block < end; block++)
        least = fmin(least, self->powers[block]);
    return db_of_power(least);
}

static double find_dip_db(const hiss *self, const cut_take *cut) {
    size_t onset = cut->found.onset;
    size_t first = block_at(self, cut, onset + cut->passing_frames[BAND_63_HZ]);
    size_t end = block_at(self, cut, onset + cut->passing_frames[BAND_500_HZ]);
    size_t sweep_end = block_at(self, cut, onset + cut->sweep->sounding_frames);
    if (first >= end || sweep_end >= self->blocks)
        return 0;

    double during_db =
        db_of_power(band_decay_median(self->powers + first, end - first, self->scratch));
    double after_db = quietest_db(self, (sweep_end + self->blocks) / 2, self->blocks);
    if (after_db - during_db < LEAST_RETURN_DB)
        return 0;

    size_t sweep_start = block_at(self, cut, onset);
    if (sweep_start > 0)
        return quietest_db(self, 0, sweep_start) - during_db;

    /* What follows the sweep will do alone, if it is not the room's decay. */
    return cut->figures->bands[BAND_8_KHZ].has_floor ? after_db - during_db : 0;
}

bool gain_dip_measure(const cut_take *cut, double *dip_db) {
    arena scratch = {0};
    hiss self;
    bool has_memory = measure_hiss(&self, cut, &scratch);
    if (has_memory)
        *dip_db = find_dip_db(&self, cut);
    arena_free(&scratch);
    return has_memory;
}
