/* pinna_hrtf_simulate(): an HRTF from a scan of the head.
 *
 *     formats/mesh/        the triangles
 *     scan/placement.h     the head among them: its units, axes and ears
 *     scan/solid.h         its inside and outside, whatever holes it has
 *     solver/solver.h      the sound round it
 *     report.c             what the user is told, with pictures.c */
#include "pinna/hrtf.h"

#include <stdlib.h>

#include "base/arguments.h"
#include "base/number.h"
#include "formats/output/output_file.h"
#include "formats/responses/sofa/write.h"
#include "platform/clock.h"
#include "platform/memory.h"
#include "tools/simulate/report.h"
#include "tools/simulate/scan/placement.h"

enum { RING_STEP_DEG = 5, MOST_DIRECTIONS = 2048, COARSEST_ADVISED_MM = 4, MESSAGE_BYTES = 512 };

typedef struct simulation {
    page_job job;
    const char *mesh_path;
    output_request output; /* it has no path if the scan is only looked at */

    triangle_mesh mesh;
    placed_head head;
    solver_task task;
    hrtf_set set;
} simulation;

/* False if the setting is not given. */
static bool take_point(const char *setting, vec3 *point) {
    double coordinates[AXES];
    if (!number_parse_list(setting, coordinates, AXES))
        return false;
    *point =
        (vec3){(float)coordinates[AXIS_X], (float)coordinates[AXIS_Y], (float)coordinates[AXIS_Z]};
    return true;
}

static bool take_landmarks(const pinna_settings *settings, landmarks *given, diag *log) {
    *given = (landmarks){0};
    given->has_ear[EAR_LEFT] = take_point(settings->left_ear, &given->ears[EAR_LEFT]);
    given->has_ear[EAR_RIGHT] = take_point(settings->right_ear, &given->ears[EAR_RIGHT]);
    given->has_nose = take_point(settings->nose, &given->nose);

    if (given->has_nose && !(given->has_ear[EAR_LEFT] && given->has_ear[EAR_RIGHT]))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "{nose} aligns a scan only together with {left-ear} and {right-ear}");
    return true;
}

/* The solver takes minutes, so an output that cannot be written is refused before it. */
static bool check_output(const output_request *output, diag *log) {
    log->file = output->path;
    if (!output_is_allowed(output, log))
        return false;

    file_status status;
    bool is_special = file_status_of_path(output->path, &status) == 0 &&
                      status.type != FILE_TYPE_REGULAR && status.type != FILE_TYPE_FOLDER;
    if (is_special)
        return true;

    output_file trial;
    bool is_writable = output_file_open(&trial, output, log);
    output_file_close(&trial);
    return is_writable;
}

static solver_task task_of(const simulation *self, double cell_mm) {
    lattice nodes = solid_lattice(self->head.bounds_mm, (float)cell_mm);
    return (solver_task){.mesh = &self->mesh,
                         .head = &self->head,
                         .plan = wave_plan_of(nodes),
                         .settings = self->job.settings};
}

static bool fits(const solver_task *task, double available_bytes) {
    return solver_can_number(task) && solver_bytes(task) <= available_bytes;
}

/* The finest that fits, in tenths of a millimetre. It is 0 if none does. */
static double finest_cell_mm(const simulation *self, double available_bytes) {
    for (int tenths = 1; tenths <= COARSEST_ADVISED_MM * 10; tenths++) {
        solver_task trial = task_of(self, tenths / 10.0);
        if (fits(&trial, available_bytes))
            return tenths / 10.0;
    }
    return 0;
}

/* To look at a scan takes little, so then a grid that will not fit is only a warning. */
static bool check_memory(simulation *self) {
    diag *log = &self->job.log;
    double available_bytes = memory_available_bytes();
    if (fits(&self->task, available_bytes))
        return true;

    double cell_mm = self->task.plan.cells.cell_mm;
    double needed_bytes = solver_bytes(&self->task);
    char cause[MESSAGE_BYTES];
    if (needed_bytes > available_bytes)
        text_format(cause, sizeof cause, "cells of %g mm need %s of memory, and %s is available",
                    cell_mm, memory_text_of(needed_bytes).text,
                    memory_text_of(available_bytes).text);
    else
        text_format(cause, sizeof cause, "cells of %g mm are more than can be numbered", cell_mm);

    char advice[MESSAGE_BYTES] = "";
    double fitting_mm = finest_cell_mm(self, available_bytes);
    if (fitting_mm > 0)
        dialect_format(log->dialect, advice, sizeof advice, "; {cell %g} would fit", fitting_mm);

    if (self->output.path)
        return FAIL(log, PINNA_ERROR_MEMORY, "%s%s", cause, advice);
    diag_warn(log, "%s%s", cause, advice);
    return true;
}

