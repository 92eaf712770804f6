/* The problem. The grid is far larger than any cache, and a step does little with each cell. Taken
 * one at a time, the steps would wait for memory.
 *
 * The method is blocking in time. A pass takes each row through several steps while it is in the
 * cache. The rows are dealt into strips along y. A row needs its neighbours' last step, so half of
 * the strips narrow with each step, and the others then widen into the gaps:
 *
 *     step 3     b b b b b a a b b b b b b b b a a b b b b b       a: the first strips
 *     step 2     b b b b a a a a b b b b b b a a a a b b b b       b: the second
 *     step 1     b b b a a a a a a b b b b a a a a a a b b b
 *     step 0     b b a a a a a a a a b b a a a a a a a a b b   -> y
 *
 * Strips of one kind never need each other, so threads share them out. A strip is swept along z,
 * with each step one plane behind the step before. Every cell gets the same arithmetic in any
 * order.
 *
 * The absorbing layer is a perfectly matched one, by recursive convolution (Pasalic and McGarry,
 * 2010). It absorbs the bass and the near field too, so it can lie within a few cells of the nose.
 */
#include "tools/simulate/solver/field.h"

#include <stdlib.h>

/* The layer's loss in one step, in nepers, grows to this with a power of the depth. */
#define DEEPEST_LOSS 1.5
#define LOSS_POWER 2.5

enum { NARROWEST_HALF_ROWS = 4 }; /* of a strip */

/* `inset_cells` is from the grid's side. */
static float decay_at(double inset_cells) {
    double depth = fmax(0, 1 - inset_cells / LAYER_CELLS);
    return (float)exp(-DEEPEST_LOSS * pow(depth, LOSS_POWER));
}

/* For the cell at `place` in a line of `count`. */
static void set_decays(wave_stagger *decays, size_t lane, size_t place, size_t count) {
    double low = (double)place;
    double cells = (double)count;
    decays->low[lane] = decay_at(fmin(low, cells - low));
    decays->centre[lane] = decay_at(fmin(low + 0.5, cells - low - 0.5));
    decays->high[lane] = decay_at(fmin(low + 1, cells - low - 1));
}

static void set_all_decays(wave_field *self) {
    for (size_t lane = 0; lane < WAVE_BLOCK; lane++) {
        for (size_t end = 0; end < 2; end++)
            set_decays(&self->row_decays[end], lane, end * WAVE_BLOCK + lane, 2 * WAVE_BLOCK);
        for (size_t place = 0; place < 2 * LAYER_CELLS; place++)
            set_decays(&self->side_decays[place], lane, place, 2 * LAYER_CELLS);
    }
}

/* The blocks that the layer across an axis acts on. */
static size_t layer_blocks(const wave_plan *plan, size_t axis) {
    size_t lines = lattice_size(&plan->cells) / plan->cells.counts[axis];
    return axis == AXIS_X ? 2 * lines : 2 * LAYER_CELLS * lines / WAVE_BLOCK;
}

double wave_field_bytes(const wave_plan *plan) {
    double bytes = 2 * sizeof(float) * (double)lattice_size(&plan->cells);
    for (size_t axis = 0; axis < AXES; axis++)
        bytes += sizeof(wave_stagger) * (double)layer_blocks(plan, axis);
    return EARS * bytes;
}

bool wave_field_init(wave_field *self, const wave_plan *plan, const cut_grid *head,
                     const wave_source sources[EARS], const kernels *cpu, arena *pool) {
    *self = (wave_field){.plan = plan, .head = head, .cpu = cpu};
    set_all_decays(self);

    for (size_t ear = 0; ear < EARS; ear++) {
        ear_field *field = &self->ears[ear];
        field->source = sources[ear];
        for (size_t parity = 0; parity < 2; parity++)
            field->pressures[parity] = ARENA_NEW(pool, float, lattice_size(&plan->cells));
        for (size_t axis = 0; axis < AXES; axis++)
            field->memories[axis] = ARENA_NEW(pool, wave_stagger, layer_blocks(plan, axis));
    }
    return !pool->failed;
}

/* The layer across y or z for a row at `place` along that axis, and at `across` along the other. */
static wave_absorber side_absorber(const wave_field *self, const ear_field *field, size_t axis,
                                   size_t place, size_t across) {
    const size_t *counts = self->plan->cells.counts;
    size_t far_start = counts[axis] - LAYER_CELLS;
    if (place >= LAYER_CELLS && place < far_start)
        return (wave_absorber){0};

    size_t slot = place < LAYER_CELLS ? place : place - far_start + LAYER_CELLS;
    size_t layer_row = across * 2 * LAYER_CELLS + slot;
    if (axis == AXIS_Z)
        layer_row = slot * counts[AXIS_Y] + across;
    return (wave_absorber){.decays = &self->side_decays[slot],
                           .memories =
                               field->memories[axis] + layer_row * (counts[AXIS_X] / WAVE_BLOCK)};
}

/* The rows of one plane that a strip takes through one step. */
typedef struct row_run {
    size_t step;
    size_t z;
    long first_y;
    long end_y;
} row_run;

/* Leaves out the outermost rows, which stay at 0, and those that the pulse cannot have reached,
 * since a step carries it one cell along one axis. */
static void trim_run(const lattice *cells, const wave_source *source, row_run *run) {
    size_t source_row = source->cells[0] / cells->counts[AXIS_X];
    long source_y = (long)(source_row % cells->counts[AXIS_Y]);
    long source_z = (long)(source_row / cells->counts[AXIS_Y]);
    long reach = (long)run->step + 2 - labs((long)run->z - source_z);

    run->first_y = MAX(run->first_y, MAX(source_y - reach, 1));
    run->end_y = MIN(run->end_y, MIN(source_y + reach + 1, (long)cells->counts[AXIS_Y] - 1));
}

