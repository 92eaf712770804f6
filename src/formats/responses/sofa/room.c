/* Binaural room responses, whatever the convention calls them.
 *
 * room_grid.c chooses among the file's poses. This copies the chosen responses, with Data.Delay put
 * into their taps, and warns of those that are left out. */
#include "base/limits.h"
#include "base/numeric.h"
#include "dsp/fractional_delay.h"
#include "formats/responses/sofa/responses.h"
#include "formats/responses/sofa/room_grid.h"
#include "formats/responses/sofa/sofa.h"

#define LONGEST_DELAY_FRAMES 1e8

typedef struct room_reader {
    netcdf_file *file;
    sofa_shape shape;
    double rate_hz;
    const float *values;
    const float *delay_frames; /* [poses][left, right] */
    float *rows;               /* scratch space for two rows */
    room_grid grid;
} room_reader;

static bool check_data(netcdf_file *file, const netcdf_variable *data) {
    char convention[NETCDF_TEXT_BYTES];
    netcdf_text(file, NULL, "SOFAConventions", convention);
    if (text_contains(convention, "Headphone"))
        return FAIL_INPUT(file->log, "it is a headphone measurement (%s), not a room", convention);

    if (data->count == 0 || data->rank < 3)
        return FAIL_INPUT(file->log,
                          "it has no Data.IR of measurements by ears by samples, so it is no room");
    if (data->sizes[1] != 2)
        return FAIL_INPUT(file->log, "it has %zu receivers, and a binaural room has 2",
                          data->sizes[1]);
    if (sofa_pose_count(sofa_shape_of(file, data)) > LIMIT_HRTF_DIRECTIONS)
        return FAIL_INPUT(file->log, "it has more responses than the limit of %d",
                          LIMIT_HRTF_DIRECTIONS);
    return true;
}

static bool have_same_responses(const room_reader *self, size_t first, size_t second) {
    float *a = self->rows;
    float *b = self->rows + self->shape.length;

    for (size_t ear = 0; ear < 2; ear++) {
        sofa_copy_row(self->shape, self->values, first, ear, a);
        sofa_copy_row(self->shape, self->values, second, ear, b);
        for (size_t tap = 0; tap < self->shape.length; tap++)
            if (a[tap] != b[tap])
                return false;
    }
    return true;
}

/* How many poses are not used, for each reason. */
typedef struct unused_poses {
    size_t elsewhere;
    size_t tilted;
    size_t off_grid;
    size_t repeated;
} unused_poses;

static unused_poses count_unused(const room_reader *self) {
    const room_grid *grid = &self->grid;
    unused_poses unused = {0};

    for (size_t i = 0; i < grid->pose_count; i++) {
        const sofa_pose *pose = &grid->poses[i];
        size_t stand_in = room_grid_stand_in(grid, pose);
        if (stand_in == i)
            continue;

        if (!room_grid_is_at_first_position(grid, pose))
            unused.elsewhere++;
        else if (grid->yaws > 1 && !room_grid_is_level(pose))
            unused.tilted++;
        else if (stand_in == grid->pose_count)
            unused.off_grid++;
        else if (!have_same_responses(self, stand_in, i))
            unused.repeated++;
    }
    return unused;
}

static void warn_of_unused(const room_reader *self) {
    diag *log = self->file->log;
    unused_poses unused = count_unused(self);

    if (unused.elsewhere > 0)
        diag_warn(log, "it has several listening positions; the first is used");
    if (unused.tilted > 0)
        diag_warn(log,
                  "%zu responses with the head pitched or rolled are not used; those turns are "
                  "made by moving the sources",
                  unused.tilted);

    if (self->grid.has_spare_directions) {
        diag_warn(log, "it has more than %d directions; that many are used, evenly spread",
                  BRIR_MOST_SPEAKERS);
        return;
    }
    if (unused.off_grid > 0)
        diag_warn(
            log,
            "%zu responses are not used: only %zu speakers at %zu yaws make a whole grid that "
            "fits in memory",
            unused.off_grid, self->grid.speakers, self->grid.yaws);
    if (unused.repeated > 0)
        diag_warn(log,
                  "%zu responses repeat a direction, at another distance or in another take; the "
                  "first of each is used",
                  unused.repeated);
}