static void state_needs(const simulation *self) {
    const pinna_settings *settings = self->job.settings;
    if (!settings->on_note)
        return;

    const lattice *cells = &self->task.plan.cells;
    char note[MESSAGE_BYTES];
    text_format(note, sizeof note, "simulating %.1f million cells of %g mm, in %s of memory",
                (double)lattice_size(cells) / 1e6, cells->cell_mm,
                memory_text_of(solver_bytes(&self->task)).text);
    settings->on_note(settings->user, note);
}

/* The rings are smaller towards the poles, and need fewer points. */
static int azimuth_step_deg(int elevation_deg) {
    int height_deg = abs(elevation_deg);
    if (height_deg <= 45)
        return 5;
    if (height_deg <= 65)
        return 10;
    if (height_deg <= 75)
        return 15;
    return height_deg < 90 ? 30 : 360;
}

static bool make_empty_set(hrtf_set *set, diag *log) {
    if (!hrtf_set_init(set, SIMULATED_RATE_HZ, MOST_DIRECTIONS, SIMULATED_TAPS, log))
        return false;

    set->count = 0;
    for (int elevation_deg = -90; elevation_deg <= 90; elevation_deg += RING_STEP_DEG) {
        for (int azimuth_deg = 0; azimuth_deg < 360;
             azimuth_deg += azimuth_step_deg(elevation_deg)) {
            set->directions[set->count] = direction_of((float)azimuth_deg, (float)elevation_deg);
            set->count++;
        }
    }
    return true;
}

static bool save_set(simulation *self) {
    const wave_plan *plan = &self->task.plan;
    char history[MESSAGE_BYTES];
    text_format(history, sizeof history,
                "Simulated from a scan by finite differences, with cells of %g mm and rigid skin. "
                "Valid up to %.0f Hz. From there to %.0f Hz it is less exact, and above that it "
                "keeps its level and its delay.",
                plan->cells.cell_mm, plan->valid_hz, plan->top_hz);
    return sofa_write(&self->output, &self->set, NULL, history, &self->job.log);
}

static bool find_head(simulation *self) {
    const pinna_settings *settings = self->job.settings;
    diag *log = &self->job.log;
    landmarks given;
    if (!take_landmarks(settings, &given, log))
        return false;
    if (self->output.path && !check_output(&self->output, log))
        return false;

    if (!mesh_file_read(&self->mesh, self->mesh_path, &self->job.pool, log))
        return false;
    if (!head_place(&self->head, &self->mesh, &given, &self->job.pool, log))
        return false;

    self->task = task_of(self, settings->cell_mm);
    return check_memory(self);
}

static bool simulate(simulation *self) {
    diag *log = &self->job.log;
    double began_s = clock_now_s();
    if (!find_head(self))
        return false;

    simulation_result result = {
        .mesh_path = self->mesh_path, .task = &self->task, .output_path = self->output.path};
    if (self->output.path) {
        state_needs(self);
        if (!make_empty_set(&self->set, log))
            return false;
        if (!solver_run(&self->task, &self->set, &result.cells_per_s, log) || !save_set(self))
            return false;
        result.set = &self->set;
        result.elapsed_s = clock_now_s() - began_s;
    }
    return simulation_report(&result, &self->job.draft, log);
}

pinna_status pinna_hrtf_simulate(const char *mesh_path, const char *output_path,
                                 const pinna_settings *settings, pinna_report **report,
                                 pinna_error *error) {
    CLEAR_RESULT(report);
    if (!IS_GIVEN(mesh_path, error))
        return PINNA_ERROR_ARGUMENT;

    simulation self = {
        .mesh_path = mesh_path,
        .output = {
            .path = output_path, .content = CONTENT_SOFA, .inputs = &mesh_path, .input_count = 1}};
    if (page_job_begin(&self.job, settings, error) && !simulate(&self))
        (void)FAIL_UNEXPLAINED(&self.job.log);

    arena_free(&self.set.pool);
    return page_job_end(&self.job, report);
}
