#include "live/analysis/blend_curve.h"

#include "base/numeric.h"
#include "load/engine.h"
#include "load/head.h"
#include "offline/loudness.h"

/* By then a room with an RT60 of 3 s has given 99% of its energy. */
#define LONGEST_RING_S 1.0

enum { MIX_POINTS = 3 };

typedef struct measurement {
    const montage *material;
    const atomic_bool *is_cancelled;
    pinna_engine *engine;
    size_t next_block;

    /* One of the meter's windows of 400 ms, which follow each other with no overlap. */
    size_t window_frames;
    float *ears[2];
    float *interleaved;
} measurement;

static void supply(void *context, engine_block *block) {
    measurement *self = context;

    montage_supply(self->material, self->next_block, block);
    self->next_block++;
}

static void restart(measurement *self, double blend) {
    const montage *material = self->material;
    pinna_engine_reset(self->engine);
    pinna_engine_set_blend(self->engine, blend, 0);
    self->next_block = 0;

    for (size_t i = 0; i < material->origin.source_count; i++) {
        const montage_source *planned = &material->plan->sources[i];
        if (planned->is_steered)
            engine_set_place(self->engine, i, planned->where, 1, false, 0);
    }
}

/* The next window's K-weighted power, in a unit of its own. */
static double render_window(measurement *self, ebur128_state *meter) {
    engine_host host = {.supply = supply, .context = self};
    engine_pull(self->engine, &host, NULL, self->ears, self->window_frames);
    interleave(self->interleaved, self->ears[0], self->ears[1], self->window_frames);
    ebur128_add_frames_float(meter, self->interleaved, self->window_frames);

    double loudness_lufs = -INFINITY;
    ebur128_loudness_momentary(meter, &loudness_lufs);
    return pow(10, loudness_lufs / 10);
}

static bool measure_point(measurement *self, double blend, double *energy) {
    int rate_hz = self->material->origin.rate_hz;
    ebur128_state *meter = loudness_meter_create(rate_hz);
    if (!meter)
        return false;

    restart(self, blend);
    size_t ring_frames = MIN(engine_ring_frames(self->engine), (size_t)(LONGEST_RING_S * rate_hz));
    size_t frames = montage_blocks(self->material) * MONTAGE_BLOCK_FRAMES +
                    engine_pull_latency_frames(self->engine) + ring_frames;

    *energy = 0;
    for (size_t done = 0; done < frames; done += self->window_frames) {
        if (atomic_load(self->is_cancelled))
            break;
        *energy += render_window(self, meter);
    }

    ebur128_destroy(&meter);
    return !atomic_load(self->is_cancelled);
}

static bool measure_points(measurement *self, blend_curve *out) {
    for (size_t i = 0; i < out->point_count; i++) {
        double blend = (double)i / (double)(out->point_count - 1);
        if (!measure_point(self, blend, &out->energies[i]))
            return false;
    }
    return true;
}

bool blend_curve_measure(blend_curve *out, const montage *material, const pinna_settings *settings,
                         const atomic_bool *is_cancelled) {
    const montage_origin *origin = &material->origin;
    bool is_spectral = settings->blend_law == BLEND_LAW_SPECTRAL;
    *out = (blend_curve){.point_count = is_spectral ? BLEND_CURVE_MOST_POINTS : MIX_POINTS};

    /* libebur128 rounds each tenth of a second to whole frames. */
    size_t tenth_frames = ((size_t)origin->rate_hz + 5) / 10;
    measurement job = {
        .material = material, .is_cancelled = is_cancelled, .window_frames = 4 * tenth_frames};
    arena pool = {0};
    job.ears[0] = ARENA_NEW(&pool, float, job.window_frames);
    job.ears[1] = ARENA_NEW(&pool, float, job.window_frames);
    job.interleaved = ARENA_NEW(&pool, float, 2 * job.window_frames);

    /* If the settings are at fault, the switch to them says why. */
    diag unheard = {0};
    engine_request request = {.rate_hz = origin->rate_hz,
                              .sources = origin->source_count,
                              .block_frames = MONTAGE_BLOCK_FRAMES,
                              .threads = 1,
                              .first_head = load_fixed_head(settings),
                              .model = origin->model};
    if (!pool.failed)
        job.engine = load_engine(&request, settings, &unheard);

    bool is_measured = job.engine && measure_points(&job, out);
    pinna_engine_destroy(job.engine);
    arena_free(&pool);
    return is_measured;
}

double blend_curve_energy(const blend_curve *self, double blend) {
    size_t parabolas = self->point_count / 2;
    size_t index = MIN((size_t)(blend * (double)parabolas), parabolas - 1);
    const double *points = self->energies + 2 * index;

    /* From -1 at the parabola's first point to 1 at its third. */
    double x = 2 * (blend * (double)parabolas - (double)index) - 1;
    double slope = (points[2] - points[0]) / 2;
    double bend = (points[2] + points[0]) / 2 - points[1];
    return points[1] + slope * x + bend * x * x;
}
