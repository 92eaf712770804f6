#include "dsp/harmonics.h"

#include "base/numeric.h"

_Static_assert((LIMIT_AMBISONIC_ORDER + 1) * (LIMIT_AMBISONIC_ORDER + 1) <= HARMONICS_MOST,
               "a row must hold every harmonic");

void harmonics_at(vec3 direction, int order, float *out) {
    /* cos(m azimuth) and sin(m azimuth), each times cos(elevation)^m and its normalisation. */
    float cosine = 1, sine = 0;
    for (int m = 0; m <= order; m++) {
        /* The recurrences of the Schmidt semi-normalised functions, which need no factorials. */
        float before = 0, value = 1, root = 0;
        for (int n = m; n <= order; n++) {
            out[n * n + n - m] = value * sine;
            out[n * n + n + m] = value * cosine;
            float next = (float)(2 * n + 1) * direction.z * value - root * before;
            root = sqrtf((float)((n + 1) * (n + 1) - m * m));
            before = value;
            value = next / root;
        }
        float scale = m ? sqrtf((float)(2 * m + 1) / (float)(2 * m + 2)) : 1;
        float turned = scale * (cosine * direction.y + sine * direction.x);
        sine = scale * (sine * direction.y - cosine * direction.x);
        cosine = turned;
    }
}

/* The Legendre polynomial P_n(x) and its derivative, for |x| < 1. */
static double legendre(int n, double x, double *slope) {
    double before = 0, value = 1;
    for (int k = 0; k < n; k++) {
        double next = ((2 * k + 1) * x * value - k * before) / (k + 1);
        before = value;
        value = next;
    }
    *slope = n * (x * value - before) / (x * x - 1);
    return value;
}

/* Node `index` of the `count`-point rule on -1 to 1, and its weight. */
static double gauss_legendre_node(int count, int index, double *weight) {
    double x = cos(PI * (index + 0.75) / (count + 0.5)), slope = 1;
    for (int step = 0; step < 8; step++) {
        double value = legendre(count, x, &slope);
        x -= value / slope;
    }
    *weight = 2 / ((1 - x * x) * slope * slope);
    return x;
}

bool harmonics_grid_init(harmonics_grid *grid, arena *pool, int order, int rings) {
    size_t columns = 2 * (size_t)rings, count = (size_t)rings * columns;
    *grid = (harmonics_grid){order, count, ARENA_NEW(pool, vec3, count),
                             ARENA_NEW(pool, float, count), ARENA_NEW(pool, const float *, count)};
    float *row = ARENA_NEW(pool, float, count *HARMONICS_MOST);
    double weight = 0, height = 0;
    for (size_t i = 0; !pool->failed && i < count; i++, row += HARMONICS_MOST) {
        if (i % columns == 0)
            height = gauss_legendre_node(rings, (int)(i / columns), &weight);
        grid->directions[i] = direction_of(360 * ((float)(i % columns) + 0.5F) / (float)columns,
                                           (float)asin(height) / RADIANS_PER_DEGREE);
        grid->areas[i] = (float)(weight / 2 / (double)columns);
        grid->projectors[i] = row;
        harmonics_at(grid->directions[i], order, row);
        for (size_t acn = 0; acn < harmonics_count(order); acn++)
            row[acn] *= grid->areas[i] * (float)(2 * harmonics_order_of(acn) + 1);
    }
    return !pool->failed;
}

/* Each row is the series of one harmonic, taken at the directions as the head hears them. */
void harmonics_rotation(const harmonics_grid *grid, const kernels *cpu, rotation head,
                        float *matrix, float *work) {
    enum { MOST_POINTS = 2 * HARMONICS_MOST };
    const float *columns[MOST_POINTS];
    /* A point and its opposite add the same, and the first half of the grid has one of each. */
    size_t half = grid->count / 2;
    for (size_t point = 0; point < half; point++) {
        float heard[HARMONICS_MOST] = {0};
        harmonics_at(rotation_heard_from(head, grid->directions[point]), grid->order, heard);
        for (size_t acn = 0; acn < harmonics_count(grid->order); acn++)
            work[acn * half + point] = 2 * heard[acn];
    }
    for (size_t n = 0; n <= (size_t)grid->order; n++) {
        size_t first = n * n / KERNEL_WIDEST * KERNEL_WIDEST, end = (n + 1) * (n + 1);
        for (size_t point = 0; point < half; point++)
            columns[point] = grid->projectors[point] + first;
        for (size_t acn = n * n; acn < end; acn++)
            cpu->mix(matrix + acn * HARMONICS_MOST + first, columns, work + acn * half, half,
                     round_up_to(end - first, KERNEL_WIDEST));
    }
}
