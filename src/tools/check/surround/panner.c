#include "tools/check/surround/panner.h"

#include "scene/spread.h"

/* A bed's channel goes whole to the front or the surround speaker if its azimuth is in that one's
 * range. So heights fold down, and sides and rears join the surrounds at 0 dB. Wides, and channels
 * in the middle or overhead, lie between speakers and are panned. */
#define FRONT_DEG 30.0F
#define FRONT_END_DEG 50.0F
#define SURROUND_DEG 110.0F
#define SURROUND_START_DEG 80.0F
#define SURROUND_END_DEG 155.0F
#define OVERHEAD_DEG 70.0F

void surround_panner_init(surround_panner *self, const scene_needs *needs) {
    int field_order = 0;
    for (int order = 1; order <= LIMIT_AMBISONIC_ORDER; order++)
        if (needs->field_orders >> order & 1)
            field_order = order;

    cube_panner_init(&self->cube);
    sphere_panner_init(&self->sphere, field_order);
}

static surround_gains pan_bed(const surround_panner *self, const place *where) {
    polar speaker = place_polar(where);
    if (fabsf(speaker.elevation_deg) > OVERHEAD_DEG)
        return sphere_panner_point(&self->sphere, (vec3){0, 0, 1});

    float aside_deg = fabsf(speaker.azimuth_deg);
    if (aside_deg > FRONT_DEG && aside_deg <= FRONT_END_DEG)
        aside_deg = FRONT_DEG;
    else if (aside_deg >= SURROUND_START_DEG && aside_deg <= SURROUND_END_DEG)
        aside_deg = SURROUND_DEG;

    vec3 folded = direction_of(copysignf(aside_deg, speaker.azimuth_deg), 0);
    return sphere_panner_point(&self->sphere, folded);
}

static surround_gains pan_object(surround_panner *self, const place *where) {
    place parts[SPREAD_LOBES];
    float powers[SPREAD_LOBES];
    size_t count = spread_diverge(where, parts, powers);

    surround_gains gains = {0};
    for (size_t i = 0; i < count; i++) {
        if (where->cartesian)
            surround_add_power(&gains, cube_panner_gains(&self->cube, &parts[i]), powers[i]);
        else
            surround_add_power(&gains, sphere_panner_gains(&self->sphere, &parts[i]), powers[i]);
    }
    return gains;
}

surround_gains surround_pan(surround_panner *self, const place *where) {
    switch (where->kind) {
    case PINNA_SOURCE_OBJECT: return pan_object(self, where);
    case PINNA_SOURCE_BED: return pan_bed(self, where);
    case PINNA_SOURCE_LFE: return (surround_gains){.of[SURROUND_LFE] = 1};
    case PINNA_SOURCE_LEFT_EAR: return (surround_gains){.of[SURROUND_L] = 1};
    case PINNA_SOURCE_RIGHT_EAR: return (surround_gains){.of[SURROUND_R] = 1};
    case PLACE_HARMONIC: return sphere_panner_harmonic(&self->sphere, where);
    default: return (surround_gains){0};
    }
}
