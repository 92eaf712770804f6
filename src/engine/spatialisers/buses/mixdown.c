/* The buses are the law's channels, in up to six *layers*. A source has one set of channel gains,
 * and a scale for each layer. For the coherent component, and again for the diffuse one:
 *
 *     source x gains -+- x (air gain - 1) --> air's layer --> filters --> shelf --+--> ear_sum
 *                     +- x near side -------> side layer ---> filters --> (+, -) -+
 *                     +- x near mean -------> plain layer --> filters ------------+
 *
 * The air's shelf has one shape at every distance, and only its depth differs. So what it takes
 * from all the sources is summed first, with a negative gain, and filtered once. The side layer is
 * added to the left ear and taken from the right, which gives each ear its own near gain.
 *
 * Invariant: channel c of layer l is bus l * channels + c. */
#include "engine/spatialisers/buses/mixdown.h"

#include "engine/spatialisers/buses/filter_bank.h"

/* A component's plain layer has the component's number. The air's layers follow in that order, and
 * then the side layers. */
enum {
    FIRST_AIR_LAYER = COMPONENTS,
    FIRST_SIDE_LAYER = 2 * COMPONENTS,
    MOST_LAYERS = 3 * COMPONENTS
};

/* Each law of distance has only the layers that it can feed. */
static const size_t LAYER_COUNTS[] = {[DISTANCE_LAW_NONE] = FIRST_AIR_LAYER,
                                      [DISTANCE_LAW_INVERSE] = FIRST_SIDE_LAYER,
                                      [DISTANCE_LAW_PHYSICAL] = MOST_LAYERS,
                                      [DISTANCE_LAW_IMAGE] = FIRST_AIR_LAYER};

typedef struct mixdown {
    spatialiser base;
    const panning *law;
    size_t layer_count;
    filter_bank bank;
    float *air_weights; /* how much of the air's loss each slot of the bank suffers */
} mixdown;

typedef struct mixdown_aim {
    float scales[MOST_LAYERS];
    float gains[]; /* [channel] */
} mixdown_aim;

static bool aim(const spatialiser *base, const viewpoint *view, const routing *route, void *out,
                float *scratch) {
    (void)scratch;
    const mixdown *self = (const mixdown *)base;
    mixdown_aim *result = out;

    float *scales = result->scales;
    scales[COMPONENT_COHERENT] = sqrtf(1 - view->place.diffuse);
    scales[COMPONENT_DIFFUSE] = sqrtf(view->place.diffuse);
    for (size_t component = 0; component < COMPONENTS; component++) {
        scales[FIRST_SIDE_LAYER + component] = scales[component] * routing_near_side(route);
        scales[component] *= routing_near_mean(route);
        scales[FIRST_AIR_LAYER + component] = scales[component] * (route->air_gain - 1);
    }

    return self->law->pan(self->law, view, route, result->gains);
}

static void add(const spatialiser *base, const void *aimed, const grain *incoming, bus_set *buses,
                float *scratch) {
    (void)scratch;
    const mixdown *self = (const mixdown *)base;
    const mixdown_aim *panned = aimed;
    size_t channels = self->law->channels;

    for (size_t layer = 0; layer < self->layer_count; layer++) {
        float scale = panned->scales[layer];
        if (scale != 0)
            bus_set_mix(buses, incoming, layer * channels, panned->gains, channels, scale);
    }
}

static void add_step(const spatialiser *base, const step_grain *step, bus_set *buses,
                     float *scratch) {
    (void)scratch;
    const mixdown *self = (const mixdown *)base;
    const mixdown_aim *from = step->aims[0];
    const mixdown_aim *to = step->aims[1];
    const float *const gains[2] = {from->gains, to->gains};
    size_t channels = self->law->channels;

    for (size_t layer = 0; layer < self->layer_count; layer++) {
        const float scales[2] = {from->scales[layer], to->scales[layer]};
        if (scales[0] != 0 || scales[1] != 0)
            bus_set_mix_step(buses, step, layer * channels, gains, channels, scales);
    }
}

static void filter_layer(mixdown *self, bus_set *buses, size_t layer) {
    size_t channels = self->law->channels;
    for (size_t channel = 0; channel < channels; channel++) {
        size_t bus = layer * channels + channel;
        if (bus_is_used(buses, bus))
            filter_bank_add(&self->bank, channel, bus_take(buses, bus));
    }
}

static void finish(spatialiser *base, bus_set *buses, const trajectory_block *block,
                   float *const ears[2]) {
    (void)block;
    mixdown *self = (mixdown *)base;
    for (component_kind component = 0; component <= COMPONENT_DIFFUSE; component++) {
        /* The air's layer goes first, since the shelf acts on all that the bank holds. */
        if (self->layer_count > FIRST_AIR_LAYER) {
            filter_layer(self, buses, FIRST_AIR_LAYER + (size_t)component);
            filter_bank_shape(&self->bank, self->air_weights);
        }
        if (self->layer_count > FIRST_SIDE_LAYER) {
            /* What was there is inverted twice, and the side layer once. */
            filter_bank_invert_right(&self->bank);
            filter_layer(self, buses, FIRST_SIDE_LAYER + (size_t)component);
            filter_bank_invert_right(&self->bank);
        }
        filter_layer(self, buses, component);
        filter_bank_flush(&self->bank, component);
    }
    ear_sum_drain(&self->bank.output, ears);
}

static void reset(spatialiser *base) {
    mixdown *self = (mixdown *)base;
    filter_bank_reset(&self->bank);
}

spatialiser *mixdown_create(arena *pool, const stage *setup, const panning *law,
                            const filter_set *set) {
    mixdown *self = ARENA_NEW(pool, mixdown, 1);
    if (!self)
        return NULL;
    if (!filter_bank_init(&self->bank, pool, setup, set))
        return NULL;
    self->law = law;
    self->layer_count = LAYER_COUNTS[setup->distance];

    self->base = spatialiser_of_gains(setup, self->layer_count * law->channels, aim, finish);
    self->base.add = add;
    self->base.add_step = add_step;
    self->base.reset = reset;
    self->base.aim_bytes = sizeof(mixdown_aim) + law->channels * sizeof(float);
    self->base.ring_frames = self->bank.output.ring_frames;

    self->air_weights = routing_air_weights(pool, &self->bank.output.plan, setup->rate_hz);
    return pool->failed ? NULL : &self->base;
}
