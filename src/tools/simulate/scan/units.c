#include "tools/simulate/scan/units.h"

#include "base/numeric.h"

/* Less than a factor of ten apart, so that no radius suits two units. */
#define SMALLEST_RADIUS_MM 40.0
#define LARGEST_RADIUS_MM 160.0
#define FEWEST_LAYERS_IN_RANGE 0.4

/* Distances are tallied by their logarithm, from 2^-OCTAVES_BELOW_ONE up. */
enum {
    OCTAVES_BELOW_ONE = 24,
    OCTAVES = 56,
    BINS_PER_OCTAVE = 32,
    BINS = OCTAVES * BINS_PER_OCTAVE
};

static const length_unit UNITS[] = {{"mm", 1}, {"cm", 10}, {"m", 1000}};

/* Of a triangle with these unit vectors to its corners (Van Oosterom and Strackee, 1983). */
static double solid_angle_of(const vec3 towards[3]) {
    /* With the sides, rounding does not swamp the volume of a tiny triangle. */
    vec3 normal = vec3_cross(vec3_sub(towards[1], towards[0]), vec3_sub(towards[2], towards[0]));
    float cosines = vec3_dot(towards[0], towards[1]) + vec3_dot(towards[1], towards[2]) +
                    vec3_dot(towards[2], towards[0]);
    return 2 * atan2f(fabsf(vec3_dot(towards[0], normal)), 1 + cosines);
}

static void tally_triangle(const triangle_mesh *mesh, size_t index, vec3 point, double *angles) {
    vec3 towards[3];
    float distance = 0;
    for (size_t corner = 0; corner < 3; corner++) {
        vec3 offset = vec3_sub(mesh->vertices[mesh->triangles[index].corners[corner]], point);
        float length = vec3_length(offset);
        if (!isnormal(length))
            return;
        towards[corner] = vec3_scale(offset, 1 / length);
        distance += length / 3;
    }

    float bin = (log2f(distance) + OCTAVES_BELOW_ONE) * BINS_PER_OCTAVE;
    angles[(size_t)clampf(bin, 0, BINS - 1)] += solid_angle_of(towards);
}

static double radius_of_bin(size_t bin) {
    return exp2(((double)bin + 0.5) / BINS_PER_OCTAVE - OCTAVES_BELOW_ONE);
}

static const length_unit *likeliest_unit(const double angles[BINS]) {
    const length_unit *likeliest = NULL;
    double most = 4 * PI * FEWEST_LAYERS_IN_RANGE;
    for (size_t i = 0; i < COUNT_OF(UNITS); i++) {
        double in_range = 0;
        for (size_t bin = 0; bin < BINS; bin++) {
            double radius_mm = radius_of_bin(bin) * UNITS[i].millimetres;
            if (radius_mm >= SMALLEST_RADIUS_MM && radius_mm <= LARGEST_RADIUS_MM)
                in_range += angles[bin];
        }
        if (in_range > most) {
            most = in_range;
            likeliest = &UNITS[i];
        }
    }
    return likeliest;
}

surroundings surroundings_of(const triangle_mesh *mesh, vec3 point) {
    double angles[BINS] = {0};
    for (size_t i = 0; i < mesh->triangle_count; i++)
        tally_triangle(mesh, i, point, angles);

    double total = 0;
    for (size_t bin = 0; bin < BINS; bin++)
        total += angles[bin];

    size_t median = 0;
    double nearer = angles[0];
    while (nearer < total / 2 && median + 1 < BINS) {
        median++;
        nearer += angles[median];
    }
    return (surroundings){.layers = total / (4 * PI),
                          .radius = radius_of_bin(median),
                          .unit = likeliest_unit(angles)};
}
