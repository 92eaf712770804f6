/* The exact Euclidean distance transform, one axis at a time. Along a line, each node's squared
 * distance so far is the foot of a parabola, and the new ones are the lower envelope of those
 * (Felzenszwalb and Huttenlocher, 2012). */
#include "tools/simulate/scan/solid.h"

/* Part of the envelope. */
typedef struct parabola {
    float centre;
    float height;
    float start; /* it is the lowest from here on */
} parabola;

static float meeting_of(parabola earlier, parabola later) {
    float rise = later.height - earlier.height;
    return (rise / (later.centre - earlier.centre) + later.centre + earlier.centre) / 2;
}

static void transform_line(uint16_t *line, size_t count, size_t stride, parabola *envelope) {
    size_t parts = 0;
    for (size_t i = 0; i < count; i++) {
        if (line[i * stride] == UINT16_MAX)
            continue;

        parabola next = {.centre = (float)i, .height = line[i * stride], .start = -INFINITY};
        for (; parts > 0; parts--) {
            next.start = meeting_of(envelope[parts - 1], next);
            if (next.start > envelope[parts - 1].start)
                break;
        }
        envelope[parts] = next;
        parts++;
    }
    if (parts == 0)
        return;

    size_t part = 0;
    for (size_t i = 0; i < count; i++) {
        while (part + 1 < parts && envelope[part + 1].start < (float)i)
            part++;
        float offset = (float)i - envelope[part].centre;
        float squared = offset * offset + envelope[part].height;
        line[i * stride] = (uint16_t)MIN(squared, UINT16_MAX);
    }
}

/* Both ends of a crossed edge count as touching the mesh. */
static void mark_mesh(const solid *self, uint16_t *clearances) {
    size_t count = lattice_size(&self->nodes);
    for (size_t node = 0; node < count; node++)
        clearances[node] = UINT16_MAX;

    for (size_t node = 0; node < count; node++) {
        for (size_t axis = 0; axis < AXES; axis++) {
            if (solid_is_crossed(self, node, axis)) {
                clearances[node] = 0;
                clearances[node + lattice_stride(&self->nodes, axis)] = 0;
            }
        }
    }
}

bool solid_find_clearances(const solid *self, uint16_t *clearances) {
    const lattice *nodes = &self->nodes;
    arena scratch = {0};
    size_t longest = MAX(nodes->counts[AXIS_X], MAX(nodes->counts[AXIS_Y], nodes->counts[AXIS_Z]));
    parabola *envelope = ARENA_NEW(&scratch, parabola, longest);
    if (!envelope)
        return false;

    mark_mesh(self, clearances);
    for (size_t axis = 0; axis < AXES; axis++) {
        size_t stride = lattice_stride(nodes, axis);
        size_t slab = stride * nodes->counts[axis];
        for (size_t first = 0; first < lattice_size(nodes); first += slab)
            for (size_t line = 0; line < stride; line++)
                transform_line(clearances + first + line, nodes->counts[axis], stride, envelope);
    }

    arena_free(&scratch);
    return true;
}
