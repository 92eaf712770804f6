/* The top-level elements of an ADM document, and their references. */
#include "base/numeric.h"
#include "io/adm/values.h"

#include <stdlib.h>

#define HIGHEST_LFE_HZ 200

static const struct {
    const char *tag, *id, *name;
} KINDS[] = {
    [ADM_PROGRAMME] = {"audioProgramme", "audioProgrammeID", "audioProgrammeName"},
    [ADM_CONTENT] = {"audioContent", "audioContentID", "audioContentName"},
    [ADM_OBJECT] = {"audioObject", "audioObjectID", "audioObjectName"},
    [ADM_PACK] = {"audioPackFormat", "audioPackFormatID", "audioPackFormatName"},
    [ADM_CHANNEL] = {"audioChannelFormat", "audioChannelFormatID", "audioChannelFormatName"},
    [ADM_STREAM] = {"audioStreamFormat", "audioStreamFormatID", ""},
    [ADM_TRACK_FORMAT] = {"audioTrackFormat", "audioTrackFormatID", ""},
    [ADM_TRACK_UID] = {"audioTrackUID", "UID", ""},
    [ADM_VALUE_SET] = {"alternativeValueSet", "alternativeValueSetID", ""},
};

static const struct {
    const char *tag;
    adm_kind kind;
    adm_role role;
} REFERENCES[] = {
    {"audioContentIDRef", ADM_CONTENT, ADM_MEMBER},
    {"audioObjectIDRef", ADM_OBJECT, ADM_MEMBER},
    {"audioPackFormatIDRef", ADM_PACK, ADM_MEMBER},
    {"audioChannelFormatIDRef", ADM_CHANNEL, ADM_MEMBER},
    {"audioStreamFormatIDRef", ADM_STREAM, ADM_MEMBER},
    {"audioTrackFormatIDRef", ADM_TRACK_FORMAT, ADM_MEMBER},
    {"audioTrackUIDRef", ADM_TRACK_UID, ADM_MEMBER},
    {"alternativeValueSetIDRef", ADM_VALUE_SET, ADM_MEMBER},
    {"audioComplementaryObjectIDRef", ADM_OBJECT, ADM_COMPLEMENT},
    {"encodePackFormatIDRef", ADM_PACK, ADM_ENCODER},
    {"decodePackFormatIDRef", ADM_PACK, ADM_DECODER},
};

/* The type is given three times over, and writers leave out or misspell any of them. */
static adm_type type_of(const char **attributes, const char *id) {
    static const char *const names[] = {"",    "DirectSpeakers", "Matrix", "Objects",
                                        "HOA", "Binaural"};
    char value[32];
    adm_attribute_text(attributes, "typeDefinition", value, sizeof value);
    for (size_t type = 1; type < COUNT_OF(names); type++)
        if (text_same(value, names[type]))
            return (adm_type)type;
    uint64_t label = adm_attribute_text(attributes, "typeLabel", value, sizeof value)
                         ? strtoull(value, NULL, 16)
                         : adm_id_number(id) >> 16;
    return label < COUNT_OF(names) ? (adm_type)label : ADM_UNTYPED;
}

static void open_element(adm_parser *self, adm_kind kind, const char **attributes) {
    char id[ADM_ID_BYTES], value[ADM_VALUE_BYTES];
    bool is_new = false;
    if (!adm_attribute_text(attributes, KINDS[kind].id, id, sizeof id)) {
        adm_parser_fail(self, "an %s has no %s", KINDS[kind].tag, KINDS[kind].id);
        return;
    }
    adm_element *element = adm_add(self->document, kind, id, &is_new, self->log);
    if (!element || !is_new) {
        if (element)
            diag_warn(self->log, "%s is defined twice; the first definition is used", id);
        self->skipped_depth = self->depth;
        return;
    }
    element->owner = self->element;
    self->element = element;
    self->document->has_audio_elements |= kind == ADM_OBJECT || kind == ADM_CHANNEL;
    if (adm_attribute_text(attributes, KINDS[kind].name, value, sizeof value))
        element->name = arena_copy_text(&self->document->pool, value);
    if (!element->name)
        (void)FAIL_MEMORY(self->log);
    if (kind == ADM_PACK || kind == ADM_CHANNEL)
        element->type = type_of(attributes, id);
    if (kind == ADM_STREAM)
        element->is_coded =
            adm_attribute_text(attributes, "formatDefinition", value, sizeof value) &&
            !text_same(value, "PCM");
    /* A programme's times are timecode, and shift nothing. */
    if (kind == ADM_OBJECT) {
        adm_attribute_time(self, attributes, "start", &element->start_s);
        adm_attribute_time(self, attributes, "duration", &element->duration_s);
    }
}

void adm_begin_element(adm_parser *self, const char *name, const char **attributes) {
    for (adm_kind kind = 0; kind < ADM_VALUE_SET; kind++) {
        if (text_same(name, KINDS[kind].tag)) {
            open_element(self, kind, attributes);
            return;
        }
    }
    self->skipped_depth = self->depth;
}

static void store_low_pass(adm_parser *self, const char *value) {
    self->element->has_low_pass = adm_number(self, "frequency", value) <= HIGHEST_LFE_HZ;
}

static bool begin_value(adm_parser *self, const char *name, const char **attributes) {
    adm_values *values = &self->element->values;
    if (text_same(name, "gain")) {
        adm_expect_gain(self, attributes, &values->gain);
    } else if (text_same(name, "mute")) {
        adm_expect_number(self, "mute", &values->mute);
    } else if (text_same(name, "headLocked")) {
        adm_expect_number(self, "headLocked", &values->head_locked);
    } else if (text_same(name, "positionOffset")) {
        values->has_offset = true;
        adm_expect_number(self, "positionOffset",
                          adm_coordinate(self, attributes, values->offsets));
    } else {
        return false;
    }
    return true;
}

void adm_begin_property(adm_parser *self, const char *name, const char **attributes) {
    adm_element *element = self->element;
    if (element->kind == ADM_CHANNEL && text_same(name, "audioBlockFormat")) {
        adm_begin_block(self, attributes);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(REFERENCES); i++) {
        if (text_same(name, REFERENCES[i].tag)) {
            adm_expect_reference(self, REFERENCES[i].kind, REFERENCES[i].role);
            return;
        }
    }
    if (text_same(name, "frequency")) {
        const char *filter = adm_attribute(attributes, "typeDefinition");
        if (filter && text_contains(filter, "highPass"))
            element->has_high_pass = true;
        else
            adm_parser_expect(self, "frequency", store_low_pass);
    } else if (text_same(name, "normalization")) {
        adm_expect_normalisation(self);
    } else if (element->kind == ADM_OBJECT && text_same(name, KINDS[ADM_VALUE_SET].tag)) {
        open_element(self, ADM_VALUE_SET, attributes);
    } else if (!begin_value(self, name, attributes)) {
        self->skipped_depth = self->depth;
    }
}
