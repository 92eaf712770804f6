/* An audioBlockFormat and all that it can hold. */
#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "io/adm/values.h"
#include "scene/layout.h"

void adm_begin_block(adm_parser *self, const char **attributes) {
    adm_block *block = self->block = adm_add_block(self->document, self->element, self->log);
    if (!block)
        return;
    self->block_depth = self->depth;
    adm_attribute_text(attributes, "audioBlockFormatID", self->block_id, sizeof self->block_id);
    adm_attribute_time(self, attributes, "rtime", &block->rtime_s);
    adm_attribute_time(self, attributes, "duration", &block->duration_s);
    if (isnan(block->rtime_s)) { /* serial ADM's names */
        adm_attribute_time(self, attributes, "lstart", &block->rtime_s);
        adm_attribute_time(self, attributes, "lduration", &block->duration_s);
    }
    memcpy(self->positions, (float[2][3]){{0, 0, 1}, {0, 0, 0}}, sizeof self->positions);
    self->has_position[0] = self->has_position[1] = self->says_cartesian = false;
    self->divergence_ranges[0] = self->default_divergence_deg;
    self->divergence_ranges[1] = 0;
}

void adm_end_block(adm_parser *self) {
    adm_block *block = self->block;
    /* Real files leave the flag out, so it only settles a block that has both kinds. */
    bool cartesian = self->has_position[1] && (self->says_cartesian || !self->has_position[0]);
    if (self->has_position[cartesian]) {
        block->has_position = true;
        block->place.cartesian = cartesian;
        memcpy(block->place.position, self->positions[cartesian], sizeof block->place.position);
    }
    block->place.divergence_range =
        block->place.divergence > 0 ? self->divergence_ranges[cartesian] : 0;
    self->block = NULL;
    self->block_depth = 0;
}

static bool flag(adm_parser *self, const char *value) {
    return *value && adm_number(self, self->value_name, value) != 0;
}

static void store_position(adm_parser *self, const char *value) {
    *self->number = adm_number(self, "a position", value);
    self->has_position[self->number >= self->positions[1]] = true;
}

static void store_cartesian(adm_parser *self, const char *value) {
    self->says_cartesian = flag(self, value);
}

static void store_jump(adm_parser *self, const char *value) {
    self->block->jumps = flag(self, value);
}

static void store_lock(adm_parser *self, const char *value) {
    if (!flag(self, value))
        self->block->lock_distance = NAN;
}

static void store_head_lock(adm_parser *self, const char *value) {
    self->block->head_locked = (int8_t)flag(self, value);
}

static void store_label(adm_parser *self, const char *value) {
    place speaker;
    if (!layout_place_of_label(value, &speaker))
        return;
    self->element->is_lfe |= speaker.kind == PINNA_SOURCE_LFE;
    if (!self->block->has_position)
        memcpy(self->block->place.position, speaker.position, sizeof speaker.position);
    self->block->has_position = true;
}

static void store_order(adm_parser *self, const char *value) {
    self->element->order = (int)adm_number(self, "order", value);
}

static void store_degree(adm_parser *self, const char *value) {
    self->element->degree = (int)adm_number(self, "degree", value);
}

static void begin_zone(adm_parser *self, const char **attributes) {
    static const char *const names[2][2][3] = {
        {{"minAzimuth", "minElevation", ""}, {"maxAzimuth", "maxElevation", ""}},
        {{"minX", "minY", "minZ"}, {"maxX", "maxY", "maxZ"}}};
    for (size_t cartesian = 0; cartesian < 2; cartesian++) {
        float bounds[2][3] = {{-180, -180, -180}, {180, 180, 180}};
        bool given = false;
        for (size_t i = 0; i < 6; i++) {
            given |= adm_attribute(attributes, names[cartesian][i / 3][i % 3]) != NULL;
            adm_attribute_number(self, attributes, names[cartesian][i / 3][i % 3],
                                 &bounds[i / 3][i % 3]);
        }
        if (given)
            self->block->excluded |= speakers_in_zone(cartesian, bounds[0], bounds[1]);
    }
}

