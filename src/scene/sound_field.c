#include "scene/sound_field.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "dsp/harmonics.h"

enum { MOST_HARMONICS = (LIMIT_AMBISONIC_ORDER + 1) * (LIMIT_AMBISONIC_ORDER + 1) };

float sound_field_gain_to_sn3d(normalisation from, size_t acn) {
    /* FuMa over SN3D, squared, by order and |degree|. */
    static const double fuma[4][4] = {
        {0.5}, {1, 1}, {1, 4.0 / 3, 4.0 / 3}, {1, 45.0 / 32, 9.0 / 5, 8.0 / 5}};
    int order = harmonics_order_of(acn), degree = (int)acn - order * order - order;
    if (from == NORMALISATION_FUMA && order <= 3)
        return (float)(1 / sqrt(fuma[order][MAX(degree, -degree)]));
    return from == NORMALISATION_N3D ? (float)(1 / sqrt(2 * order + 1)) : 1;
}

static bool add_speaker(scene *self, const field_channel *channels, size_t count, int order,
                        float area_share, cue shape, diag *log) {
    float harmonics[MOST_HARMONICS];
    feed feeds[MOST_HARMONICS];
    harmonics_at(direction_of(shape.place.position[0], shape.place.position[1]), order, harmonics);
    for (size_t i = 0; i < count; i++) {
        float weight = area_share * (float)(2 * harmonics_order_of(channels[i].acn) + 1);
        feeds[i] =
            (feed){channels[i].track, channels[i].gain * weight * harmonics[channels[i].acn]};
    }
    timeline line = timeline_constant(&self->pool, shape.place, shape.gain);
    if (line.count)
        line.cues[0] = shape;
    return scene_add_source(self, feeds, count, line, log);
}

/* The speakers stand on a Gauss-Legendre grid. It integrates the harmonics exactly, so sampling
 * the field there recreates it at the centre, and it is the same on the left as on the right. */
bool sound_field_add(scene *self, const field_channel *channels, size_t count, cue shape,
                     diag *log) {
    if (count > MOST_HARMONICS)
        return FAIL_INPUT(log, "a sound field has %zu channels; the limit is %d", count,
                          MOST_HARMONICS);
    int order = 1;
    for (size_t i = 0; i < count; i++)
        order = MAX(order, harmonics_order_of(channels[i].acn));
    shape.place.room_energy = PLACE_DRY; /* a sound field brings its own room */
    int rings = order + 1, columns = 2 * rings;
    for (int ring = 0; ring < rings; ring++) {
        double weight = 0, height = gauss_legendre_node(rings, ring, &weight);
        for (int column = 0; column < columns; column++) {
            shape.place.position[0] = wrap_deg(360 * ((float)column + 0.5F) / (float)columns);
            shape.place.position[1] = (float)asin(height) / RADIANS_PER_DEGREE;
            if (!add_speaker(self, channels, count, order, (float)(weight / 2 / columns), shape,
                             log))
                return false;
        }
    }
    return true;
}
