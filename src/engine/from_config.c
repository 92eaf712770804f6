/* pinna_engine_create_from_config(). A message about one of the responses starts with its field's
 * name, where a message about a file would start with the file's. */
#include "pinna/engine_config.h"

#include "base/arguments.h"
#include "base/sized_struct.h"
#include "dsp/harmonics.h"
#include "engine/engine.h"
#include "engine/host_responses.h"
#include "hrtf/sphere.h"
#include "scene/sound_field.h"

#define FIRST_CONFIG_BYTES SIZE_ENDING_WITH(pinna_engine_config, user)
#define LOUDEST_SAMPLE 30.0F
#define FARTHEST_HRTF_M 20.0F

static const room_kind ROOM_KINDS[] = {[PINNA_ROOM_MODES] = ROOM_MODES,
                                       [PINNA_ROOM_OFF] = ROOM_OFF,
                                       [PINNA_ROOM_SIMULATED] = ROOM_SIMULATED,
                                       [PINNA_ROOM_MEASURED] = ROOM_MEASURED};

static const distance_law DISTANCE_LAWS[] = {[PINNA_DISTANCE_NONE] = DISTANCE_LAW_NONE,
                                             [PINNA_DISTANCE_INVERSE] = DISTANCE_LAW_INVERSE,
                                             [PINNA_DISTANCE_PHYSICAL] = DISTANCE_LAW_PHYSICAL};

typedef struct preparation {
    const pinna_engine_config *config;
    sound_config sound;
    arena hrtf_pool; /* the engine takes this over, and the field's pool too */
    scene field;     /* empty if there is none */
    brir_set measured_room;
    arena scratch;
} preparation;

static size_t field_channel_count(int order) {
    return (size_t)(order + 1) * (size_t)(order + 1);
}

static bool check_numbers(const pinna_engine_config *config, diag *log) {
    if (!engine_check_size(config->sample_rate_hz, config->sources, log))
        return false;
    if (config->block_frames < ENGINE_SHORTEST_BLOCK_FRAMES ||
        config->block_frames > ENGINE_LONGEST_BLOCK_FRAMES)
        return FAIL(log, PINNA_ERROR_ARGUMENT, "block_frames takes %d to %d, not %zu",
                    ENGINE_SHORTEST_BLOCK_FRAMES, ENGINE_LONGEST_BLOCK_FRAMES,
                    config->block_frames);

    float radius_cm = config->head_radius_cm;
    if (radius_cm != 0 &&
        !(radius_cm >= ENGINE_SMALLEST_HEAD_CM && radius_cm <= ENGINE_LARGEST_HEAD_CM))
        return FAIL(log, PINNA_ERROR_ARGUMENT, "head_radius_cm takes 0, or %d to %d, not %g",
                    ENGINE_SMALLEST_HEAD_CM, ENGINE_LARGEST_HEAD_CM, radius_cm);

    int order = config->ambisonic_order;
    if (order < 0 || order > LIMIT_AMBISONIC_ORDER)
        return FAIL(log, PINNA_ERROR_ARGUMENT, "ambisonic_order takes 0 to %d, not %d",
                    LIMIT_AMBISONIC_ORDER, order);
    if (field_channel_count(order) > config->sources)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "ambisonic_order %d needs %zu sources, and there are %zu", order,
                    field_channel_count(order), config->sources);
    return true;
}

static bool check_room_choice(const pinna_engine_config *config, diag *log) {
    if ((unsigned)config->room >= COUNT_OF(ROOM_KINDS))
        return FAIL(log, PINNA_ERROR_ARGUMENT, "room is %d, which is no pinna_room",
                    (int)config->room);
    if ((config->room == PINNA_ROOM_MEASURED) != (config->room_responses != NULL))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "room_responses and PINNA_ROOM_MEASURED must be given together");
    if (config->room != PINNA_ROOM_SIMULATED && config->room_decay_s != 0)
        return FAIL(log, PINNA_ERROR_ARGUMENT, "room_decay_s is for PINNA_ROOM_SIMULATED alone");
    return true;
}

