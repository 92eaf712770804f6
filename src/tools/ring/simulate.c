/* pinna_mtb_simulate(): what a ring of microphones would have recorded of a scene.
 *
 * Two opposite microphones are the ears of a head with a sphere's HRTF. So the ring is a set of
 * renderers, one for each such pair, whose heads are turned to put the left ear on the pair's first
 * microphone. An odd ring has no opposite microphones: each has a renderer of its own, whose right
 * ear is thrown away.
 *
 * The offline render reads the scene and renders the first pair. The other renderers are then given
 * the same input. */
#include "pinna/mtb.h"

#include "base/arguments.h"
#include "formats/scene/tracks.h"
#include "hrtf/ring_table.h"
#include "load/excerpt.h"
#include "load/notices.h"
#include "load/scene.h"
#include "offline/offline.h"
#include "tools/ring/ring_output.h"

#define LEFT_EAR_AZIMUTH_DEG 90.0F

enum { UNKNOWN_LENGTH = -1 };

typedef struct simulator {
    ring_output out;
    microphone_ring ring;
    size_t pairs;
    pinna_settings render_settings;
    offline_render offline;
    renderer *renderers[LIMIT_MICROPHONES]; /* by pair; the first is the offline render's */

    /* The latest chunk, by microphone. An odd ring's right ears come after those. */
    float *channels[2 * LIMIT_MICROPHONES];
} simulator;

static ring_pair pair_at(const simulator *self, size_t index) {
    return (ring_pair){.ring = self->ring, .microphones = {index, index + self->pairs}};
}

static float yaw_deg_of(const simulator *self, size_t index) {
    return (float)fmod(ring_azimuth_deg(&self->ring, index) - LEFT_EAR_AZIMUTH_DEG, 360);
}

/* Where a source that would go straight to the headphones is put. */
static float stand_in_azimuth_deg(const place *where) {
    if (where->kind == PINNA_SOURCE_LFE)
        return 0;
    return where->kind == PINNA_SOURCE_LEFT_EAR ? LEFT_EAR_AZIMUTH_DEG : -LEFT_EAR_AZIMUTH_DEG;
}

/* A microphone has no headphones, so whatever would bypass the HRTF becomes a source in the room
 * with no reverberation. Nor does anything turn with a pair's head. */
static void make_recordable(waypoint *next, const pinna_settings *settings) {
    place *where = &next->place;
    bool is_dry = where->mode == PINNA_MODE_OFF;
    if (settings->binaural_mode != PINNA_MODE_UNSET)
        is_dry = settings->binaural_mode == PINNA_MODE_OFF;

    if (where->kind == PINNA_SOURCE_LFE)
        next->gain *= (float)gain_of_db(settings->lfe_gain_db);
    if (!place_has_position(where) && where->kind != PLACE_HARMONIC) {
        *where = place_at(PINNA_SOURCE_BED, stand_in_azimuth_deg(where), 0);
        is_dry = true;
    }

    where->head_locked = false;
    if (is_dry) {
        where->mode = PINNA_MODE_UNSET;
        where->room_energy = PLACE_DRY;
    }
}

/* Gives every renderer a recordable copy of each source's timeline. */
static bool follow_sources(simulator *self, const scene *model) {
    page_job *job = &self->out.job;
    for (size_t source = 0; source < model->source_count; source++) {
        const timeline *original = &model->sources[source].line;
        timeline copy = {.waypoints = ARENA_NEW(&job->pool, waypoint, original->count),
                         .count = original->count};
        if (!copy.waypoints)
            return FAIL_MEMORY(&job->log);

        for (size_t i = 0; i < copy.count; i++) {
            copy.waypoints[i] = original->waypoints[i];
            make_recordable(&copy.waypoints[i], job->settings);
        }
        for (size_t i = 0; i < self->pairs; i++)
            renderer_follow(self->renderers[i], source, &copy);
    }
    return true;
}

