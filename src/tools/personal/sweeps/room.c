/* A binaural room, from one take for each loudspeaker at each yaw of the head.
 *
 * Each take has a latency of its own, so the speakers' true delays are not known. They are lined up
 * as in a room whose speakers are aligned: every direct sound passes the head's centre at the same
 * time. That also keeps the sound from jumping in time as the listener turns. */
#include <string.h>
#include <zlib.h>

#include "base/numeric.h"
#include "formats/responses/sofa/write.h"
#include "hrtf/checks/sense.h"
#include "hrtf/sphere.h"
#include "tools/personal/sweeps/ear_takes.h"
#include "tools/personal/sweeps/kinds.h"
#include "tools/personal/sweeps/reference.h"
#include "tools/personal/sweeps/room_plan.h"

#define WRONG_SIDE_ILD_DB 3.0F

/* Further to the side than this, a shadowed ear can pass for an inverted one. */
#define FAR_SIDE 0.6F

/* A head shades the far ear by less than this, from straight to the side. */
#define MOST_SHADOW_DB 25.0F

#define SAME_DIRECTION 0.02F /* between unit vectors, which is about a degree */

typedef struct room_maker {
    take_list *list;
    room_plan plan;
    response_cutter cutter;
    cut_response *responses; /* [takes][left, right] */
    uint32_t *checksums;     /* [takes], of the samples */
    brir_set room;
} room_maker;

static float leftward_of(const room_plan *plan, size_t take) {
    room_place place = plan->places[take];
    return brir_leftward(plan->directions[place.speaker], plan->yaws_deg[place.yaw]);
}

static vec3 heard_direction_of(const room_plan *plan, size_t take) {
    room_place place = plan->places[take];
    rotation head = rotation_of_head(plan->yaws_deg[place.yaw], 0, 0);
    return rotation_heard_from(head, plan->directions[place.speaker]);
}

/* One take may well stand for two rows if the head turned as far as the speaker moved. */
static void warn_of_repeat(room_maker *self, size_t take, const whole_take *whole) {
    size_t bytes = whole->channels * (whole->frames - whole->start) * sizeof *whole->recorded;
    self->checksums[take] = (uint32_t)crc32_z(0, (const uint8_t *)whole->recorded, bytes);

    vec3 heard = heard_direction_of(&self->plan, take);
    for (size_t other = 0; other < take; other++) {
        if (self->checksums[other] != self->checksums[take])
            continue;

        if (vec3_length(vec3_sub(heard, heard_direction_of(&self->plan, other))) > SAME_DIRECTION)
            diag_warn(&self->list->job.log,
                      "lines %zu and %zu give the same recording for two directions",
                      self->list->table.lines[other], self->list->table.lines[take]);
        return;
    }
}

static bool cut_ears(void *context, size_t take, whole_take *whole) {
    room_maker *self = context;
    const response_cutter *cutter = &self->cutter;
    arrival found;
    if (!cutter_find_arrival(cutter, whole, 0, 2, &found))
        return false;

    /* The onset is the near ear's, which the sound reaches before the head's centre. */
    double near_ear_m = SPHERE_RADIUS_M * fabsf(leftward_of(&self->plan, take));
    found.onset += (size_t)lround(near_ear_m / SPEED_OF_SOUND_M_S * cutter->rate_hz);

    cut_response *pair = self->responses + 2 * take;
    for (size_t ear = 0; ear < 2; ear++)
        if (!cutter_cut(cutter, whole, found, ear_takes_channel(ear), &pair[ear]))
            return false;

    cutter_check_decay(cutter, found, cutter_sum_up(pair, 2).decay_s);
    warn_of_repeat(self, take, whole);
    return true;
}

static bool read_takes(room_maker *self) {
    page_job *job = &self->list->job;
    size_t count = self->list->table.rows;
    self->responses = ARENA_NEW(&job->pool, cut_response, 2 * count);
    self->checksums = ARENA_NEW(&job->pool, uint32_t, count);
    if (job->pool.failed)
        return FAIL_MEMORY(&job->log);
    return ear_takes_visit(self->list, (ear_take_visitor){.visit = cut_ears, .context = self});
}

