#include "formats/scene/damf/event.h"

#include "base/number.h"
#include "base/numeric.h"
#include "scene/nominal_room.h"

/* A double counts whole frames exactly far beyond this, which is over 20 years at any rate. */
#define LARGEST_COUNT 0x1p48

/* Dolby's tools stop at +15 dB. */
#define LARGEST_GAIN_DB 60

damf_values damf_no_values(void) {
    damf_values values;
    for (size_t field = 0; field < DAMF_FIELDS; field++)
        values.of[field] = NAN;
    return values;
}

void damf_merge(damf_values *values, const damf_values *change) {
    for (size_t field = 0; field < DAMF_FIELDS; field++)
        if (!isnan(change->of[field]))
            values->of[field] = change->of[field];
}

static void refuse_value(yaml_stream *yaml, const char *wanted) {
    if (yaml->kind == NODE_SCALAR)
        yaml_fail(yaml, "%s is \"%.40s\", and must be %s", yaml->key, yaml->text, wanted);
    else
        yaml_fail(yaml, "%s must be %s", yaml->key, wanted);
}

/* Each of these readers stores the present node from `out` on, or fails. */

static void read_number(yaml_stream *yaml, double *out) {
    if (!number_parse(yaml->text, out))
        refuse_value(yaml, "a number");
}

static void read_count(yaml_stream *yaml, double *out) {
    if (!number_parse(yaml->text, out) || *out < 0 || *out > LARGEST_COUNT || *out != floor(*out))
        refuse_value(yaml, "a whole number from 0 to 2^48");
}

static void read_flag(yaml_stream *yaml, double *out) {
    if (text_same(yaml->text, "true") || text_same(yaml->text, "1"))
        *out = true;
    else if (text_same(yaml->text, "false") || text_same(yaml->text, "0"))
        *out = false;
    else
        refuse_value(yaml, "true or false");
}

static void read_gain(yaml_stream *yaml, double *out) {
    /* As Rust, YAML and .NET spell it. The last of these has the sign for infinity. */
    static const char *const silences[] = {"-inf", "-.inf", "-infinity", "-\xE2\x88\x9E"};
    for (size_t i = 0; i < COUNT_OF(silences); i++) {
        if (text_same(yaml->text, silences[i])) {
            *out = 0;
            return;
        }
    }

    double gain_db = 0;
    if (number_parse(yaml->text, &gain_db) && gain_db <= LARGEST_GAIN_DB)
        *out = gain_of_db(gain_db);
    else
        refuse_value(yaml, "decibels up to 60, or -inf");
}

static void read_three_numbers(yaml_stream *yaml, double *out) {
    size_t count = 0;
    if (yaml->kind == NODE_LIST) {
        for (; yaml_next_item(yaml); count++) {
            double spare = 0;
            read_number(yaml, count < 3 ? &out[count] : &spare);
        }
    }
    if (count != 3)
        yaml_fail(yaml, "%s must be three numbers, as [x, y, z]", yaml->key);
}

static void read_size(yaml_stream *yaml, double *out) {
    read_number(yaml, &out[0]);
    out[1] = out[0];
    out[2] = out[0];
}

/* Some writers make it a switch, which says nothing that `size` does not. */
static void read_size_3d(yaml_stream *yaml, double *out) {
    if (yaml->kind != NODE_SCALAR)
        read_three_numbers(yaml, out);
}

/* The speakers at the height of the ears that lie in a box, and in its mirror image. */
static speaker_mask speakers_on_both_sides(float inner_x, float low_y, float high_y) {
    const float half_height = 0.499F;
    const float left_low[3] = {-1, low_y, -half_height};
    const float left_high[3] = {-inner_x, high_y, half_height};
    const float right_low[3] = {inner_x, low_y, -half_height};
    const float right_high[3] = {1, high_y, half_height};

    return speakers_in_zone(true, left_low, left_high) |
           speakers_in_zone(true, right_low, right_high);
}

