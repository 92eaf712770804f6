#include "tools/simulate/solver/solver.h"

#include "platform/clock.h"
#include "tools/simulate/scan/anatomy.h"
#include "tools/simulate/solver/far_field.h"

/* About half as many blocks are cut as there are edges that the skin crosses. */
#define CUT_BLOCKS_PER_SKIN_POINT 0.5

/* The set, the coarse skin, the ends of huge pages and the program itself. */
#define SUNDRY_BYTES (34.0 * (1 << 20))

/* Any point of the skin lies within this of an edge that it crosses. */
#define ON_SKIN_CELLS 0.75F

typedef struct solver {
    const solver_task *task;
    const kernels *cpu;
    workers *team;
    diag *log;

    arena grid_pool; /* freed once the field has been recorded */
    cut_grid head;
    wave_source sources[EARS];

    arena recording_pool;
    recorder recording;
} solver;

bool solver_can_number(const solver_task *task) {
    const size_t *counts = task->plan.cells.counts;
    double cells = (double)counts[AXIS_X] * (double)counts[AXIS_Y] * (double)counts[AXIS_Z];
    return cells < UINT32_MAX && cells * SOLID_PEAK_NODE_BYTES < (double)SIZE_MAX;
}

double solver_bytes(const solver_task *task) {
    const wave_plan *plan = &task->plan;
    double fineness = ANATOMY_CELL_MM / plan->cells.cell_mm;
    double skin_points = (double)task->head->surface.count * fineness * fineness;
    double cuts = CUT_BLOCKS_PER_SKIN_POINT * skin_points * sizeof(wave_cut);
    double signals = (double)(recorder_source_count(plan) * EARS * plan->passes * sizeof(float));

    double shaping = SOLID_PEAK_NODE_BYTES * (double)lattice_size(&plan->nodes);
    double stepping = wave_field_bytes(plan) + cuts + signals;
    double summing = far_field_bytes(plan) + signals;
    size_t mesh_bytes = task->mesh->vertex_count * sizeof(vec3) +
                        task->mesh->triangle_count * sizeof(mesh_triangle);
    return fmax(shaping, fmax(stepping, summing)) + (double)mesh_bytes + SUNDRY_BYTES;
}

static bool go_on(const solver *self, size_t passes) {
    return settings_go_on(self->task->settings, (double)passes, (double)self->task->plan.passes,
                          self->log);
}

/* An ear that lies off this grid's skin, as a given one may, is moved onto it. */
static bool place_sources(solver *self, solid *body) {
    skin surface;
    if (!solid_take_skin(body, &body->pool, &surface))
        return FAIL_MEMORY(self->log);
    if (surface.count == 0)
        return FAIL_INPUT(self->log, "nothing of it is left on this grid; give a smaller {cell}");

    const wave_plan *plan = &self->task->plan;
    for (size_t ear = 0; ear < EARS; ear++) {
        vec3 ear_mm = self->task->head->ears_mm[ear];
        vec3 nearest_mm = skin_nearest(&surface, ear_mm);
        bool is_on_skin =
            distance_between(ear_mm, nearest_mm) < ON_SKIN_CELLS * plan->cells.cell_mm;
        if (is_on_skin && wave_source_at(&self->sources[ear], body, plan, ear_mm))
            continue;
        if (!wave_source_at(&self->sources[ear], body, plan, nearest_mm))
            return FAIL_INPUT(self->log,
                              "its %s ear is shut in on this grid; give a smaller {cell}",
                              ear_name(ear));
    }
    return true;
}

static bool shape_head(solver *self, solid *body) {
    const solver_task *task = self->task;
    if (!solid_build(body, task->mesh, &task->head->frame, task->plan.nodes))
        return FAIL_MEMORY(self->log);
    if (!go_on(self, 0) || !place_sources(self, body))
        return false;
    if (!cut_grid_build(&self->head, body, &task->plan, &self->grid_pool))
        return FAIL_MEMORY(self->log);
    return true;
}

static bool march(solver *self, double *cells_per_s) {
    const wave_plan *plan = &self->task->plan;
    wave_field field;
    if (!wave_field_init(&field, plan, &self->head, self->sources, self->cpu, &self->grid_pool))
        return FAIL_MEMORY(self->log);
    if (!recorder_init(&self->recording, plan, workers_count(self->team), &self->recording_pool))
        return FAIL_MEMORY(self->log);

    double began_s = clock_now_s();
    for (size_t pass = 0; pass < plan->passes; pass++) {
        if (!go_on(self, pass))
            return false;
        wave_field_pass(&field, self->team);
        recorder_take(&self->recording, &field, self->team);
    }

    double cell_steps = (double)EARS * (double)self->head.air_cells * (double)field.steps;
    *cells_per_s = cell_steps / (clock_now_s() - began_s);
    return go_on(self, plan->passes);
}

static bool run_stages(solver *self, hrtf_set *set, double *cells_per_s) {
    solid body = {0};
    bool is_shaped = shape_head(self, &body);
    arena_free(&body.pool);
    if (!is_shaped || !march(self, cells_per_s))
        return false;

    arena_free(&self->grid_pool);
    if (!far_field_fill(set, &self->recording, self->cpu, self->team))
        return FAIL_MEMORY(self->log);
    if (!isfinite(self->cpu->peak(set->responses, set->count * EARS * set->taps)))
        return FAIL_UNEXPLAINED(self->log);
    return go_on(self, self->task->plan.passes);
}

bool solver_run(const solver_task *task, hrtf_set *set, double *cells_per_s, diag *log) {
    solver self = {.task = task,
                   .cpu = kernels_find(task->settings->simd),
                   .team = workers_create((size_t)task->settings->threads),
                   .log = log,
                   .grid_pool = {.packs = true},
                   .recording_pool = {.packs = true}};
    if (!self.team)
        return FAIL_MEMORY(log);

    bool is_solved = go_on(&self, 0) && run_stages(&self, set, cells_per_s);
    arena_free(&self.grid_pool);
    arena_free(&self.recording_pool);
    workers_destroy(self.team);
    return is_solved;
}
