/* The speakers stand in two rows on the floor of the cube, so height changes no point's gains:
 *
 *     L ---- C ---- R     Y = 1
 *     |             |
 *     Ls --------- Rs     Y = -1
 *
 * A point is panned at equal power between the rows, and within each row between its neighbours.
 *
 * An object with a size is a grid of points, weighted by a bell round its position. Their gains
 * are added in a p-norm, with the points on the walls counted apart from those inside, so that an
 * object on a wall stays there. Gains and weights are both products over the axes, so the sums are
 * taken one axis at a time. The constants are those of ITU-R BS.2127. */
#include "tools/check/surround/cube_panner.h"

#define LN_10 2.3025851F
#define LEAST_SUM 3.1622777e-7F /* -130 dB; a smaller sum counts as 0 */
#define LEAST_LOG_WEIGHT (-6.5F * LN_10)
#define LARGEST_REACH 2.8F
#define POINT_FADE_REACH 0.2F /* a smaller object is partly a point */
#define WALL_ZONE 0.4F

/* A speaker's sum over one axis of the grid, and the part of it that lies on the two walls. */
typedef struct axis_sum {
    float whole;
    float walls;
} axis_sum;

/* Of a speaker, for a point that is `distance` of the way to its neighbour. */
static float pair_gain(float distance) {
    return distance < 1 ? cosf(distance * PI_F / 2) : 0;
}

static surround_gains gains_across(float x) {
    return (surround_gains){.of = {[SURROUND_L] = pair_gain(1 + x),
                                   [SURROUND_R] = pair_gain(1 - x),
                                   [SURROUND_C] = pair_gain(fabsf(x)),
                                   [SURROUND_LS] = pair_gain((1 + x) / 2),
                                   [SURROUND_RS] = pair_gain((1 - x) / 2)}};
}

static surround_gains gains_along(float y) {
    float front = pair_gain((1 - y) / 2);
    float back = pair_gain((1 + y) / 2);
    return (surround_gains){.of = {[SURROUND_L] = front,
                                   [SURROUND_R] = front,
                                   [SURROUND_C] = front,
                                   [SURROUND_LS] = back,
                                   [SURROUND_RS] = back}};
}

static surround_gains point_gains(float x, float y) {
    surround_gains gains = gains_across(x);
    surround_gains along = gains_along(y);
    for (size_t i = 0; i < SURROUND_CHANNELS; i++)
        gains.of[i] *= along.of[i];
    return gains;
}

static float grid_position(size_t index) {
    return 2 * (float)index / (CUBE_GRID_POINTS - 1) - 1;
}

static float grid_height(size_t index) {
    return (float)index / (CUBE_HEIGHT_POINTS - 1);
}

void cube_panner_init(cube_panner *self) {
    *self = (cube_panner){.plain.exponent = 1};
    for (size_t index = 0; index < CUBE_GRID_POINTS; index++) {
        self->plain.across[index] = gains_across(grid_position(index));
        self->plain.along[index] = gains_along(grid_position(index));
    }
    for (size_t index = 0; index < CUBE_HEIGHT_POINTS; index++)
        self->log_tapers[index] = logf(cosf(grid_height(index) * PI_F * 3 / 7));
}

static surround_gains raised_to(surround_gains gains, float exponent) {
    for (size_t i = 0; i < SURROUND_CHANNELS; i++)
        if (gains.of[i] > 0)
            gains.of[i] = powf(gains.of[i], exponent);
    return gains;
}

static const cube_grid *grid_for(cube_panner *self, float exponent) {
    for (size_t i = 0; i < CUBE_KEPT_GRIDS; i++)
        if (self->raised[i].exponent == exponent)
            return &self->raised[i];

    cube_grid *grid = &self->raised[self->oldest];
    self->oldest = (self->oldest + 1) % CUBE_KEPT_GRIDS;
    grid->exponent = exponent;
    for (size_t index = 0; index < CUBE_GRID_POINTS; index++) {
        grid->across[index] = raised_to(self->plain.across[index], exponent);
        grid->along[index] = raised_to(self->plain.along[index], exponent);
    }
    return grid;
}

/* How far the bell of an object of this size reaches: at least from one point to the next. */
static float reach_of(float size, size_t points) {
    static const float sizes[] = {0, 0.2F, 0.5F, 0.75F, 1};
    static const float reaches[] = {0, 0.3F, 1, 1.8F, LARGEST_REACH};

    size_t upper = 1;
    while (upper + 1 < COUNT_OF(sizes) && size > sizes[upper])
        upper++;
    float progress = (size - sizes[upper - 1]) / (sizes[upper] - sizes[upper - 1]);
    return fmaxf(lerpf(reaches[upper - 1], reaches[upper], progress), 2 / (float)(points - 1));
}