static void begin_coefficient(adm_parser *self, const char **attributes) {
    float gain = 1, phase_deg = 0, delay_ms = 0;
    const char *unit = adm_attribute(attributes, "gainUnit");
    adm_attribute_number(self, attributes, "gain", &gain);
    adm_attribute_number(self, attributes, "phase", &phase_deg);
    adm_attribute_number(self, attributes, "delay", &delay_ms);
    if (unit && text_contains(unit, "dB"))
        gain = (float)gain_of_db(MIN(gain, 120));
    bool inverts = fabsf(wrap_deg(phase_deg)) == 180;
    if (delay_ms != 0 || (wrap_deg(phase_deg) != 0 && !inverts))
        diag_warn(self->log, "the matrix of %s has a delay or phase shift, which is not applied",
                  self->element->id);
    adm_expect_reference(self, ADM_CHANNEL, ADM_COEFFICIENT);
    self->reference.gain = inverts ? -gain : gain;
}

/* What belongs to the whole channel, and is taken from its first block. */
static void begin_channel_property(adm_parser *self, const char *name, const char **attributes) {
    if (self->element->block_count > 1)
        return;
    if (text_same(name, "order"))
        adm_parser_expect(self, "order", store_order);
    else if (text_same(name, "degree"))
        adm_parser_expect(self, "degree", store_degree);
    else if (text_same(name, "normalization"))
        adm_expect_normalisation(self);
    else if (text_same(name, "outputChannelFormatIDRef") || text_same(name, "outputChannelIDRef"))
        adm_expect_reference(self, ADM_CHANNEL, ADM_OUTPUT);
    else if (text_same(name, "coefficient"))
        begin_coefficient(self, attributes);
}

static void begin_rare_property(adm_parser *self, const char *name, const char **attributes) {
    adm_block *block = self->block;
    if (text_same(name, "speakerLabel")) {
        adm_parser_expect(self, "speakerLabel", store_label);
    } else if (text_same(name, "channelLock")) {
        block->lock_distance = INFINITY;
        adm_attribute_number(self, attributes, "maxDistance", &block->lock_distance);
        adm_parser_expect(self, "channelLock", store_lock);
    } else if (text_same(name, "objectDivergence")) {
        adm_attribute_number(self, attributes, "azimuthRange", &self->divergence_ranges[0]);
        adm_attribute_number(self, attributes, "positionRange", &self->divergence_ranges[1]);
        adm_expect_number(self, "objectDivergence", &block->place.divergence);
    } else if (text_same(name, "zone")) {
        begin_zone(self, attributes);
    } else if (text_same(name, "headLocked")) {
        adm_parser_expect(self, "headLocked", store_head_lock);
    } else if (text_same(name, "headphoneVirtualise")) {
        float bypass = 0, direct_over_room_db = NAN;
        adm_attribute_number(self, attributes, "DRR", &direct_over_room_db);
        if (!isnan(direct_over_room_db))
            block->place.room_energy =
                (float)gain_of_db(-2 * clampf(direct_over_room_db, -130, 130));
        adm_attribute_number(self, attributes, "bypass", &bypass);
        block->place.mode = bypass != 0 ? PINNA_MODE_OFF : PINNA_MODE_UNSET;
    } else {
        begin_channel_property(self, name, attributes);
    }
}

void adm_begin_block_property(adm_parser *self, const char *name, const char **attributes) {
    adm_block *block = self->block;
    if (text_same(name, "position")) {
        /* A bound gives a speaker's tolerance, not its place. */
        if (!adm_attribute(attributes, "bound") &&
            (self->number = adm_coordinate(self, attributes, self->positions)))
            adm_parser_expect(self, "position", store_position);
    } else if (text_same(name, "cartesian")) {
        adm_parser_expect(self, "cartesian", store_cartesian);
    } else if (text_same(name, "jumpPosition")) {
        adm_attribute_time(self, attributes, "interpolationLength", &block->ramp_s);
        adm_parser_expect(self, "jumpPosition", store_jump);
    } else if (text_same(name, "gain")) {
        adm_expect_gain(self, attributes, &block->gain);
    } else if (text_same(name, "width")) {
        adm_expect_number(self, "width", &block->place.extent[EXTENT_WIDTH]);
    } else if (text_same(name, "height")) {
        adm_expect_number(self, "height", &block->place.extent[EXTENT_HEIGHT]);
    } else if (text_same(name, "depth")) {
        adm_expect_number(self, "depth", &block->place.extent[EXTENT_DEPTH]);
    } else if (text_same(name, "diffuse")) {
        adm_expect_number(self, "diffuse", &block->place.diffuse);
    } else {
        begin_rare_property(self, name, attributes);
    }
}
