#include "render/vbap.h"

#include <string.h>

#include "base/numeric.h"

#define NEGLIGIBLE_POWER 1e-10F
enum { PROBES = 400, PATCH_POINTS = 24 };

static float nearest_cosine(const vbap *self, size_t count, vec3 direction) {
    float best = -1;
    for (size_t i = 0; i < count; i++)
        best = fmaxf(best, vec3_dot(self->points[i], direction));
    return best;
}

static void add_imaginary(vbap *self, vec3 direction) {
    float *shares = self->shares[self->count - self->speakers], sum = 0;
    for (size_t i = 0; i < self->speakers; i++)
        sum += shares[i] = powf(1 - vec3_dot(self->points[i], direction), -2);
    for (size_t i = 0; i < self->speakers; i++)
        shares[i] /= sum;
    self->points[self->count++] = direction;
}

bool vbap_init(vbap *self, arena *pool, const vec3 *directions, size_t count, diag *log) {
    static const vec3 axes[] = {{0, 0, 1}, {0, 0, -1}, {0, -1, 0},
                                {0, 1, 0}, {1, 0, 0},  {-1, 0, 0}};
    self->speakers = self->count = count;
    memcpy(self->points, directions, count * sizeof *directions);
    for (size_t i = 0; i < COUNT_OF(axes); i++)
        if (nearest_cosine(self, count, axes[i]) < (i < 2 ? 0.7F : 0.3F))
            add_imaginary(self, axes[i]);
    /* The hull must hold the listener, so no hemisphere may be left empty. */
    for (size_t i = 0; i < PROBES && self->count - count < VBAP_MOST_IMAGINARY; i++) {
        vec3 probe = direction_of(wrap_deg(137.50776F * (float)i),
                                  asinf(1 - (2 * (float)i + 1) / PROBES) / RADIANS_PER_DEGREE);
        if (nearest_cosine(self, self->count, probe) < 0.14F)
            add_imaginary(self, probe);
    }
    return mesh_build(&self->mesh, pool, self->points, self->count, log);
}

static void add_point(const vbap *self, vec3 direction, float power, float *powers) {
    mesh_mix mix = mesh_locate(&self->mesh, direction);
    const float *w = mix.weights;
    power /= w[0] * w[0] + w[1] * w[1] + w[2] * w[2];
    for (size_t k = 0; k < 3; k++) {
        float share = power * w[k] * w[k];
        if (mix.points[k] < self->speakers)
            powers[mix.points[k]] += share;
        else if (share > NEGLIGIBLE_POWER)
            for (size_t i = 0; i < self->speakers; i++)
                powers[i] += share * self->shares[mix.points[k] - self->speakers][i];
    }
}

/* Points on a spiral that fills an ellipse, or the whole sphere at 360 degrees; in mirrored pairs.
 */
static void add_patch(const vbap *self, const lobe *patch, float *powers) {
    vec3 up = vec3_cross(patch->side, patch->direction);
    for (size_t i = 0; i < PATCH_POINTS / 2; i++) {
        float reach = sqrtf(((float)i + 0.5F) / PATCH_POINTS * 2) * RADIANS_PER_DEGREE / 2,
              turn = 2.39996F * (float)i + 0.5F;
        float across = reach * patch->width_deg * cosf(turn),
              above = reach * patch->height_deg * sinf(turn);
        float angle = hypotf(across, above), scale = sinf(angle) / fmaxf(angle, 1e-9F);
        vec3 middle =
            vec3_add(vec3_scale(patch->direction, cosf(angle)), vec3_scale(up, above * scale));
        add_point(self, vec3_add(middle, vec3_scale(patch->side, across * scale)),
                  patch->power / PATCH_POINTS, powers);
        add_point(self, vec3_sub(middle, vec3_scale(patch->side, across * scale)),
                  patch->power / PATCH_POINTS, powers);
    }
}

void vbap_gains(const vbap *self, const lobe *lobes, size_t count, float *gains) {
    memset(gains, 0, self->speakers * sizeof *gains);
    for (const lobe *patch = lobes; patch < lobes + count; patch++) {
        if (patch->width_deg + patch->height_deg > 0.01F)
            add_patch(self, patch, gains);
        else
            add_point(self, patch->direction, patch->power, gains);
    }
    for (size_t i = 0; i < self->speakers; i++)
        gains[i] = gains[i] > NEGLIGIBLE_POWER ? sqrtf(gains[i]) : 0;
}
