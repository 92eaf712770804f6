/* Mends the cracks and pinholes through which a line of the lattice has slipped. The floods would
 * close them too, but a pinna is only two or three nodes thick, and each leak would deform it.
 *
 * A closed surface crosses the four edges of any square an even number of times. An edge is on four
 * squares, and all four turn odd if its crossing is missing. At the end of a crack, three do. So
 * such an edge gets a crossing, and a crack is closed from its ends. */
#include "tools/simulate/scan/solid.h"

enum { SQUARES = 4, FEWEST_ODD_SQUARES = 3, MOST_ROUNDS = 4 };

typedef struct lattice_edge {
    size_t node; /* its lower end */
    size_t axis;
} lattice_edge;

typedef struct mender {
    solid *body;
    size_t strides[AXES];
    size_t mended;
} mender;

static edge_crossings *crossings_of(const mender *self, lattice_edge edge) {
    return &self->body->edges[AXES * edge.node + edge.axis];
}

static bool is_odd(const mender *self, lattice_edge edge) {
    const edge_crossings *crossings = crossings_of(self, edge);
    return crossings->first != 0 && crossings->first == crossings->last;
}

/* The other three edges of one of an edge's squares. The parallel one comes first. */
static void list_square(const mender *self, lattice_edge edge, size_t square,
                        lattice_edge others[3]) {
    size_t across = (edge.axis + 1 + square / 2) % AXES;
    bool is_above = square % 2 == 0;
    size_t lowest = is_above ? edge.node : edge.node - self->strides[across];

    others[0] = (lattice_edge){is_above ? lowest + self->strides[across] : lowest, edge.axis};
    others[1] = (lattice_edge){lowest, across};
    others[2] = (lattice_edge){lowest + self->strides[edge.axis], across};
}

static bool is_odd_square(const mender *self, lattice_edge edge, const lattice_edge others[3]) {
    size_t count = is_odd(self, edge);
    for (size_t i = 0; i < 3; i++)
        count += is_odd(self, others[i]);
    return count % 2 == 1;
}

/* Whether its squares lie within the lattice. */
static bool is_inner(const mender *self, size_t node) {
    const size_t *counts = self->body->nodes.counts;
    for (size_t axis = 0; axis < AXES; axis++) {
        size_t place = node / self->strides[axis] % counts[axis];
        if (place == 0 || place == counts[axis] - 1)
            return false;
    }
    return true;
}

/* Its crossing goes where those of its parallel neighbours are. */
static void mend_if_missing(mender *self, lattice_edge edge) {
    if (crossings_of(self, edge)->first != 0 || !is_inner(self, edge.node))
        return;

    size_t odd_squares = 0;
    unsigned places = 0;
    unsigned place_count = 0;
    for (size_t square = 0; square < SQUARES; square++) {
        lattice_edge others[3];
        list_square(self, edge, square, others);
        odd_squares += is_odd_square(self, edge, others);
        if (is_odd(self, others[0])) {
            places += crossings_of(self, others[0])->first;
            place_count++;
        }
    }
    if (odd_squares < FEWEST_ODD_SQUARES)
        return;

    uint8_t place = (uint8_t)(place_count > 0 ? places / place_count : CROSSING_AT_END / 2);
    *crossings_of(self, edge) = (edge_crossings){.first = place, .last = place};
    self->mended++;
}

static void mend_beside(mender *self, lattice_edge edge) {
    for (size_t square = 0; square < SQUARES; square++) {
        lattice_edge others[3];
        list_square(self, edge, square, others);
        if (!is_odd_square(self, edge, others))
            continue;
        for (size_t i = 0; i < 3; i++)
            mend_if_missing(self, others[i]);
    }
}

void solid_mend_cracks(solid *self) {
    mender run = {.body = self};
    for (size_t axis = 0; axis < AXES; axis++)
        run.strides[axis] = lattice_stride(&self->nodes, axis);

    size_t count = lattice_size(&self->nodes);
    for (int round = 0; round < MOST_ROUNDS; round++) {
        run.mended = 0;
        for (size_t node = 0; node < count; node++) {
            for (size_t axis = 0; axis < AXES; axis++) {
                lattice_edge edge = {.node = node, .axis = axis};
                if (is_odd(&run, edge) && is_inner(&run, node))
                    mend_beside(&run, edge);
            }
        }
        if (run.mended == 0)
            return;
    }
}
