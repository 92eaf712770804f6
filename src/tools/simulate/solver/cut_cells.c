/* The problem. A staircase of whole cells has half as much surface again as the skin, however fine
 * it is, and so slows the waves that creep round the head.
 *
 * The method is that of finite volumes (Bilbao, 2013). A cell that the skin cuts has a fraction V
 * of air, and each of its faces an open fraction S. Its gain is then that of open air over V. A
 * sliver would be unstable, so V is never taken as less than the mean of its six S.
 *
 * The skin is taken as flat within a cell, through the points where it crosses the cell's edges.
 * Two cells work out their common face from the same numbers, so no air is made or lost between
 * them. */
#include "tools/simulate/solver/cut_cells.h"

enum { CORNERS = 8 };

typedef struct cell_shape {
    int32_t openings[AXES][2]; /* of the low and the high face, up to WAVE_OPEN */
    float air;                 /* V */
} cell_shape;

static const cell_shape OPEN_CELL = {
    .openings = {{WAVE_OPEN, WAVE_OPEN}, {WAVE_OPEN, WAVE_OPEN}, {WAVE_OPEN, WAVE_OPEN}}, .air = 1};

/* Bit a of a corner's number says whether it is the higher one along axis a. */
static size_t corner_offset(const lattice *points, size_t corner) {
    return lattice_index(points, corner & 1, corner >> 1 & 1, corner >> 2);
}

static vec3 corner_place(size_t corner) {
    return (vec3){(float)(corner & 1), (float)(corner >> 1 & 1), (float)(corner >> 2)};
}

/* Gathers the points where the skin crosses a cell's edges. */
typedef struct cell_cutter {
    const solid *body;
    size_t nodes[CORNERS];
    vec3 crossings_sum;
    size_t crossing_count;
} cell_cutter;

static vec3 crossing_between(cell_cutter *self, size_t corner, size_t other) {
    size_t lower = MIN(corner, other);
    size_t axis = lowest_set_bit(corner ^ other);
    float along = solid_skin_along(self->body, self->nodes[lower], axis);

    vec3 place = vec3_add(corner_place(lower), step_along(axis, along));
    self->crossings_sum = vec3_add(self->crossings_sum, place);
    self->crossing_count++;
    return place;
}

/* The area of the polygon of a face's air, by the shoelace formula. */
static float opening_of(cell_cutter *self, size_t axis, size_t side) {
    size_t u_axis = (axis + 1) % AXES;
    size_t v_axis = (axis + 2) % AXES;
    size_t first = side << axis;
    size_t u_bit = (size_t)1 << u_axis;
    size_t v_bit = (size_t)1 << v_axis;
    const size_t round[] = {first, first | u_bit, first | u_bit | v_bit, first | v_bit, first};

    vec3 polygon[2 * 4];
    size_t count = 0;
    for (size_t i = 0; i < 4; i++) {
        bool is_air = solid_is_air(self->body, self->nodes[round[i]]);
        if (is_air) {
            polygon[count] = corner_place(round[i]);
            count++;
        }
        if (is_air != solid_is_air(self->body, self->nodes[round[i + 1]])) {
            polygon[count] = crossing_between(self, round[i], round[i + 1]);
            count++;
        }
    }

    float twice_area = 0;
    for (size_t i = 0; i < count; i++)
        twice_area += coordinate_of(vec3_cross(polygon[i], polygon[(i + 1) % count]), axis);
    return twice_area / 2;
}

static cell_shape cut_shape(cell_cutter *self) {
    float openings[AXES][2];
    for (size_t axis = 0; axis < AXES; axis++)
        for (size_t side = 0; side < 2; side++)
            openings[axis][side] = opening_of(self, axis, side);

    /* The air is a pyramid on each face's opening, with its apex on the skin. */
    vec3 apex = vec3_scale(self->crossings_sum, 1 / (float)self->crossing_count);
    cell_shape shape = {0};
    for (size_t axis = 0; axis < AXES; axis++) {
        float height = coordinate_of(apex, axis);
        shape.air += (openings[axis][0] * height + openings[axis][1] * (1 - height)) / 3;
        for (size_t side = 0; side < 2; side++)
            shape.openings[axis][side] = (int32_t)lroundf(openings[axis][side] * WAVE_OPEN);
    }
    return shape;
}

/* The solid's node at a cell's lowest corner. False if the cell lies outside the solid's. */
static bool find_node(const wave_plan *plan, const size_t cell[AXES], size_t *node) {
    size_t at[AXES];
    for (size_t axis = 0; axis < AXES; axis++) {
        at[axis] = cell[axis] - plan->solid_offsets[axis];
        if (cell[axis] < plan->solid_offsets[axis] || at[axis] + 1 >= plan->nodes.counts[axis])
            return false;
    }
    *node = lattice_index(&plan->nodes, at[AXIS_X], at[AXIS_Y], at[AXIS_Z]);
    return true;
}

static wave_block_kind kind_of_cell(const solid *body, size_t node) {
    size_t air_corners = 0;
    for (size_t corner = 0; corner < CORNERS; corner++)
        air_corners += solid_is_air(body, node + corner_offset(&body->nodes, corner));

    if (air_corners == 0)
        return WAVE_SOLID;
    return air_corners == CORNERS ? WAVE_AIR : WAVE_CUT;
}