static float log_weight(float offset, float width) {
    float scaled = 1.5F * offset / width;
    return MAX(-LN_10 * scaled * scaled * scaled * scaled, LEAST_LOG_WEIGHT);
}

static void sum_axis(const surround_gains *raised, float centre, float reach, float exponent,
                     axis_sum sums[SURROUND_CHANNELS]) {
    surround_gains whole = {0};
    surround_gains walls = {0};
    for (size_t index = 0; index < CUBE_GRID_POINTS; index++) {
        float logarithm = log_weight(grid_position(index) - centre, 2 * reach);
        if (logarithm <= LEAST_LOG_WEIGHT)
            continue;

        float weight = expf(exponent * logarithm);
        surround_add(&whole, &raised[index], weight);
        if (index == 0 || index == CUBE_GRID_POINTS - 1)
            surround_add(&walls, &raised[index], weight);
    }

    for (size_t i = 0; i < SURROUND_CHANNELS; i++)
        sums[i] =
            (axis_sum){.whole = whole.of[i] < LEAST_SUM ? 0 : whole.of[i], .walls = walls.of[i]};
}

/* From the floor to the ceiling. It is the same for every speaker. */
static axis_sum sum_height(const cube_panner *self, float centre, float reach, float exponent) {
    axis_sum sum = {0};
    for (size_t index = 0; index < CUBE_HEIGHT_POINTS; index++) {
        float logarithm = log_weight(grid_height(index) - centre, reach) + self->log_tapers[index];
        float term = expf(exponent * logarithm);
        sum.whole += term;
        if (index == 0 || index == CUBE_HEIGHT_POINTS - 1)
            sum.walls += term;
    }
    return sum;
}

/* One axis's factor in how much the points inside count. It falls to 0 on a wall. */
static float inside_factor(float reach, float to_wall) {
    float far = fmaxf(2 * reach, WALL_ZONE);
    if (to_wall >= far)
        return sqrtf(far * far * far / (WALL_ZONE * WALL_ZONE * 2 * reach));
    return sqrtf(to_wall * to_wall * to_wall / (WALL_ZONE * WALL_ZONE * 2));
}

static surround_gains spread_gains(cube_panner *self, vec3 centre, vec3 reach, float exponent) {
    const cube_grid *grid = grid_for(self, exponent);
    axis_sum across[SURROUND_CHANNELS];
    axis_sum along[SURROUND_CHANNELS];
    sum_axis(grid->across, centre.x, reach.x, exponent, across);
    sum_axis(grid->along, centre.y, reach.y, exponent, along);
    axis_sum height = sum_height(self, fmaxf(centre.z, 0), reach.z, exponent);

    surround_gains inside;
    for (size_t i = 0; i < SURROUND_CHANNELS; i++)
        inside.of[i] = across[i].whole * along[i].whole;
    inside = surround_normalised(inside);

    float to_wall = 1 - fmaxf(fabsf(centre.x), fabsf(centre.y));
    float inside_weight = inside_factor(reach.x, to_wall) * inside_factor(reach.y, to_wall);

    surround_gains gains;
    for (size_t i = 0; i < SURROUND_CHANNELS; i++) {
        float walls = across[i].walls * along[i].whole * height.whole +
                      across[i].whole * along[i].walls * height.whole +
                      across[i].whole * along[i].whole * height.walls;
        gains.of[i] = powf(walls + inside_weight * inside.of[i], 1 / exponent);
    }
    return surround_normalised(gains);
}

surround_gains cube_panner_gains(cube_panner *self, const place *where) {
    vec3 centre = place_in_cube(where);
    const float *size = where->extent;
    surround_gains point = point_gains(centre.x, centre.y);
    if (size[EXTENT_WIDTH] + size[EXTENT_DEPTH] + size[EXTENT_HEIGHT] == 0)
        return point;

    vec3 reach = {.x = reach_of(size[EXTENT_WIDTH], CUBE_GRID_POINTS),
                  .y = reach_of(size[EXTENT_DEPTH], CUBE_GRID_POINTS),
                  .z = reach_of(size[EXTENT_HEIGHT], CUBE_HEIGHT_POINTS)};
    float mean_reach = 0.75F * fmaxf(reach.x, reach.y) + 0.25F * fminf(reach.x, reach.y);
    float exponent = lerpf(6, 2, fmaxf(mean_reach - 0.5F, 0) / (LARGEST_REACH - 0.5F));
    surround_gains spread = spread_gains(self, centre, reach, exponent);
    if (mean_reach >= POINT_FADE_REACH)
        return spread;

    float progress = mean_reach / POINT_FADE_REACH;
    surround_gains gains = {0};
    surround_add(&gains, &point, pair_gain(progress));
    surround_add(&gains, &spread, pair_gain(1 - progress));
    return surround_normalised(gains);
}