static bool assemble(room_maker *self, size_t taps) {
    const room_plan *plan = &self->plan;
    brir_set *room = &self->room;
    diag *log = &self->list->job.log;
    log->file = self->list->table_path;
    if (!brir_init(room, self->cutter.rate_hz, plan->speakers, plan->yaws, taps, log))
        return false;
    memcpy(room->directions, plan->directions, plan->speakers * sizeof *room->directions);
    memcpy(room->yaws_deg, plan->yaws_deg, plan->yaws * sizeof *room->yaws_deg);

    for (size_t row = 0; row < 2 * self->list->table.rows; row++) {
        room_place place = plan->places[row / 2];
        const cut_response *response = &self->responses[row];
        memcpy(brir_response(room, place.yaw, place.speaker, row % 2), response->samples,
               response->figures.frames * sizeof *response->samples);
    }
    return true;
}

/* Returns whether the take passed. */
static bool judge_ears(room_maker *self, size_t take, const ear_cues *cues) {
    diag *log = &self->list->job.log;
    log->file = self->list->paths[take];
    float leftward = leftward_of(&self->plan, take);
    bool is_lateral = fabsf(leftward) > SENSE_LATERAL;

    /* The level tells the side only where the time does not, since microphones differ in gain. */
    float side = copysignf(1, leftward);
    bool points_away = side * cues->itd_s < -SENSE_CLEAR_ITD_S;
    if (fabsf(cues->itd_s) <= SENSE_CLEAR_ITD_S)
        points_away = side * cues->ild_db < -WRONG_SIDE_ILD_DB;

    float most_near_db = SENSE_MOST_IMBALANCE_DB + MOST_SHADOW_DB * fabsf(leftward);
    float near_db = side * cues->ild_db;
    bool is_uneven = near_db > most_near_db || near_db < -SENSE_MOST_IMBALANCE_DB;

    if (cues->is_inverted && fabsf(leftward) < FAR_SIDE)
        diag_warn(log, "the polarity of one ear looks inverted; check that microphone's wiring");
    else if (is_lateral && cues->are_same)
        diag_warn(log, "both channels hold the same sound, so it was recorded in mono");
    else if (is_lateral && points_away)
        take_list_warn_of_swap(self->list, take, leftward > 0);
    else if (is_uneven)
        diag_warn(log,
                  "its %s ear is %.0f dB below the other, too much for its direction; check that "
                  "microphone's gain, and the angles on line %zu",
                  cues->ild_db > 0 ? "right" : "left", fabsf(cues->ild_db),
                  self->list->table.lines[take]);
    else
        return true;
    return false;
}

static bool judge_takes(room_maker *self) {
    page_job *job = &self->list->job;
    const brir_set *room = &self->room;
    cue_meter meter;
    if (!cue_meter_init(&meter, &job->pool, room->rate_hz))
        return FAIL_MEMORY(&job->log);

    bool front_has_passed = true;
    for (size_t take = 0; take < self->list->table.rows; take++) {
        room_place place = self->plan.places[take];
        const float *left = brir_response(room, place.yaw, place.speaker, 0);
        ear_cues cues = cue_meter_measure(&meter, left, left + room->taps, room->taps);
        bool has_passed = judge_ears(self, take, &cues);
        if (!has_passed && place.yaw == brir_front_yaw(room))
            front_has_passed = false;
    }

    /* Some faults show only in the takes together. That check goes by the takes that face the
     * front, and would tell a fault of theirs again, less exactly. */
    if (!front_has_passed)
        return true;
    job->log.file = self->list->table_path;
    return brir_judge(room, &job->log);
}

static void describe(room_maker *self, decay_figures figures) {
    size_t speakers = self->plan.speakers;
    size_t yaws = self->plan.yaws;
    char subject[64];
    text_format(subject, sizeof subject, "%zu speaker%s at %zu yaw%s", speakers,
                speakers == 1 ? "" : "s", yaws, yaws == 1 ? "" : "s");

    cutter_describe(&self->cutter, subject, figures);
    take_list_report_count(self->list, "speakers", speakers);
    take_list_report_count(self->list, "yaws", yaws);
}

static bool make_room(room_maker *self) {
    take_list *list = self->list;
    if (!room_plan_read(&self->plan, list))
        return false;
    if (!cutter_open(&self->cutter, list, LIMIT_ROOM_S) || !reference_load(&self->cutter, 2))
        return false;
    if (!read_takes(self))
        return false;

    decay_figures figures = cutter_sum_up(self->responses, 2 * list->table.rows);
    if (!assemble(self, figures.frames) || !judge_takes(self))
        return false;

    describe(self, figures);
    return sofa_write_room(&list->output, &self->room, TAKE_LIST_HISTORY, &list->job.log);
}

bool sweeps_make_room(take_list *list) {
    room_maker self = {.list = list};
    bool is_made = make_room(&self);
    arena_free(&self.room.pool);
    return is_made;
}
