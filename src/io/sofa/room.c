/* Binaural room responses, whatever the convention calls them. */
#include <stdlib.h>
#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "io/sofa/sofa.h"

#define SAME_PLACE 0.01F
#define SAME_YAW_DEG 0.1F
#define FACING_FRONT_DEG 15.0F
enum { MOST_PAIRS = 1600 }; /* of a speaker and a yaw */

typedef struct room_reader {
    netcdf_file *file;
    netcdf_variable data, delay;
    size_t measurements, emitters, taps, emitter_stride, tap_stride;
    const float *values, *delays;
    sofa_pose *poses; /* [measurements][emitters] */
    size_t *chosen;   /* indices of poses, [yaws][speakers] */
    size_t speakers, yaws;
    bool turns;
} room_reader;

static bool read_shape(room_reader *self) {
    const netcdf_variable *data = &self->data;
    char convention[NETCDF_TEXT_BYTES], type[NETCDF_TEXT_BYTES];
    netcdf_text(self->file, NULL, "SOFAConventions", convention);
    netcdf_text(self->file, NULL, "DataType", type);
    if (text_contains(convention, "Headphone"))
        return FAIL_INPUT(self->file->log, "it is a headphone measurement (%s), not a room",
                          convention);
    if (!data->count || data->rank < 3)
        return FAIL_INPUT(self->file->log,
                          "it has no Data.IR of measurements by ears by samples, so it is no room");
    if (data->sizes[1] != 2)
        return FAIL_INPUT(self->file->log, "it has %zu receivers, and a binaural room has 2",
                          data->sizes[1]);
    bool named = !strcmp(data->letters, "MREN") || !strcmp(data->letters, "MRNE");
    bool emitters_first =
        data->rank == 4 &&
        (named ? data->letters[2] == 'E'
               : text_same(type, "FIRE") || text_contains(convention, "MultiSpeaker"));
    self->measurements = data->sizes[0];
    self->emitters = data->sizes[emitters_first ? 2 : 3];
    self->taps = data->sizes[emitters_first ? 3 : 2];
    self->emitter_stride = emitters_first ? self->taps : 1;
    self->tap_stride = emitters_first ? 1 : self->emitters;
    return self->measurements * self->emitters <= LIMIT_HRTF_DIRECTIONS ||
           FAIL_INPUT(self->file->log, "it has more responses than the limit of %d",
                      LIMIT_HRTF_DIRECTIONS);
}

/* Those made at the first listening position, and with a level head if there are any such. */
static bool is_usable(const room_reader *self, const sofa_pose *pose, bool wants_level) {
    return vec3_length(vec3_sub(pose->listener, self->poses->listener)) < 0.05F &&
           (!wants_level || fabsf(pose->pitch_deg) < 1);
}

static size_t find_pose(const room_reader *self, vec3 in_room, float yaw_deg) {
    size_t count = self->measurements * self->emitters, i = 0;
    while (i < count && !(is_usable(self, &self->poses[i], true) &&
                          fabsf(wrap_deg(self->poses[i].yaw_deg - yaw_deg)) < SAME_YAW_DEG &&
                          vec3_length(vec3_sub(self->poses[i].in_room, in_room)) < SAME_PLACE))
        i++;
    return i;
}

/* Succeeds if several speakers were each measured at the same several yaws. */
static bool choose_grid(room_reader *self) {
    size_t count = self->measurements * self->emitters, speakers[BRIR_MOST_SPEAKERS];
    const sofa_pose *first = NULL;
    self->speakers = self->yaws = 0;
    for (size_t i = 0; i < count; i++) {
        first = !first && is_usable(self, &self->poses[i], true) ? &self->poses[i] : first;
        if (!first || fabsf(wrap_deg(self->poses[i].yaw_deg - first->yaw_deg)) >= SAME_YAW_DEG ||
            !is_usable(self, &self->poses[i], true))
            continue;
        if (self->speakers == BRIR_MOST_SPEAKERS)
            return false;
        if (find_pose(self, self->poses[i].in_room, first->yaw_deg) == i)
            speakers[self->speakers++] = i;
    }
    /* In steps from straight ahead, thinned so that the filters fit in memory. */
    int step_deg = (int)(360 * self->speakers / MOST_PAIRS) + 1, reach = 179 / step_deg;
    for (int step = -reach; self->speakers > 1 && step <= reach + 1; step++) {
        float yaw_deg = NAN, least = (float)step_deg / 2;
        for (const sofa_pose *pose = self->poses; pose < self->poses + count; pose++) {
            float miss = fabsf(wrap_deg(pose->yaw_deg - (float)MIN(step * step_deg, 180)));
            yaw_deg = miss < least && is_usable(self, pose, true) ? pose->yaw_deg : yaw_deg;
            least = miss < least && is_usable(self, pose, true) ? miss : least;
        }
        size_t *row = self->chosen + self->yaws * self->speakers, found = 0;
        while (!isnan(yaw_deg) && found < self->speakers &&
               (row[found] = find_pose(self, self->poses[speakers[found]].in_room, yaw_deg)) <
                   count)
            found++;
        self->yaws += found == self->speakers &&
                      (!self->yaws || yaw_deg > self->poses[row[-1]].yaw_deg + SAME_YAW_DEG);
    }
    return self->yaws > 1;
}

