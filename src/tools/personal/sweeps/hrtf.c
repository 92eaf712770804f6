/* An HRTF set, from one take for each direction. take.c finds each take's responses, and
 * free_field.c takes the room and the equipment out. */
#include "base/numeric.h"
#include "formats/responses/sofa/write.h"
#include "tools/personal/sweeps/free_field.h"
#include "tools/personal/sweeps/kinds.h"
#include "tools/personal/sweeps/take.h"

#define LONGEST_WINDOW_S 0.008

/* The ears count as swapped if a source is this far to one side, as the sine of its lateral angle,
 * and the far ear leads by this much. */
#define CLEARLY_LATERAL 0.3F
#define SWAPPED_ITD_S 1e-4F

typedef enum take_column {
    COLUMN_AZIMUTH,
    COLUMN_ELEVATION,
    COLUMN_FILE,
    COLUMN_COUNT
} take_column;

typedef struct measurer {
    take_list *list;
    double *angles_deg; /* [takes][azimuth, elevation] */
    measured_takes takes;
    hrtf_set set;
} measurer;

static bool read_angles(measurer *self) {
    const csv_table *table = &self->list->table;
    diag *log = &self->list->job.log;
    self->angles_deg = ARENA_NEW(&self->list->job.pool, double, 2 * table->rows);
    if (!self->angles_deg)
        return FAIL_MEMORY(log);

    for (size_t take = 0; take < table->rows; take++) {
        const double *row = table->values + take * COLUMN_COUNT;
        vec3 direction;
        if (!csv_direction(row[COLUMN_AZIMUTH], row[COLUMN_ELEVATION], table->lines[take],
                           &direction, log))
            return false;
        self->angles_deg[2 * take] = row[COLUMN_AZIMUTH];
        self->angles_deg[2 * take + 1] = row[COLUMN_ELEVATION];
    }
    return true;
}

static bool read_table(measurer *self) {
    static const csv_column columns[COLUMN_COUNT] = {
        [COLUMN_AZIMUTH] = {.name = CSV_AZIMUTH, .units = CSV_ANGLES},
        [COLUMN_ELEVATION] = {.name = CSV_ELEVATION, .units = CSV_ANGLES, .need = CSV_OR_ZERO},
        [COLUMN_FILE] = {.name = CSV_FILE}};

    if (!take_list_read(self->list, columns, COLUMN_COUNT))
        return false;
    return read_angles(self);
}

/* With no reference, the sweep itself stands in: its response is a plain impulse. */
static bool read_reference(measurer *self, float *out) {
    diag *log = &self->list->job.log;
    const char *path = self->list->job.settings->reference;
    if (path[0] == '\0') {
        diag_warn(log,
                  "with no {reference}, the loudspeaker's and the microphones' colour stays in "
                  "the set; {hrtf-eq auto} takes most of it out");
        path = self->list->job.settings->sweep;
    }
    return take_read(&self->list->deconvolver, path, true, out, log);
}

static bool read_takes(measurer *self) {
    page_job *job = &self->list->job;
    if (!deconvolver_open(&self->list->deconvolver, job->settings->sweep, &job->pool, &job->log))
        return false;

    int rate_hz = self->list->deconvolver.sweep.rate_hz;
    size_t count = self->list->table.rows;
    size_t frames = take_frames(rate_hz);
    float *responses = ARENA_NEW(&job->pool, float, (count + 1) * 2 * frames);
    if (!responses)
        return FAIL_MEMORY(&job->log);
    self->takes = (measured_takes){
        .rate_hz = rate_hz, .count = count, .frames = frames, .responses = responses};

    if (!read_reference(self, responses + count * 2 * frames))
        return false;
    for (size_t take = 0; take < count; take++) {
        if (!settings_go_on(job->settings, (double)take, (double)count, &job->log))
            return false;
        float *pair = responses + take * 2 * frames;
        if (!take_read(&self->list->deconvolver, self->list->paths[take], false, pair, &job->log))
            return false;
    }
    return true;
}

/* `itd_s` is positive when the left ear leads. */
static void warn_if_swapped(measurer *self, size_t take, float itd_s) {
    const double *angles_deg = self->angles_deg + 2 * take;
    float leftward = -direction_of((float)angles_deg[0], (float)angles_deg[1]).x;
    bool is_on_left = leftward > 0;
    float far_ear_lead_s = is_on_left ? -itd_s : itd_s;

    if (fabsf(leftward) > CLEARLY_LATERAL && far_ear_lead_s > SWAPPED_ITD_S)
        take_list_warn_of_swap(self->list, take, is_on_left);
}

static void describe(measurer *self, double window_ms) {
    pinna_report *draft = &self->list->job.draft;
    report_set(draft, draft->figures, "output", report_string(self->list->output.path));
    report_set(draft, draft->figures, "directions", json_integer((json_int_t)self->takes.count));
    report_set(draft, draft->figures, "window_ms", report_real(window_ms, 2));
    page_paragraph(draft, PAGE_TERMINAL, "%s: %zu directions, each cut %.1f ms after its onset",
                   self->list->output.path, self->takes.count, window_ms);
}

static bool make_set(measurer *self) {
    page_job *job = &self->list->job;
    double window_s = job->settings->window_ms / 1000;
    if (window_s <= 0)
        window_s = free_field_window_s(&self->takes, LONGEST_WINDOW_S);

    float *itds_s = ARENA_NEW(&job->pool, float, self->takes.count);
    if (!itds_s)
        return FAIL_MEMORY(&job->log);
    if (!free_field_make_set(&self->set, itds_s, &self->takes, window_s, &job->log))
        return false;

    for (size_t take = 0; take < self->takes.count; take++)
        warn_if_swapped(self, take, itds_s[take]);
    describe(self, 1000 * window_s);
    return true;
}

static bool measure(measurer *self) {
    if (!read_table(self))
        return false;
    if (!read_takes(self))
        return false;
    if (!make_set(self))
        return false;
    return sofa_write(&self->list->output, &self->set, self->angles_deg, TAKE_LIST_HISTORY,
                      &self->list->job.log);
}

bool sweeps_make_hrtf(take_list *list) {
    measurer self = {.list = list};
    bool is_made = measure(&self);
    arena_free(&self.set.pool);
    return is_made;
}
