/* On a grid, the Kirchhoff-Helmholtz integral is a sum over the faces between the two shells:
 *
 *     p(far)  =  the sum of  p(inner cell) G(outer cell)  -  p(outer cell) G(inner cell)
 *
 * where G is the path from a cell to the far point. So each cell is a point source whose strength
 * is its neighbour's pressure. There are too many of those to keep. But G is smooth, so on each
 * side of the box it is a polynomial through its values at a few Chebyshev points, and a cell's
 * strength can be handed to those points with the weights of that interpolation. This holds however
 * rough the field itself is, as it is beside a pinna. */
#include "tools/simulate/solver/recorder.h"

/* A polynomial follows a wave with pi points to its length, and these few more. */
enum { SPARE_POINTS = 5 };

enum { INNER_SHELL, OUTER_SHELL };

/* A side of the box has the axes u and v. */
typedef struct recorder_scratch {
    float *cells;       /* [v][u, padded] */
    const float **rows; /* [v]: those of `cells` */
    float *line;        /* [u, padded] */
    float *points;      /* [point along u, padded] */
} recorder_scratch;

static size_t u_axis_of(size_t face) {
    return face / 2 == AXIS_X ? AXIS_Y : AXIS_X;
}

static size_t v_axis_of(size_t face) {
    return face / 2 == AXIS_Z ? AXIS_Y : AXIS_Z;
}

static size_t padded(size_t count) {
    return round_up_to(count, KERNEL_WIDEST);
}

static box_axis measure_axis(const wave_plan *plan, size_t axis) {
    size_t cell_count = plan->nodes.counts[axis] + 1;
    double length_m = (double)cell_count * plan->cells.cell_mm / 1000;
    double wavelengths = length_m * plan->top_hz / SPEED_OF_SOUND_M_S;
    return (box_axis){.first_cell = plan->solid_offsets[axis] - 1,
                      .cell_count = cell_count,
                      .point_count = round_up_to((size_t)(PI * wavelengths) + SPARE_POINTS, 2)};
}

static size_t face_source_count(const wave_plan *plan, size_t face) {
    return SHELLS * measure_axis(plan, u_axis_of(face)).point_count *
           measure_axis(plan, v_axis_of(face)).point_count;
}

size_t recorder_source_count(const wave_plan *plan) {
    size_t count = 0;
    for (size_t face = 0; face < BOX_FACES; face++)
        count += face_source_count(plan, face);
    return count;
}

static double point_angle(const box_axis *along, size_t point) {
    return PI * ((double)point + 0.5) / (double)along->point_count;
}

/* In cells from the grid's first. */
static double point_place(const box_axis *along, size_t point) {
    double fraction = (1 - cos(point_angle(along, point))) / 2;
    return (double)along->first_cell - 0.5 + fraction * (double)along->cell_count;
}

/* A term of the barycentric formula. At the point itself it swamps the others, as it should. */
static double barycentric_term(const box_axis *along, size_t point, size_t cell) {
    double gap = (double)(along->first_cell + cell) - point_place(along, point);
    double sign = point % 2 == 0 ? 1 : -1;
    return sign * sin(point_angle(along, point)) / (gap == 0 ? 1e-30 : gap);
}

static bool weigh_axis(box_axis *along, arena *pool) {
    size_t stride = padded(along->point_count);
    float *weights = ARENA_NEW(pool, float, along->point_count * along->cell_count);
    float *shares = ARENA_NEW(pool, float, along->cell_count *stride);
    along->weights = weights;
    along->cell_shares = ARENA_NEW(pool, const float *, along->cell_count);
    if (pool->failed)
        return false;

    for (size_t cell = 0; cell < along->cell_count; cell++) {
        double total = 0;
        for (size_t point = 0; point < along->point_count; point++)
            total += barycentric_term(along, point, cell);

        for (size_t point = 0; point < along->point_count; point++) {
            float weight = (float)(barycentric_term(along, point, cell) / total);
            weights[point * along->cell_count + cell] = weight;
            shares[cell * stride + point] = weight;
        }
        along->cell_shares[cell] = shares + cell * stride;
    }
    return true;
}

/* Where a shell lies along the axis that a face is across. */
static size_t shell_cell(const recorder *self, size_t face, size_t shell) {
    const box_axis *across = &self->axes[face / 2];
    if (face % 2 == 0)
        return across->first_cell - shell;
    return across->first_cell + across->cell_count - 1 + shell;
}

/* The two shells' sources all but cancel in the bass, so they are summed side by side. */
static size_t source_index(const recorder *self, size_t face, size_t shell, size_t u, size_t v) {
    size_t point = v * self->axes[u_axis_of(face)].point_count + u;
    return self->first_sources[face] + point * SHELLS + shell;
}