/* Each direction, as the head had it, is a speaker. From the front, the furthest comes next. */
static void choose_speakers(room_reader *self) {
    size_t count = self->measurements * self->emitters;
    self->yaws = 1;
    for (self->speakers = 0; self->speakers <= BRIR_MOST_SPEAKERS; self->speakers++) {
        float widest = self->speakers ? SAME_PLACE : -INFINITY;
        size_t best = count;
        for (size_t i = 0; i < count; i++) {
            float gap = self->speakers ? INFINITY : self->poses[i].heard.y;
            for (size_t k = 0; k < self->speakers; k++)
                gap = fminf(gap, vec3_length(vec3_sub(self->poses[i].heard,
                                                      self->poses[self->chosen[k]].heard)));
            best = gap > widest && is_usable(self, &self->poses[i], false) ? i : best;
            widest = best == i ? gap : widest;
        }
        if (best < count && self->speakers == BRIR_MOST_SPEAKERS)
            diag_warn(self->file->log,
                      "it has more than %d directions; that many are used, evenly spread",
                      BRIR_MOST_SPEAKERS);
        if (best == count || self->speakers == BRIR_MOST_SPEAKERS)
            return;
        self->chosen[self->speakers] = best;
    }
}

/* Whole frames. Any of its dimensions may be one value for all. */
static long delay_of(const room_reader *self, size_t pose, size_t ear) {
    const size_t *sizes = self->delay.sizes;
    if (!self->delays)
        return 0;
    size_t index = (pose / self->emitters % sizes[0] * sizes[1] + ear % sizes[1]) * sizes[2] +
                   pose % self->emitters % sizes[2];
    return lroundf(clampf(self->delays[index], -1e8F, 1e8F));
}

static bool copy_responses(const room_reader *self, double rate_hz, brir_set *set) {
    size_t count = 2 * self->yaws * self->speakers;
    long least = delay_of(self, self->chosen[0], 0), most = least;
    for (size_t i = 0; i < count; i++) {
        least = MIN(least, delay_of(self, self->chosen[i / 2], i % 2));
        most = MAX(most, delay_of(self, self->chosen[i / 2], i % 2));
    }
    if (!brir_init(set, rate_hz, self->speakers, self->yaws, self->taps + (size_t)(most - least),
                   self->file->log))
        return false;
    for (size_t i = 0; i < count; i++) {
        size_t pose = self->chosen[i / 2], ear = i % 2;
        const float *in = self->values +
                          (pose / self->emitters * 2 + ear) * self->emitters * self->taps +
                          pose % self->emitters * self->emitter_stride;
        float *out = set->responses + i * set->taps + (delay_of(self, pose, ear) - least);
        for (size_t tap = 0; tap < self->taps; tap++)
            out[tap] = in[tap * self->tap_stride];
        set->directions[i / 2 % self->speakers] =
            self->turns ? self->poses[pose].in_room : self->poses[pose].heard;
        set->yaws_deg[i / 2 / self->speakers] = self->turns ? self->poses[pose].yaw_deg : 0;
    }
    return true;
}

/* The room's x axis is the front, unless the head never faced that way. Then the middle view is. */
static void face_the_front(room_reader *self) {
    sofa_pose *poses = self->poses, *end = poses + self->measurements * self->emitters;
    vec3 mean = {0, 0, 0};
    for (const sofa_pose *pose = poses; pose < end; pose++) {
        if (fabsf(pose->yaw_deg) <= FACING_FRONT_DEG)
            return;
        mean = vec3_add(mean, direction_of(pose->yaw_deg, 0));
    }
    float front_deg = vec3_length(mean) > 0.01F * (float)(end - poses) ? azimuth_deg_of(mean) : 0;
    for (sofa_pose *pose = poses; pose < end; pose++) {
        pose->in_room = rotation_heard_from(rotation_of_head(front_deg, 0, 0), pose->in_room);
        pose->yaw_deg = wrap_deg(pose->yaw_deg - front_deg);
    }
}

static bool take_room(netcdf_file *file, brir_set *set) {
    room_reader self = {file, netcdf_find(file, "Data.IR"), netcdf_find(file, "Data.Delay")};
    double rate_hz = 0;
    if (!read_shape(&self) || !sofa_read_rate(file, &rate_hz) ||
        !(self.values = netcdf_read(file, &self.data)) ||
        (self.delay.count && !(self.delays = netcdf_read(file, &self.delay))) ||
        !(self.poses = sofa_read_poses(file, self.measurements, self.emitters)))
        return false;
    self.chosen = ARENA_NEW(&file->pool, size_t, 2 * MOST_PAIRS);
    if (!self.chosen)
        return FAIL_MEMORY(file->log);
    for (size_t i = 0; i < self.measurements * self.emitters; i++)
        if (!is_usable(&self, &self.poses[i], false))
            diag_warn(file->log, "it has several listening positions; the first is used");
    face_the_front(&self);
    self.turns = choose_grid(&self);
    if (!self.turns)
        choose_speakers(&self);
    if (self.speakers == 1)
        diag_warn(file->log, "it has only one loudspeaker, so every source is heard from there");
    return copy_responses(&self, rate_hz, set);
}

bool sofa_read_room(const char *path, brir_set *set, diag *log) {
    netcdf_file file;
    bool read = netcdf_open(&file, path, log) && take_room(&file, set);
    netcdf_close(&file);
    return read;
}