/* The boxes are those that Dolby's ADM masters state for the same zones. */
static void read_zones(yaml_stream *yaml, double *out) {
    const char *name = yaml->text;
    if (text_same(name, "all"))
        *out = 0;
    else if (text_same(name, "no back"))
        *out = speakers_on_both_sides(0, -1, -0.41934F);
    else if (text_same(name, "no sides"))
        *out = speakers_on_both_sides(0.75806F, -0.41934F, 0.83871F);
    else if (text_same(name, "center back"))
        *out = speakers_on_both_sides(0.16129F, 0.5F, 1) |
               speakers_on_both_sides(0.51611F, -0.707F, 0.49999F);
    else if (text_same(name, "screen only"))
        *out = speakers_on_both_sides(0, -1, 0.83871F);
    else if (text_same(name, "surround only"))
        *out = speakers_on_both_sides(0, 0.5F, 1);
    else
        diag_warn(yaml->log, "the zone \"%.40s\" is unknown, and is ignored", name);
    yaml_skip(yaml);
}

static void read_head_tracking(yaml_stream *yaml, double *out) {
    const char *name = yaml->text;
    *out = text_same(name, "head relative");
    if (*out == 0 && !text_same(name, "scene relative") && !text_same(name, "undefined"))
        diag_warn(yaml->log, "the head-tracking mode \"%.40s\" is unknown, and is ignored", name);
    yaml_skip(yaml);
}

static bool is_middle(const char *name) {
    return text_same(name, "middle") || text_same(name, "mid");
}

static void read_mode(yaml_stream *yaml, double *out) {
    const char *name = yaml->text;
    *out = PINNA_MODE_UNSET;
    if (text_same(name, "off"))
        *out = PINNA_MODE_OFF;
    else if (text_same(name, "near"))
        *out = PINNA_MODE_NEAR;
    else if (text_same(name, "far"))
        *out = PINNA_MODE_FAR;
    else if (is_middle(name))
        *out = PINNA_MODE_MID;
    else if (!text_same(name, "undefined"))
        diag_warn(yaml->log, "the binaural mode \"%.40s\" is unknown, and is taken as not set",
                  name);
    yaml_skip(yaml);
}

static void read_second_mode(yaml_stream *yaml, double *out) {
    *out = is_middle(yaml->text);
    yaml_skip(yaml);
}

typedef struct event_key {
    const char *name;
    void (*read)(yaml_stream *yaml, double *out);
    damf_field first_field;
} event_key;

/* The most frequent come first. The keys that are left out, such as importance and the trims, do
 * not change a binaural render. */
static const event_key KEYS[] = {
    {"ID", read_count, FIELD_ID},
    {"samplePos", read_count, FIELD_FRAME},
    {"pos", read_three_numbers, FIELD_X},
    {"rampLength", read_count, FIELD_RAMP_FRAMES},
    {"gain", read_gain, FIELD_GAIN},
    {"size", read_size, FIELD_WIDTH},
    {"active", read_flag, FIELD_IS_ACTIVE},
    {"snap", read_flag, FIELD_SNAPS},
    {"elevation", read_flag, FIELD_MAY_RISE},
    {"zones", read_zones, FIELD_EXCLUDED_SPEAKERS},
    {"headTrackMode", read_head_tracking, FIELD_IS_HEAD_LOCKED},
    {"binauralRenderMode", read_mode, FIELD_MODE},
    {"binauralRenderMode2", read_second_mode, FIELD_IS_MIDDLE},
    {"decorr", read_flag, FIELD_IS_DECORRELATED},
    {"size3D", read_size_3d, FIELD_WIDTH},
};

static const event_key *find_key(const yaml_stream *yaml) {
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (yaml_key_is(yaml, KEYS[i].name))
            return &KEYS[i];
    return NULL;
}

damf_values damf_read_event(yaml_stream *yaml) {
    damf_values event = damf_no_values();
    while (yaml_next_key(yaml)) {
        const event_key *key = find_key(yaml);
        if (key)
            key->read(yaml, &event.of[key->first_field]);
        else
            yaml_skip(yaml);
    }
    return event;
}