/* Only the scene, the room and the level bear on a recording, so the rest stays at its default. */
static void choose_render_settings(simulator *self, const pinna_settings *given) {
    pinna_settings *chosen = &self->render_settings;
    *chosen = *settings_or_defaults(NULL);
    chosen->dialect = given->dialect;
    chosen->room = given->room;
    chosen->distance_model = given->distance_model;
    chosen->gain_db = given->gain_db;
    chosen->threads = given->threads;
    chosen->yaw_deg = yaw_deg_of(self, 0);

    /* The mode "off" would bypass the sphere. make_recordable() stands in for it. */
    chosen->binaural_mode = given->binaural_mode;
    if (given->binaural_mode == PINNA_MODE_OFF)
        chosen->binaural_mode = PINNA_MODE_UNSET;
}

static void choose_ring(simulator *self, const pinna_settings *settings) {
    self->ring = settings_ring(settings, (size_t)settings->microphones, (ring_shape){0});
    bool is_even = self->ring.count % 2 == 0;
    self->pairs = is_even ? self->ring.count / 2 : self->ring.count;

    self->out.audio.mark.ring = (ring_shape){.radius_cm = settings->mtb_radius_cm,
                                             .first_deg = settings->mtb_first_deg,
                                             .is_clockwise = settings->mtb_clockwise};
}

static bool open_first_pair(simulator *self, pinna_scene *input) {
    page_job *job = &self->out.job;
    bool is_physical = job->settings->distance_model == DISTANCE_PHYSICAL;
    const hrtf_table *sphere =
        ring_table_build(&job->pool, kernels_find("auto"), input->model.rate_hz,
                         self->ring.radius_m, is_physical, &job->log);
    if (!sphere)
        return false;

    offline_options options = {.hrtf = sphere, .pair = pair_at(self, 0)};
    if (!offline_open(&self->offline, input, &self->render_settings, &options, &job->log))
        return false;

    self->renderers[0] = self->offline.core;
    for (size_t ear = 0; ear < 2; ear++)
        self->channels[options.pair.microphones[ear]] = self->offline.ears[ear];
    return true;
}

static bool open_other_pair(simulator *self, size_t index) {
    page_job *job = &self->out.job;
    ring_pair pair = pair_at(self, index);
    self->renderers[index] = offline_make_renderer(&self->offline, pair, &job->log);
    if (!self->renderers[index])
        return false;

    for (size_t ear = 0; ear < 2; ear++)
        self->channels[pair.microphones[ear]] =
            ARENA_NEW(&job->pool, float, self->offline.chunk_frames);
    if (job->pool.failed)
        return FAIL_MEMORY(&job->log);
    return true;
}

static bool build(simulator *self, pinna_scene *input) {
    page_job *job = &self->out.job;
    choose_ring(self, job->settings);
    choose_render_settings(self, job->settings);

    for (size_t i = 0; i < self->pairs; i++) {
        bool is_open = i == 0 ? open_first_pair(self, input) : open_other_pair(self, i);
        if (!is_open)
            return false;

        /* A large ring is slow to build, so the caller may cancel between its pairs. */
        if (!settings_go_on(job->settings, 0, UNKNOWN_LENGTH, &job->log))
            return false;
    }
    return follow_sources(self, &input->model);
}

/* Renders the chunk that the offline render has just given to the first pair. */
static void render_other_pair(simulator *self, size_t index) {
    offline_render *offline = &self->offline;
    size_t blocks = offline->config.most_blocks;
    listener turned = {.head = rotation_of_head(yaw_deg_of(self, index), 0, 0), .blend = 1};
    for (size_t edge = 0; edge <= blocks; edge++)
        offline->listeners[edge] = turned;

    renderer *core = self->renderers[index];
    float *const ears[] = {self->channels[index], self->channels[index + self->pairs]};
    renderer_locate(core, offline->heard->first, offline->heard->first);
    renderer_gather(core, offline->heard->inputs, offline->listeners, blocks);
    renderer_finish(core, blocks, ears);
}