static void place_sources(recorder *self, size_t face, size_t shell) {
    const lattice *cells = &self->plan->cells;
    const box_axis *along_u = &self->axes[u_axis_of(face)];
    const box_axis *along_v = &self->axes[v_axis_of(face)];

    for (size_t v = 0; v < along_v->point_count; v++) {
        for (size_t u = 0; u < along_u->point_count; u++) {
            vec3 place = step_along(face / 2, (float)shell_cell(self, face, shell));
            place = vec3_add(place, step_along(u_axis_of(face), (float)point_place(along_u, u)));
            place = vec3_add(place, step_along(v_axis_of(face), (float)point_place(along_v, v)));
            self->sources_mm[source_index(self, face, shell, u, v)] =
                vec3_add(cells->first_mm, vec3_scale(place, cells->cell_mm));
        }
    }
}

static bool make_scratch(recorder *self, size_t threads, arena *pool) {
    size_t longest = 0;
    for (size_t axis = 0; axis < AXES; axis++)
        longest =
            MAX(longest, padded(MAX(self->axes[axis].cell_count, self->axes[axis].point_count)));

    self->scratch = ARENA_NEW(pool, recorder_scratch, threads);
    for (size_t i = 0; i < threads && !pool->failed; i++)
        self->scratch[i] =
            (recorder_scratch){.cells = arena_alloc(pool, longest * longest, sizeof(float)),
                               .rows = ARENA_NEW(pool, const float *, longest),
                               .line = ARENA_NEW(pool, float, longest),
                               .points = ARENA_NEW(pool, float, longest)};
    return !pool->failed;
}

bool recorder_init(recorder *self, const wave_plan *plan, size_t threads, arena *pool) {
    *self = (recorder){.plan = plan};
    for (size_t axis = 0; axis < AXES; axis++) {
        self->axes[axis] = measure_axis(plan, axis);
        if (!weigh_axis(&self->axes[axis], pool))
            return false;
    }
    for (size_t face = 0; face < BOX_FACES; face++) {
        self->first_sources[face] = self->source_count;
        self->source_count += face_source_count(plan, face);
    }

    self->sources_mm = ARENA_NEW(pool, vec3, self->source_count);
    self->signals = arena_alloc(pool, self->source_count * EARS * plan->passes, sizeof(float));
    if (pool->failed)
        return false;
    for (size_t face = 0; face < BOX_FACES; face++)
        for (size_t shell = 0; shell < SHELLS; shell++)
            place_sources(self, face, shell);
    return make_scratch(self, threads, pool);
}

/* Copies one side of a shell into the scratch's rows. */
static void gather_side(const recorder *self, const float *pressures, size_t face, size_t shell,
                        recorder_scratch *scratch) {
    const lattice *cells = &self->plan->cells;
    const box_axis *along_u = &self->axes[u_axis_of(face)];
    const box_axis *along_v = &self->axes[v_axis_of(face)];
    size_t u_stride = lattice_stride(cells, u_axis_of(face));
    size_t v_stride = lattice_stride(cells, v_axis_of(face));
    const float *corner = pressures +
                          shell_cell(self, face, shell) * lattice_stride(cells, face / 2) +
                          along_u->first_cell * u_stride + along_v->first_cell * v_stride;

    for (size_t v = 0; v < along_v->cell_count; v++) {
        float *row = scratch->cells + v * padded(along_u->cell_count);
        for (size_t u = 0; u < along_u->cell_count; u++)
            row[u] = corner[v * v_stride + u * u_stride];
        scratch->rows[v] = row;
    }
}

typedef struct recording_jobs {
    recorder *self;
    const wave_field *field;
} recording_jobs;

static void record_side(void *context, size_t job, size_t thread_index) {
    const recording_jobs *jobs = context;
    recorder *self = jobs->self;
    const kernels *cpu = jobs->field->cpu;
    recorder_scratch *scratch = &self->scratch[thread_index];
    size_t face = job / EARS;
    size_t ear = job % EARS;
    size_t pass = jobs->field->steps / self->plan->pass_steps - 1;
    const box_axis *along_u = &self->axes[u_axis_of(face)];
    const box_axis *along_v = &self->axes[v_axis_of(face)];

    for (size_t shell = 0; shell < SHELLS; shell++) {
        size_t other_shell = SHELLS - 1 - shell;
        float sign = shell == OUTER_SHELL ? 1 : -1;
        gather_side(self, wave_field_pressures(jobs->field, ear), face, other_shell, scratch);

        for (size_t v = 0; v < along_v->point_count; v++) {
            cpu->mix(scratch->line, scratch->rows, along_v->weights + v * along_v->cell_count,
                     along_v->cell_count, padded(along_u->cell_count));
            cpu->mix(scratch->points, along_u->cell_shares, scratch->line, along_u->cell_count,
                     padded(along_u->point_count));

            for (size_t u = 0; u < along_u->point_count; u++) {
                size_t signal = source_index(self, face, shell, u, v) * EARS + ear;
                self->signals[signal * self->plan->passes + pass] = sign * scratch->points[u];
            }
        }
    }
}

void recorder_take(recorder *self, const wave_field *field, workers *team) {
    recording_jobs jobs = {.self = self, .field = field};
    workers_run(team, record_side, &jobs, BOX_FACES * EARS);
}