static void add_pulse(const wave_field *self, const ear_field *field, const row_run *run) {
    const lattice *cells = &self->plan->cells;
    size_t first = lattice_index(cells, 0, (size_t)run->first_y, run->z);
    size_t end = lattice_index(cells, 0, (size_t)run->end_y, run->z);
    float *next = field->pressures[(run->step + 1) % 2];

    for (size_t i = 0; i < SOURCE_CELLS; i++) {
        size_t cell = field->source.cells[i];
        if (cell >= first && cell < end)
            next[cell] += field->source.gains[i] * (float)wave_plan_pulse(self->plan, run->step);
    }
}

/* The rows that a strip will first touch at its next plane. Each row that is stepped fetches one of
 * them, from each of the two pressures in turn, so that memory works while the steps do. */
typedef struct fetch_list {
    size_t next; /* twice the row's number, plus the parity */
    size_t end;
} fetch_list;

static fetch_list fetch_list_of(const lattice *cells, long first_y, size_t rows, size_t z) {
    size_t plane_rows = cells->counts[AXIS_Y];
    size_t plane_start = MIN(z, cells->counts[AXIS_Z] - 1) * plane_rows;
    size_t end_y = (size_t)(first_y + (long)rows);
    return (fetch_list){.next = 2 * (plane_start + (size_t)MAX(first_y, 0)),
                        .end = 2 * (plane_start + MIN(end_y, plane_rows))};
}

static const float *take_fetch(fetch_list *list, const ear_field *field, const wave_row *row) {
    if (list->next >= list->end)
        return row->now;
    size_t taken = list->next;
    list->next++;

    /* A row has two of these memories as well, one for each end. */
    prefetch(field->memories[AXIS_X] + taken, sizeof(wave_stagger));
    return field->pressures[taken % 2] + taken / 2 * row->row_stride;
}

static void step_run(const wave_field *self, const ear_field *field, row_run run,
                     fetch_list *fetches) {
    const lattice *cells = &self->plan->cells;
    trim_run(cells, &field->source, &run);
    if (run.first_y >= run.end_y)
        return;

    wave_row row = {
        .row_stride = lattice_stride(cells, AXIS_Y),
        .plane_stride = lattice_stride(cells, AXIS_Z),
        .blocks = cells->counts[AXIS_X] / WAVE_BLOCK,
        .along_x = {{.decays = &self->row_decays[0]}, {.decays = &self->row_decays[1]}}};
    for (size_t y = (size_t)run.first_y; y < (size_t)run.end_y; y++) {
        size_t index = run.z * cells->counts[AXIS_Y] + y;
        row.next = field->pressures[(run.step + 1) % 2] + index * row.row_stride;
        row.now = field->pressures[run.step % 2] + index * row.row_stride;
        row.ahead = take_fetch(fetches, field, &row);
        row.kinds = self->head->kinds + index * row.blocks;
        row.cuts = self->head->cuts + self->head->first_cuts[index];

        row.along_x[0].memories = field->memories[AXIS_X] + 2 * index;
        row.along_x[1].memories = row.along_x[0].memories + 1;
        row.along_y = side_absorber(self, field, AXIS_Y, y, run.z);
        row.along_z = side_absorber(self, field, AXIS_Z, run.z, y);
        self->cpu->wave_step(&row);
    }
    add_pulse(self, field, &run);
}

typedef struct strip_jobs {
    const wave_field *field;
    size_t period_rows; /* from one strip to the next of its kind */
    bool are_widening;
} strip_jobs;

static void sweep_strip(void *context, size_t job, size_t thread_index) {
    (void)thread_index;
    const strip_jobs *jobs = context;
    const wave_field *self = jobs->field;
    size_t pass_steps = self->plan->pass_steps;
    size_t last_z = self->plan->cells.counts[AXIS_Z] - 2;

    /* A widening strip is centred here, and a narrowing one lies between this and the next. */
    long seam = (long)(job / EARS * jobs->period_rows);
    long first_y = jobs->are_widening ? seam - (long)jobs->period_rows / 2 : seam;

    for (size_t front = 1; front < last_z + pass_steps; front++) {
        fetch_list fetches =
            fetch_list_of(&self->plan->cells, first_y, jobs->period_rows, front + 2);
        for (size_t lag = 0; lag < MIN(pass_steps, front); lag++) {
            long half_rows = (long)lag + NARROWEST_HALF_ROWS;
            row_run run = {.step = self->steps + lag,
                           .z = front - lag,
                           .first_y = seam - half_rows,
                           .end_y = seam + half_rows};
            if (!jobs->are_widening) {
                run.first_y = seam + half_rows;
                run.end_y = seam + (long)jobs->period_rows - half_rows;
            }
            if (run.z <= last_z)
                step_run(self, &self->ears[job % EARS], run, &fetches);
        }
    }
}

void wave_field_pass(wave_field *self, workers *team) {
    size_t pass_steps = self->plan->pass_steps;
    strip_jobs jobs = {.field = self,
                       .period_rows = 2 * (pass_steps + 2 * NARROWEST_HALF_ROWS - 1)};
    size_t seams = self->plan->cells.counts[AXIS_Y] / jobs.period_rows + 2;

    workers_run(team, sweep_strip, &jobs, EARS * (seams - 1));
    jobs.are_widening = true;
    workers_run(team, sweep_strip, &jobs, EARS * seams);
    self->steps += pass_steps;
}
