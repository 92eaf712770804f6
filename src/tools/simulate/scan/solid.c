/* The problem. A scan is a heap of triangles, with holes, an open neck, doubled and inner surfaces,
 * and no winding that can be trusted. So counting crossings cannot tell its inside.
 *
 * The method. Some nodes are plainly in the air: the outermost. Others are plainly in the head, by
 * how many of the six directions along the axes are walled off by the mesh:
 *
 * - All six, in a space that is larger than any fold of an ear. That includes the gap between two
 *   surfaces, even if the outer one has holes.
 * - Five, with more room around it than a concha has. That is the way down an open neck.
 *
 * flood.c settles the rest. A sheet that has air on both sides, such as a pinna whose back the
 * scanner never saw, is then given the thickness of two cells. Last, only the largest piece is
 * kept. */
#include "tools/simulate/scan/solid.h"

#define LARGEST_FOLD_MM3 20000.0F
#define WIDEST_HOLLOW_MM 15.0F    /* its radius */
#define SMALLEST_PIECE_MM3 100.0F /* a smaller one is a crumb of the lattice's own making */

/* Keeps the nodes off the round coordinates at which made-up surfaces lie. */
#define NODE_OFFSET_CELLS 0.0137F

enum { ALL_WALLS = (1 << 2 * AXES) - 1 };

lattice solid_lattice(bounds within_mm, float cell_mm) {
    lattice nodes = {.cell_mm = cell_mm};
    for (size_t axis = 0; axis < AXES; axis++) {
        float first = floorf(coordinate_of(within_mm.low, axis) / cell_mm) - 1;
        float last = ceilf(coordinate_of(within_mm.high, axis) / cell_mm) + 1;
        nodes.counts[axis] = (size_t)(last - first) + 1;

        vec3 offset_mm = step_along(axis, (first + NODE_OFFSET_CELLS) * cell_mm);
        nodes.first_mm = vec3_add(nodes.first_mm, offset_mm);
    }
    return nodes;
}

static void mark_outermost(solid *self) {
    const size_t *counts = self->nodes.counts;
    for (size_t z = 0; z < counts[AXIS_Z]; z++) {
        for (size_t y = 0; y < counts[AXIS_Y]; y++) {
            bool is_whole_row =
                z == 0 || y == 0 || z == counts[AXIS_Z] - 1 || y == counts[AXIS_Y] - 1;
            size_t step = is_whole_row ? 1 : counts[AXIS_X] - 1;
            for (size_t x = 0; x < counts[AXIS_X]; x += step)
                self->states[lattice_index(&self->nodes, x, y, z)] = NODE_AIR;
        }
    }
}

/* Gives each inner node a bit for each direction in which the mesh lies. */
static void find_walls(const solid *self, uint8_t *walls) {
    size_t count = lattice_size(&self->nodes);
    for (size_t axis = 0; axis < AXES; axis++) {
        size_t stride = lattice_stride(&self->nodes, axis);
        uint8_t below = (uint8_t)(1U << 2 * axis);
        uint8_t above = (uint8_t)(2U << 2 * axis);

        for (size_t node = 0; node < count; node++) {
            if (solid_is_air(self, node))
                continue;
            if ((walls[node - stride] & below) || solid_is_crossed(self, node - stride, axis))
                walls[node] |= below;
        }
        for (size_t node = count - 1; node > 0; node--) {
            if (solid_is_air(self, node))
                continue;
            if ((walls[node + stride] & above) || solid_is_crossed(self, node, axis))
                walls[node] |= above;
        }
    }
}

typedef enum walls_rule { STOPS_AT_MESH, PASSES_MESH } walls_rule;

/* Gives a new state to `start` and to all that is joined to it and has its state. Lists those nodes
 * in `members`, and returns their count. */
static size_t gather(solid *self, size_t start, node_state new_state, walls_rule rule,
                     uint32_t *members) {
    uint8_t *states = self->states;
    uint8_t old_state = states[start];
    states[start] = (uint8_t)new_state;
    members[0] = (uint32_t)start;

    size_t count = 1;
    for (size_t i = 0; i < count; i++) {
        size_t node = members[i];
        for (size_t axis = 0; axis < AXES; axis++) {
            size_t stride = lattice_stride(&self->nodes, axis);
            const size_t neighbours[] = {node - stride, node + stride};
            for (size_t side = 0; side < 2; side++) {
                size_t other = neighbours[side];
                if (states[other] != old_state)
                    continue;
                if (rule == STOPS_AT_MESH && solid_is_crossed(self, MIN(node, other), axis))
                    continue;

                states[other] = (uint8_t)new_state;
                members[count] = (uint32_t)other;
                count++;
            }
        }
    }
    return count;
}

static float volume_mm3(const solid *self, size_t node_count) {
    float cell_mm = self->nodes.cell_mm;
    return (float)node_count * cell_mm * cell_mm * cell_mm;
}

