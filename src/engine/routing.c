#include "engine/routing.h"

#include "base/numeric.h"

#define AIR_LOSS_NEPERS_PER_M 0.05F
#define AIR_LOSS_LOW_HZ 1000.0
#define AIR_LOSS_HIGH_HZ 10000.0

/* If a source asks for more room than this against its direct sound, the direct sound falls. */
#define LOUDEST_ROOM_ENERGY 16.0F

static void route_to_both_ears(routing *route, float gain) {
    route->ear_gains[0] = HALF_POWER_GAIN * gain;
    route->ear_gains[1] = HALF_POWER_GAIN * gain;
}

static void route_to_room(routing *route, const routing_rules *rules, const place *where) {
    bool is_dry = where->room_energy > 0 && where->room_energy < 2 * PLACE_DRY;
    if (!rules->has_room || is_dry)
        return;

    route->room_gain = route->hrtf_gain * route->hrtf_exponent;
    route->room_energy = MIN(where->room_energy, LOUDEST_ROOM_ENERGY);
    if (rules->room_replaces_hrtf)
        route->hrtf_gain = 0;
    else if (where->room_energy > LOUDEST_ROOM_ENERGY)
        route->hrtf_gain *= sqrtf(LOUDEST_ROOM_ENERGY / where->room_energy);
}

void routing_apply_distance(routing *route, float gain, float distance_m) {
    route->distance_gain = gain;
    route->hrtf_gain *= gain;
    route->pan_gain *= gain;
    route->ear_gains[0] *= gain;
    route->ear_gains[1] *= gain;
    if (distance_m > 1)
        route->air_gain = expf(-AIR_LOSS_NEPERS_PER_M * (distance_m - 1));
}

static void apply_inverse_law(routing *route, const place *where) {
    float distance_m = where->cartesian ? vec3_length(place_in_cube(where)) : where->position[2];
    if (distance_m > 1)
        routing_apply_distance(route, 1 / distance_m, distance_m);
}

/* Routes an object or a channel of a bed. */
static void route_by_position(routing *route, const routing_rules *rules, const viewpoint *view,
                              pinna_binaural_mode mode) {
    const place *where = &view->place;
    float blend = view->listener.blend;
    bool is_panned_bed = rules->pan_beds && where->kind == PINNA_SOURCE_BED;
    if (mode == PINNA_MODE_OFF || is_panned_bed) {
        route->pan_gain = 1;
    } else if (!rules->spectral_law) {
        route->hrtf_gain = blend;
        route->pan_gain = 1 - blend;
    } else if (blend > 0) {
        route->hrtf_gain = 1;
        route->hrtf_exponent = blend;
    } else {
        /* An HRTF to the power 0 is flat, so it needs no filter. */
        route_to_both_ears(route, 1);
    }

    route->mode = mode;
    if (route->hrtf_gain != 0)
        route->lobe_count = spread_lobes(where, route->lobes);
    route_to_room(route, rules, where);

    /* Only objects fade by this law: a bed's speakers are aligned in level wherever they are. */
    if (rules->distance == DISTANCE_LAW_INVERSE && where->kind == PINNA_SOURCE_OBJECT)
        apply_inverse_law(route, where);
}

routing routing_of(const routing_rules *rules, const viewpoint *view) {
    pinna_binaural_mode mode = rules->forced_mode;
    if (mode == PINNA_MODE_UNSET)
        mode = (pinna_binaural_mode)view->place.mode;

    routing route = {.hrtf_exponent = 1,
                     .air_gain = 1 - rules->treble_loss,
                     .distance_gain = 1,
                     .near_gains = {1, 1}};
    switch (view->place.kind) {
    case PINNA_SOURCE_OBJECT:
    case PINNA_SOURCE_BED: route_by_position(&route, rules, view, mode); break;
    case PINNA_SOURCE_LFE: route_to_both_ears(&route, rules->lfe_gain); break;
    case PINNA_SOURCE_RIGHT_EAR: route.ear_gains[1] = 1; break;
    case PLACE_HARMONIC:
        route.decoded_gain = mode == PINNA_MODE_OFF ? 0 : view->listener.blend;
        route.folded_gain = 1 - route.decoded_gain;
        break;
    case PLACE_MICROPHONE: break; /* the ring's spatialiser takes it by its kind */
    case PINNA_SOURCE_LEFT_EAR:
    default: route.ear_gains[0] = 1; break;
    }
    return route;
}

const lobe *routing_lobes(const routing *route, rotation head, lobe turned[SPREAD_LOBES]) {
    if (rotation_equal(head, ROTATION_NONE))
        return route->lobes;

    for (size_t i = 0; i < route->lobe_count; i++) {
        lobe *heard = &turned[i];
        *heard = route->lobes[i];
        heard->direction = rotation_heard_from(head, heard->direction);
        heard->side = rotation_heard_from(head, heard->side);
    }
    return turned;
}

float routing_air_weight(double frequency_hz) {
    double progress = (frequency_hz - AIR_LOSS_LOW_HZ) / (AIR_LOSS_HIGH_HZ - AIR_LOSS_LOW_HZ);
    return smoothstepf((float)progress);
}

float *routing_air_weights(arena *pool, const fft *plan, int rate_hz) {
    float *weights = ARENA_NEW(pool, float, plan->bins);
    if (!weights)
        return NULL;

    for (size_t slot = 0; slot < plan->bins; slot++)
        weights[slot] = routing_air_weight(fft_bin_hz(plan, plan->bin_of_slot[slot], rate_hz));
    return weights;
}