static bool check_distance(const pinna_engine_config *config, diag *log) {
    if ((unsigned)config->distance_model >= COUNT_OF(DISTANCE_LAWS))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "distance_model is %d, which is no pinna_distance_model",
                    (int)config->distance_model);

    float distance_m = config->hrtf_distance_m;
    if (distance_m != 0 && !(distance_m >= NEAR_CLOSEST_M && distance_m <= FARTHEST_HRTF_M))
        return FAIL(log, PINNA_ERROR_ARGUMENT, "hrtf_distance_m takes 0, or %g to %g, not %g",
                    NEAR_CLOSEST_M, FARTHEST_HRTF_M, distance_m);
    if (distance_m != 0 && !config->hrtf)
        return FAIL(log, PINNA_ERROR_ARGUMENT, "hrtf_distance_m is given, and hrtf is not");

    if (config->distance_model == PINNA_DISTANCE_PHYSICAL && config->room == PINNA_ROOM_MEASURED)
        diag_warn(log,
                  "in a measured room, PINNA_DISTANCE_PHYSICAL gives the near field as a level "
                  "at each ear, and far sources lose no treble");
    return true;
}

/* Responses that came as integers are thousands of times too large. */
static void warn_if_loud(const preparation *self, const float *samples, size_t count, diag *log) {
    float peak = self->sound.cpu->peak(samples, count);
    if (!self->config->equalise && peak > LOUDEST_SAMPLE)
        diag_warn(log,
                  "its samples reach %g, and without `equalise` they are used at that level; 1 is "
                  "unit gain",
                  peak);
}

static bool build_table(preparation *self, const hrtf_set *set, diag *log) {
    const pinna_engine_config *config = self->config;
    int rate_hz = config->sample_rate_hz;
    hrtf_tuning tuning = {.equalise = config->equalise,
                          .head_radius_m = config->head_radius_cm / 100.0,
                          .threads = 1,
                          .is_for_near_field = config->distance_model == PINNA_DISTANCE_PHYSICAL};
    hrtf_table *table =
        hrtf_table_build(&self->hrtf_pool, set, self->sound.cpu, rate_hz, tuning, log);
    if (!table)
        return false;

    self->sound.hrtf = table;
    if (!tuning.is_for_near_field)
        return true;
    return near_field_add(table, &self->hrtf_pool, set, rate_hz, tuning, log);
}

static bool prepare_hrtf(preparation *self, diag *log) {
    const pinna_engine_config *config = self->config;
    log->file = "hrtf";
    hrtf_set set = {0};
    bool is_ready = false;
    if (config->hrtf)
        is_ready = host_responses_to_hrtf(config->hrtf, &set, log);
    else
        is_ready = sphere_make_set(&set, SPHERE_RADIUS_M, log);

    if (is_ready) {
        set.distance_m = config->hrtf_distance_m;
        warn_if_loud(self, set.responses, 2 * set.count * set.taps, log);
        is_ready = build_table(self, &set, log);
    }
    arena_free(&set.pool);
    return is_ready;
}

static bool prepare_room(preparation *self, diag *log) {
    const pinna_engine_config *config = self->config;
    room_config *room = &self->sound.room;
    room->kind = ROOM_KINDS[config->room];
    if (room->kind == ROOM_SIMULATED) {
        log->file = "room";
        const float *size_m = config->room_size_m;
        room->box =
            (shoebox){.size_m = {size_m[0], size_m[1], size_m[2]}, .decay_s = config->room_decay_s};
        return shoebox_check(&room->box, log);
    }
    if (room->kind != ROOM_MEASURED)
        return true;

    log->file = "room_responses";
    room->measured = &self->measured_room;
    brir_set *set = &self->measured_room;
    if (!host_responses_to_room(config->room_responses, set, log))
        return false;
    warn_if_loud(self, set->responses, 2 * set->speakers * set->taps, log);
    if (!brir_rescale_itd(set, config->head_radius_cm / 100.0, log))
        return false;
    return brir_prepare(set, config->sample_rate_hz, config->equalise, log);
}