static void mark_large_enclosures(solid *self, const uint8_t *walls, uint32_t *members) {
    size_t count = lattice_size(&self->nodes);
    for (size_t node = 0; node < count; node++)
        if (walls[node] == ALL_WALLS)
            self->states[node] = NODE_PENDING;

    for (size_t node = 0; node < count; node++) {
        if (self->states[node] != NODE_PENDING)
            continue;
        size_t size = gather(self, node, NODE_SOLID, STOPS_AT_MESH, members);
        if (volume_mm3(self, size) < LARGEST_FOLD_MM3)
            for (size_t i = 0; i < size; i++)
                self->states[members[i]] = NODE_UNKNOWN;
    }
}

static void mark_wide_shafts(solid *self, const uint8_t *walls, const uint16_t *clearances) {
    float least_cells = WIDEST_HOLLOW_MM / self->nodes.cell_mm;
    size_t count = lattice_size(&self->nodes);
    for (size_t node = 0; node < count; node++) {
        unsigned openings = ALL_WALLS ^ walls[node];
        bool has_one_at_most = (openings & (openings - 1)) == 0;
        if (has_one_at_most && (float)clearances[node] > least_cells * least_cells)
            self->states[node] = NODE_SOLID;
    }
}

/* A line that only grazes the skin crosses it twice, and one through a sheet once. A crossing at a
 * node itself may belong to the next edge. */
static bool is_crossed_once(edge_crossings edge) {
    return edge.first == edge.last && edge.first > 1 && edge.last < CROSSING_AT_END;
}

/* Makes the nodes on both sides of a sheet solid. The outermost, which have no walls, stay air. */
static void thicken_sheets(solid *self, const uint8_t *walls) {
    size_t count = lattice_size(&self->nodes);
    for (size_t node = 0; node < count; node++) {
        for (size_t axis = 0; axis < AXES; axis++) {
            if (!is_crossed_once(self->edges[AXES * node + axis]))
                continue;

            size_t next = node + lattice_stride(&self->nodes, axis);
            bool is_in_air = self->states[node] != NODE_SOLID && self->states[next] != NODE_SOLID;
            if (is_in_air && walls[node] != 0 && walls[next] != 0) {
                self->states[node] = NODE_PENDING;
                self->states[next] = NODE_PENDING;
            }
        }
    }

    for (size_t node = 0; node < count; node++)
        if (self->states[node] == NODE_PENDING)
            self->states[node] = NODE_SOLID;
}

static void keep_largest_piece(solid *self, uint32_t *members) {
    size_t count = lattice_size(&self->nodes);
    size_t pieces = 0;
    size_t largest_size = 0;
    size_t largest_start = 0;
    for (size_t node = 0; node < count; node++) {
        if (self->states[node] != NODE_SOLID)
            continue;
        size_t size = gather(self, node, NODE_PENDING, PASSES_MESH, members);
        if (volume_mm3(self, size) >= SMALLEST_PIECE_MM3)
            pieces++;
        if (size > largest_size) {
            largest_size = size;
            largest_start = node;
        }
    }

    if (largest_size > 0)
        gather(self, largest_start, NODE_SOLID, PASSES_MESH, members);
    for (size_t node = 0; node < count; node++)
        if (self->states[node] == NODE_PENDING)
            self->states[node] = NODE_AIR;
    self->loose_pieces = pieces > 0 ? pieces - 1 : 0;
}

static bool settle_nodes(solid *self, arena *scratch) {
    size_t count = lattice_size(&self->nodes);
    uint8_t *walls = ARENA_NEW(scratch, uint8_t, count);
    uint16_t *clearances = ARENA_NEW(scratch, uint16_t, count);
    uint32_t *links = ARENA_NEW(scratch, uint32_t, count);
    if (scratch->failed || !solid_find_clearances(self, clearances))
        return false;

    mark_outermost(self);
    find_walls(self, walls);
    mark_large_enclosures(self, walls, links);
    mark_wide_shafts(self, walls, clearances);
    if (!solid_flood(self, clearances, links))
        return false;

    thicken_sheets(self, walls);
    keep_largest_piece(self, links);
    return true;
}

bool solid_build(solid *self, const triangle_mesh *mesh, const head_frame *frame, lattice nodes) {
    /* The floods leap about the lattice, and huge pages spare them many a wait. */
    *self = (solid){.pool = {.packs = true}, .nodes = nodes};
    self->states = ARENA_NEW(&self->pool, uint8_t, lattice_size(&nodes));
    self->edges = ARENA_NEW(&self->pool, edge_crossings, AXES * lattice_size(&nodes));
    if (self->pool.failed)
        return false;
    solid_find_crossings(self, mesh, frame);
    solid_mend_cracks(self);

    arena scratch = {.packs = true};
    bool is_settled = settle_nodes(self, &scratch);
    arena_free(&scratch);
    return is_settled;
}