static cell_shape shape_of(const solid *body, const wave_plan *plan, const size_t cell[AXES]) {
    size_t node = 0;
    wave_block_kind kind = find_node(plan, cell, &node) ? kind_of_cell(body, node) : WAVE_AIR;
    if (kind == WAVE_AIR)
        return OPEN_CELL;
    if (kind == WAVE_SOLID)
        return (cell_shape){0};

    cell_cutter cutter = {.body = body};
    for (size_t corner = 0; corner < CORNERS; corner++)
        cutter.nodes[corner] = node + corner_offset(&body->nodes, corner);
    return cut_shape(&cutter);
}

/* The V that the cell is given. It is 0 if the cell is shut. */
static float stable_volume(const cell_shape *shape) {
    int32_t open = 0;
    for (size_t axis = 0; axis < AXES; axis++)
        open += shape->openings[axis][0] + shape->openings[axis][1];
    return open > 0 ? fmaxf(shape->air, (float)open / (2 * AXES * WAVE_OPEN)) : 0;
}

static wave_block_kind kind_of_block(const solid *body, const wave_plan *plan,
                                     const size_t first[AXES]) {
    wave_block_kind common = WAVE_AIR;
    for (size_t lane = 0; lane < WAVE_BLOCK; lane++) {
        const size_t cell[AXES] = {first[AXIS_X] + lane, first[AXIS_Y], first[AXIS_Z]};
        size_t node = 0;
        wave_block_kind kind = find_node(plan, cell, &node) ? kind_of_cell(body, node) : WAVE_AIR;
        if (kind == WAVE_CUT || (lane > 0 && kind != common))
            return WAVE_CUT;
        common = kind;
    }
    return common;
}

static void fill_cut(wave_cut *cut, const solid *body, const wave_plan *plan,
                     const size_t first[AXES]) {
    for (size_t lane = 0; lane < WAVE_BLOCK; lane++) {
        const size_t cell[AXES] = {first[AXIS_X] + lane, first[AXIS_Y], first[AXIS_Z]};
        cell_shape shape = shape_of(body, plan, cell);
        for (size_t axis = 0; axis < AXES; axis++) {
            cut->low_openings[lane] |= shape.openings[axis][0] << axis * WAVE_OPENING_BITS;
            cut->high_openings[lane] |= shape.openings[axis][1] << axis * WAVE_OPENING_BITS;
        }

        float volume = stable_volume(&shape);
        cut->gains[lane] = volume > 0 ? WAVE_COURANT_SQUARED / (volume * WAVE_OPEN) : 0;
    }
}

static void find_first_cell(const wave_plan *plan, size_t block, size_t cell[AXES]) {
    size_t rest = block * WAVE_BLOCK;
    for (size_t axis = 0; axis < AXES; axis++) {
        cell[axis] = rest % plan->cells.counts[axis];
        rest /= plan->cells.counts[axis];
    }
}

bool cut_grid_build(cut_grid *self, const solid *body, const wave_plan *plan, arena *pool) {
    size_t blocks = lattice_size(&plan->cells) / WAVE_BLOCK;
    size_t row_blocks = plan->cells.counts[AXIS_X] / WAVE_BLOCK;
    *self = (cut_grid){.kinds = ARENA_NEW(pool, uint8_t, blocks),
                       .first_cuts = ARENA_NEW(pool, uint32_t, blocks / row_blocks)};
    if (pool->failed)
        return false;

    size_t cell[AXES];
    uint32_t cut_count = 0;
    for (size_t block = 0; block < blocks; block++) {
        if (block % row_blocks == 0)
            self->first_cuts[block / row_blocks] = cut_count;

        find_first_cell(plan, block, cell);
        wave_block_kind kind = kind_of_block(body, plan, cell);
        self->kinds[block] = (uint8_t)kind;
        if (kind == WAVE_CUT)
            cut_count++;
        if (kind != WAVE_SOLID)
            self->air_cells += WAVE_BLOCK;
    }

    self->cuts = ARENA_NEW(pool, wave_cut, cut_count);
    if (!self->cuts)
        return false;
    wave_cut *cut = self->cuts;
    for (size_t block = 0; block < blocks; block++) {
        if (self->kinds[block] == WAVE_CUT) {
            find_first_cell(plan, block, cell);
            fill_cut(cut, body, plan, cell);
            cut++;
        }
    }
    return true;
}

/* Each cell takes its weight in linear interpolation, times its volume. By reciprocity, a
 * microphone there would read the mean pressure of the air around the point. */
bool wave_source_at(wave_source *self, const solid *body, const wave_plan *plan, vec3 point_mm) {
    vec3 place = lattice_place_of(&plan->cells, point_mm);
    float total = 0;
    for (size_t corner = 0; corner < SOURCE_CELLS; corner++) {
        size_t cell[AXES];
        float weight = 1;
        for (size_t axis = 0; axis < AXES; axis++) {
            float coordinate = coordinate_of(place, axis);
            cell[axis] = (size_t)coordinate + (corner >> axis & 1);
            weight *= 1 - fabsf(coordinate - (float)cell[axis]);
        }

        cell_shape shape = shape_of(body, plan, cell);
        float volume = stable_volume(&shape);
        self->cells[corner] = lattice_index(&plan->cells, cell[AXIS_X], cell[AXIS_Y], cell[AXIS_Z]);
        self->gains[corner] = volume > 0 ? weight * WAVE_COURANT_SQUARED : 0;
        total += weight * volume;
    }
    if (total < 1e-3F)
        return false;

    for (size_t corner = 0; corner < SOURCE_CELLS; corner++)
        self->gains[corner] /= total;
    return true;
}