static bool prepare_headphones(preparation *self, diag *log) {
    const pinna_engine_config *config = self->config;
    if (!config->headphone_filter)
        return true;
    log->file = "headphone_filter";
    return host_responses_to_headphones(config->headphone_filter, &self->sound.headphones,
                                        &self->scratch, config->sample_rate_hz, log);
}

static bool prepare_field(preparation *self, diag *log) {
    if (self->config->ambisonic_order == 0)
        return true;

    size_t count = field_channel_count(self->config->ambisonic_order);
    field_channel channels[HARMONICS_MOST];
    for (uint32_t acn = 0; acn < count; acn++)
        channels[acn] = (field_channel){.track = acn, .acn = acn, .gain = 1};

    waypoint throughout = {.end = TIMELINE_FOREVER, .gain = 1};
    if (!scene_init(&self->field, self->config->sample_rate_hz, -1, count, log) ||
        !sound_field_add(&self->field, channels, count, throughout, log))
        return false;
    self->sound.field_orders = self->field.needs.field_orders;
    return true;
}

static pinna_engine *prepare_and_create(preparation *self, diag *log) {
    if (!prepare_field(self, log) || !prepare_room(self, log) || !prepare_headphones(self, log) ||
        !prepare_hrtf(self, log))
        return NULL;

    log->file = NULL;
    engine_config config = {.sound = &self->sound,
                            .rate_hz = self->config->sample_rate_hz,
                            .sources = self->config->sources,
                            .block_frames = self->config->block_frames,
                            .threads = 1,
                            .has_limiter = self->config->limiter,
                            .first_listener = {.head = ROTATION_NONE, .blend = 1},
                            .model = &self->field};
    pinna_engine *made = engine_create(&config, &self->hrtf_pool, log);
    if (made)
        engine_adopt(made, &self->field.pool);
    return made;
}

static pinna_engine *create(const pinna_engine_config *config, diag *log) {
    if (!check_numbers(config, log) || !check_room_choice(config, log) ||
        !check_distance(config, log))
        return NULL;

    preparation self = {
        .config = config,
        .sound = {.cpu = kernels_find("auto"),
                  .routing = {.lfe_gain = 1, .distance = DISTANCE_LAWS[config->distance_model]},
                  .method = METHOD_DIRECT,
                  .decoder = DECODER_MAGLS,
                  .panner = PANNER_CMAP,
                  .gain = 1},
        .hrtf_pool = {.packs = true}};
    pinna_engine *made = prepare_and_create(&self, log);
    arena_free(&self.hrtf_pool);
    arena_free(&self.field.pool);
    arena_free(&self.measured_room.pool);
    arena_free(&self.scratch);
    return made;
}

pinna_status pinna_engine_create_from_config(const pinna_engine_config *config,
                                             pinna_engine **engine, pinna_error *error) {
    CLEAR_RESULT(engine);
    if (!IS_GIVEN(config, error) || !IS_GIVEN(engine, error))
        return PINNA_ERROR_ARGUMENT;

    diag log = {.error = error};
    pinna_engine_config whole = PINNA_ENGINE_CONFIG_INIT;
    if (!sized_struct_read(&whole, sizeof whole, config, FIRST_CONFIG_BYTES)) {
        diag_fail(&log, PINNA_ERROR_ARGUMENT,
                  "struct_size is wrong; start from PINNA_ENGINE_CONFIG_INIT");
        return log.status;
    }

    log.on_warning = whole.on_warning;
    log.user = whole.user;
    *engine = create(&whole, &log);
    return log.status;
}
