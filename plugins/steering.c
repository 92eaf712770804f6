/* A control is a staircase: it has one value for each of the host's blocks, and a hand or an
 * automation lane may move it more seldom than that. Each step therefore glides for as long as the
 * last one was held. A steady stream of steps joins into a line, and trails it by one step. */
#include "plugins/steering.h"

#include "base/numeric.h"
#include "dsp/harmonics.h"
#include "engine/engine.h"
#include "scene/public_source.h"

#define SHORTEST_GLIDE_S 0.01
#define LONGEST_GLIDE_S 0.05         /* unless the host's block is longer */
#define LONGEST_TRACKED_GLIDE_S 0.02 /* a head's own turn must not be heard late */
#define CROSS_FADE_S 0.02            /* to another room */

void steering_init(steering *self, const plugin_model *model, pinna_engine *engine) {
    /* No control can have these values, so the first update sets all three. */
    *self = (steering){
        .model = model, .engine = engine, .gain_db = NAN, .blend = NAN, .head = {.w = NAN}};

    for (size_t i = 0; i < model->input_count; i++) {
        pinna_source source = PINNA_SOURCE_INIT;
        if (pinna_engine_get_source(engine, i, &source) == PINNA_OK)
            self->places[i] = public_source_place(&source);
        else
            self->places[i] = (place){.kind = PLACE_HARMONIC, .channel = (uint16_t)i};
    }
}

/* How long a step of this part is to take. */
static double begin_glide(steering *self, steered_part part, double longest_s, double span_s) {
    double glide_s = MAX(self->ages_s[part], SHORTEST_GLIDE_S);
    self->ages_s[part] = 0;
    return fmin(glide_s, fmax(longest_s, span_s));
}

static void steer_gain(steering *self, const steering_wishes *wishes, double span_s) {
    float gain_db = wishes->values[CONTROL_GAIN];
    if (gain_db == self->gain_db)
        return;
    self->gain_db = gain_db;

    double gain = gain_of_db(gain_db);
    double glide_s = begin_glide(self, PART_GAIN, LONGEST_GLIDE_S, span_s);
    if (wishes->follows_silence)
        glide_s = 0;
    for (size_t i = 0; i < self->model->input_count; i++)
        if (pinna_engine_set_gain(self->engine, i, gain, glide_s) != PINNA_OK)
            return;
}

static void steer_blend(steering *self, float blend, double span_s) {
    if (blend == self->blend)
        return;

    self->blend = blend;
    pinna_engine_set_blend(self->engine, blend,
                           begin_glide(self, PART_BLEND, LONGEST_GLIDE_S, span_s));
}

/* The tracker turns within the controls' pose, and that within the settings'. */
static void steer_head(steering *self, const steering_wishes *wishes, double span_s) {
    const float *values = wishes->values;
    rotation by_hand =
        rotation_of_head(values[CONTROL_YAW], values[CONTROL_PITCH], values[CONTROL_ROLL]);
    rotation head = rotation_product(wishes->base.head, by_hand);
    head = rotation_product(head, wishes->tracked_head);
    if (rotation_equal(head, self->head))
        return;
    self->head = head;

    double longest_s = wishes->is_tracked ? LONGEST_TRACKED_GLIDE_S : LONGEST_GLIDE_S;
    pinna_engine_set_head_quaternion(self->engine, head.w, head.axis.x, head.axis.y, head.axis.z,
                                     begin_glide(self, PART_HEAD, longest_s, span_s));
}

static void choose_room(place *where, room_choice choice, const baseline *base) {
    static const pinna_binaural_mode modes[] = {[ROOM_CHOICE_NEAR] = PINNA_MODE_NEAR,
                                                [ROOM_CHOICE_MID] = PINNA_MODE_MID,
                                                [ROOM_CHOICE_FAR] = PINNA_MODE_FAR};
    bool names_mode = choice >= ROOM_CHOICE_NEAR;
    bool is_dry = choice == ROOM_CHOICE_DRY || (choice == ROOM_CHOICE_SETTINGS && base->is_dry);

    where->mode = (uint8_t)(names_mode ? modes[choice] : base->mode);
    where->room_energy = is_dry ? PLACE_DRY : 0;
}

static place wanted_place(const steering *self, size_t input, const steering_wishes *wishes) {
    const float *values = wishes->values;
    place where = self->places[input];

    if (self->model->kind == INPUT_OBJECT) {
        where.position[0] = values[CONTROL_AZIMUTH];
        where.position[1] = values[CONTROL_ELEVATION];
        where.position[2] = values[CONTROL_DISTANCE];
        where.extent[EXTENT_WIDTH] = values[CONTROL_SIZE];
        where.extent[EXTENT_HEIGHT] = values[CONTROL_SIZE];
    }
    if (place_has_position(&where))
        choose_room(&where, (room_choice)values[CONTROL_ROOM], &wishes->base);

    if (where.kind == PLACE_HARMONIC)
        where.order = (uint16_t)wishes->field_order;
    return where;
}

/* The order rises with the first sound that has it, so it takes the engine's shortest fade. */
static void send_harmonic(const steering *self, size_t input, place where) {
    /* A lower order's decoder has no bus for a higher harmonic. */
    float gain = 1;
    if (where.channel >= harmonics_count(where.order)) {
        where.order = HIGHEST_FIELD_ORDER;
        gain = 0;
    }
    engine_set_place(self->engine, input, where, gain, false, 0);
}

static void steer_places(steering *self, const steering_wishes *wishes, double span_s) {
    for (size_t i = 0; i < self->model->input_count; i++) {
        place where = wanted_place(self, i, wishes);
        place before = self->places[i];
        if (place_equal(&where, &before))
            continue;
        self->places[i] = where;

        if (where.kind == PLACE_HARMONIC) {
            send_harmonic(self, i, where);
        } else if (wishes->follows_silence) {
            engine_set_place(self->engine, i, where, 1, false, 0);
        } else if (place_can_glide(&before, &where)) {
            double glide_s = begin_glide(self, PART_PLACES, LONGEST_GLIDE_S, span_s);
            engine_set_place(self->engine, i, where, 1, true, glide_s);
        } else {
            engine_set_place(self->engine, i, where, 1, false, CROSS_FADE_S);
        }
    }
}

void steering_update(steering *self, const steering_wishes *wishes, double span_s) {
    steer_gain(self, wishes, span_s);
    steer_blend(self, wishes->values[CONTROL_BLEND] * wishes->base.blend, span_s);
    steer_head(self, wishes, span_s);
    steer_places(self, wishes, span_s);

    for (steered_part part = 0; part < PART_COUNT; part++)
        self->ages_s[part] += span_s;
}