/* Writes the part of the latest chunk that lies from frame `start` up to `end`. */
static bool write_chunk(simulator *self, int64_t start, int64_t end, int64_t total_frames) {
    int64_t chunk_start = self->offline.ears_frame;
    int64_t chunk_frames = (int64_t)self->offline.chunk_frames;
    int64_t from = MIN(MAX(start - chunk_start, 0), chunk_frames);
    int64_t to = MIN(MAX(end - chunk_start, from), chunk_frames);

    const float *kept[LIMIT_MICROPHONES];
    for (size_t i = 0; i < self->ring.count; i++)
        kept[i] = self->channels[i] + from;
    return ring_output_write(&self->out, kept, (size_t)(to - from), total_frames);
}

static bool record(simulator *self, pinna_scene *input) {
    page_job *job = &self->out.job;
    offline_render *offline = &self->offline;
    int64_t start = 0;
    int64_t wanted_end = 0;
    if (!load_excerpt(&input->model, job->settings, &start, &wanted_end, &job->log))
        return false;

    /* A tail is the decay of the excerpt alone, so the input falls silent where that ends. */
    int64_t tail_frames = job->settings->tail ? (int64_t)renderer_ring_frames(offline->core) : 0;
    if (tail_frames > 0)
        offline->input_end = MIN(offline->input_end, wanted_end);

    int64_t end = MIN(wanted_end, offline->input_end) + tail_frames;
    int64_t total_frames = input->model.frames < 0 ? UNKNOWN_LENGTH : end - start;
    if (!ring_output_open(&self->out, self->ring.count, input->model.rate_hz, total_frames))
        return false;

    job->log.file = input->name;
    offline_seek(offline, start);
    do {
        if (!offline_next(offline, &job->log))
            return false;
        for (size_t i = 1; i < self->pairs; i++)
            render_other_pair(self, i);

        /* A stream's end is known only once it has been read. */
        end = MIN(wanted_end, offline->input_end) + tail_frames;
        int64_t likely_end = tracks_likely_end(&input->audio, end);
        int64_t likely_frames = likely_end < TIMELINE_FOREVER ? likely_end - start : UNKNOWN_LENGTH;
        if (!write_chunk(self, start, end, likely_frames))
            return false;
    } while (offline->ears_frame + (int64_t)offline->chunk_frames < end);

    offline_warn(offline, &job->log);
    return true;
}

static bool check_input(const pinna_scene *input, page_job *job) {
    const pinna_settings *settings = job->settings;
    diag *log = &job->log;
    log->file = input->name;
    diag_adopt(log, &input->warnings);
    load_warn_of_late_choices(input, settings, log);

    if (settings->room.kind == ROOM_OFF)
        settings_warn_idle(settings, IDLE_ON_DRY_RECORDING, log);

    if (settings->room.kind == ROOM_MEASURED)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "a measured {room} was taken with a head; for one taken with a ring, use "
                    "\"pinna mtb auralise\"");
    if (input->model.needs.microphones > 0)
        return FAIL_INPUT(log, "it is a ring's recording already");
    return true;
}

static bool simulate(simulator *self, pinna_scene *input) {
    if (!check_input(input, &self->out.job))
        return false;
    if (!build(self, input))
        return false;
    return record(self, input);
}

pinna_status pinna_mtb_simulate(pinna_scene *input, const char *output_path,
                                const pinna_settings *settings, pinna_report **report,
                                pinna_error *error) {
    CLEAR_RESULT(report);
    if (!IS_GIVEN(input, error) || !IS_GIVEN(output_path, error))
        return PINNA_ERROR_ARGUMENT;

    output_request request = {.path = output_path,
                              .named = settings_files(settings),
                              .open_input = &input->file.identity};
    simulator self = {0};
    if (ring_output_begin(&self.out, request, settings, error))
        simulate(&self, input);

    offline_close(&self.offline);
    return ring_output_end(&self.out, report);
}