/* `row` counts the ears of the chosen poses. */
static double delay_of(const room_reader *self, size_t row) {
    double frames = self->delay_frames[2 * self->grid.chosen[row / 2] + row % 2];
    return fmax(fmin(frames, LONGEST_DELAY_FRAMES), -LONGEST_DELAY_FRAMES);
}

static bool copy_responses(const room_reader *self, brir_set *set) {
    const room_grid *grid = &self->grid;
    size_t rows = 2 * grid->yaws * grid->speakers;

    /* The delay that all responses have is dropped. */
    double least_frames = delay_of(self, 0);
    double most_frames = least_frames;
    for (size_t row = 1; row < rows; row++) {
        least_frames = fmin(least_frames, delay_of(self, row));
        most_frames = fmax(most_frames, delay_of(self, row));
    }

    size_t margin_frames = 0;
    for (size_t row = 0; row < rows; row++)
        if (!fractional_delay_is_whole(delay_of(self, row) - least_frames))
            margin_frames = FRACTIONAL_DELAY_REACH;

    size_t taps =
        self->shape.length + (size_t)lround(most_frames - least_frames) + 2 * margin_frames;
    if (!brir_init(set, self->rate_hz, grid->speakers, grid->yaws, taps, self->file->log))
        return false;

    for (size_t row = 0; row < rows; row++) {
        sofa_copy_row(self->shape, self->values, grid->chosen[row / 2], row % 2, self->rows);
        fractional_delay_add(set->responses + row * taps + margin_frames, self->rows,
                             self->shape.length, delay_of(self, row) - least_frames);
    }
    return true;
}

static void copy_directions(const room_grid *grid, brir_set *set) {
    if (grid->yaws == 1) {
        for (size_t speaker = 0; speaker < grid->speakers; speaker++)
            set->directions[speaker] = grid->poses[grid->chosen[speaker]].heard;
        return;
    }

    for (size_t speaker = 0; speaker < grid->speakers; speaker++)
        set->directions[speaker] = grid->poses[grid->chosen[speaker]].in_room;
    for (size_t yaw = 0; yaw < grid->yaws; yaw++)
        set->yaws_deg[yaw] = grid->poses[grid->chosen[yaw * grid->speakers]].yaw_deg;
}

bool sofa_take_room(netcdf_file *file, brir_set *set) {
    netcdf_variable data = netcdf_find(file, "Data.IR");
    if (!check_data(file, &data))
        return false;

    room_reader self = {.file = file, .shape = sofa_shape_of(file, &data)};
    if (!sofa_read_rate(file, &self.rate_hz))
        return false;
    self.values = netcdf_read(file, &data);
    if (!self.values)
        return false;
    self.delay_frames = sofa_read_delays(file, self.shape, self.rate_hz);
    if (!self.delay_frames)
        return false;
    sofa_pose *poses = sofa_read_poses(file, self.shape.measurements, self.shape.emitters);
    if (!poses)
        return false;
    self.rows = ARENA_NEW(&file->pool, float, 2 * self.shape.length);
    if (!self.rows)
        return FAIL_MEMORY(file->log);

    room_grid_choose(&self.grid, poses, sofa_pose_count(self.shape));
    warn_of_unused(&self);
    if (!copy_responses(&self, set))
        return false;

    copy_directions(&self.grid, set);
    return brir_check(set, file->log);
}

bool sofa_read_room(const char *path, brir_set *set, diag *log) {
    netcdf_file file;
    bool is_read = netcdf_open(&file, path, log) && sofa_take_room(&file, set);
    netcdf_close(&file);
    return is_read;
}
