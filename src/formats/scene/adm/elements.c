#include "formats/scene/adm/elements.h"

#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "formats/scene/adm/blocks.h"
#include "formats/scene/adm/formats.h"
#include "formats/scene/adm/times.h"
#include "formats/scene/adm/values.h"

enum { NEWEST_EDITION = 3 };

/* BS.2076-2 changed the default azimuthRange of objectDivergence. */
enum { FIRST_EDITION_WITH_NO_RANGE = 2, EARLY_DIVERGENCE_DEG = 45 };

static const struct {
    const char *tag;
    const char *id;
    const char *name;
} KINDS[ADM_KIND_COUNT] = {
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
    {"inputPackFormatIDRef", ADM_PACK, ADM_INPUT},
    {"outputPackFormatIDRef", ADM_PACK, ADM_OUTPUT},
};

/* Elements that describe a mix, or say what a listener may change. None alters how it sounds. */
static const char *const DESCRIPTIONS[] = {"audioProgrammeLabel",
                                           "audioContentLabel",
                                           "audioObjectLabel",
                                           "audioComplementaryObjectGroupLabel",
                                           "audioObjectInteraction",
                                           "audioMXFLookUp",
                                           "authoringInformation",
                                           "dialogue",
                                           "importance",
                                           "loudnessMetadata",
                                           "profileList",
                                           "tagList",
                                           NULL};

static const char *const OBJECT_ATTRIBUTES[] = {
    "audioObjectID", "audioObjectName", "start",      "startTime",    "duration",
    "headLocked",    "dialogue",        "importance", "interact",     "disableDucking",
    "typeLabel",     "typeDefinition",  "typeLink",   "typeLanguage", NULL};

/* The number in "ITU-R_BS.2076-2", or 0 if it has none. Negative for another standard. */
static long edition_of(const char *version) {
    static const char standard[] = "2076";
    const char *found = strstr(version, standard);
    if (!found)
        return -1;

    const char *rest = found + strlen(standard);
    return *rest ? strtol(rest + 1, NULL, 10) : 0;
}

void adm_begin_document(adm_parser *self, const char **attributes) {
    char version[ADM_NAME_BYTES];
    long edition = 0;
    if (adm_attribute_text(attributes, "version", version, sizeof version))
        edition = edition_of(version);

    if (edition < 0 || edition > NEWEST_EDITION)
        memcpy(self->document->oddities.unknown_version, version, sizeof version);

    self->adm_depth = self->depth;
    self->default_divergence_deg = edition < FIRST_EDITION_WITH_NO_RANGE ? EARLY_DIVERGENCE_DEG : 0;
}

/* The type is given three times over, and writers leave out or misspell any of them. */
static adm_type type_of(const char **attributes, const char *id) {
    static const char *const names[] = {[ADM_DIRECT_SPEAKERS] = "DirectSpeakers",
                                        [ADM_MATRIX] = "Matrix",
                                        [ADM_OBJECTS] = "Objects",
                                        [ADM_HOA] = "HOA",
                                        [ADM_BINAURAL] = "Binaural"};
    char value[ADM_NAME_BYTES];

    adm_attribute_text(attributes, "typeDefinition", value, sizeof value);
    for (size_t type = ADM_DIRECT_SPEAKERS; type < COUNT_OF(names); type++)
        if (text_same(value, names[type]))
            return (adm_type)type;

    /* The high half of the number in an ID is the type label. */
    uint64_t label = adm_id_number(id) >> 16;
    if (adm_attribute_text(attributes, "typeLabel", value, sizeof value))
        label = strtoull(value, NULL, 16);
    return label < COUNT_OF(names) ? (adm_type)label : ADM_UNTYPED;
}

static void read_object_attributes(adm_parser *self, const char **attributes) {
    adm_element *object = self->element;

    /* startTime is the name in BS.2076-0. Where both are given, the newer one wins. */
    adm_attribute_time(self, attributes, "startTime", &object->start_s);
    adm_attribute_time(self, attributes, "start", &object->start_s);
    adm_attribute_time(self, attributes, "duration", &object->duration_s);
    adm_attribute_number(self, attributes, "headLocked", &object->values.head_locked);

    for (; *attributes; attributes += 2) {
        const char *name = adm_local_name(attributes[0]);
        if (!adm_name_is_among(name, OBJECT_ATTRIBUTES) && !adm_attribute_is_xml(attributes[0]))
            adm_parser_note_unknown(self, name);
    }
}

/* A programme's start is only a label, so one that cannot be read is no reason to refuse a file. */
static void read_timecode(adm_element *programme, const char **attributes) {
    char value[ADM_VALUE_BYTES];
    programme->timecode_s = NAN;
    if (adm_attribute_text(attributes, "start", value, sizeof value) &&
        !adm_parse_time(value, &programme->timecode_s))
        programme->timecode_s = -1;
}

static void read_attributes(adm_parser *self, const char **attributes) {
    adm_element *element = self->element;
    char value[ADM_VALUE_BYTES];

    if (adm_attribute_text(attributes, KINDS[element->kind].name, value, sizeof value))
        element->name = arena_copy_text(&self->document->pool, value);
    if (!element->name)
        (void)FAIL_MEMORY(self->log);

    if (element->kind == ADM_PACK || element->kind == ADM_CHANNEL)
        element->type = type_of(attributes, element->id);
    if (element->kind == ADM_PACK)
        adm_read_pack_attributes(self, attributes);
    if (element->kind == ADM_PROGRAMME)
        read_timecode(element, attributes);
    if (element->kind == ADM_OBJECT)
        read_object_attributes(self, attributes);
    if (element->kind == ADM_STREAM &&
        adm_attribute_text(attributes, "formatDefinition", value, sizeof value))
        element->is_coded = !text_same(value, "PCM");
}

static void open_element(adm_parser *self, adm_kind kind, const char **attributes) {
    char id[ADM_ID_BYTES];
    if (!adm_attribute_text(attributes, KINDS[kind].id, id, sizeof id)) {
        adm_parser_fail(self, "an %s has no %s", KINDS[kind].tag, KINDS[kind].id);
        return;
    }

    bool is_new = false;
    adm_element *element = adm_add(self->document, kind, id, &is_new, self->log);
    if (!element)
        return;
    if (!is_new) {
        diag_warn(self->log, "%s is defined twice; the first definition is used", id);
        adm_parser_skip(self);
        return;
    }

    element->owner = self->element;
    self->element = element;
    if (kind == ADM_OBJECT || kind == ADM_CHANNEL)
        self->document->has_audio_elements = true;
    read_attributes(self, attributes);
}

static void skip_unused(adm_parser *self, const char *name) {
    if (!adm_name_is_among(name, DESCRIPTIONS))
        adm_parser_note_unknown(self, name);
    adm_parser_skip(self);
}

void adm_begin_element(adm_parser *self, const char *name, const char **attributes) {
    for (adm_kind kind = 0; kind < ADM_KIND_COUNT; kind++) {
        if (kind != ADM_VALUE_SET && text_same(name, KINDS[kind].tag)) {
            open_element(self, kind, attributes);
            return;
        }
    }
    skip_unused(self, name);
}

static void begin_screen(adm_parser *self, const char **attributes) {
    adm_screen *screen = ARENA_NEW(&self->document->pool, adm_screen, 1);
    if (!screen) {
        (void)FAIL_MEMORY(self->log);
        return;
    }

    *screen = (adm_screen){
        .aspect_ratio = NAN, .centre = {{NAN, NAN, NAN}, {NAN, NAN, NAN}}, .width = {NAN, NAN}};
    adm_attribute_number(self, attributes, "aspectRatio", &screen->aspect_ratio);
    self->element->screen = screen;
}

/* A screen's figures are attributes, or else the text of an element that names a coordinate. */
static bool begin_programme_property(adm_parser *self, const char *name, const char **attributes) {
    adm_screen *screen = self->element->screen;
    const char *coordinate = adm_attribute(attributes, "coordinate");

    if (!screen && text_same(name, "audioProgrammeReferenceScreen")) {
        begin_screen(self, attributes);
    } else if (screen && text_same(name, "screenCentrePosition")) {
        adm_attribute_coordinates(self, attributes, screen->centre);
        if (coordinate)
            adm_expect_number(self, "screenCentrePosition",
                              adm_coordinate(self, coordinate, screen->centre));
    } else if (screen && text_same(name, "screenWidth")) {
        adm_attribute_number(self, attributes, "azimuth", &screen->width[ADM_POLAR]);
        adm_attribute_number(self, attributes, "X", &screen->width[ADM_CARTESIAN]);
        adm_system system = coordinate && text_same(coordinate, "X") ? ADM_CARTESIAN : ADM_POLAR;
        adm_expect_number(self, "screenWidth", &screen->width[system]);
    } else {
        return false;
    }
    return true;
}

/* For an audioObject or one of its alternativeValueSets. */
static bool begin_object_property(adm_parser *self, const char *name, const char **attributes) {
    adm_values *values = &self->element->values;

    if (text_same(name, "gain")) {
        adm_expect_gain(self, attributes, &values->gain);
    } else if (text_same(name, "mute")) {
        adm_expect_number(self, "mute", &values->mute);
    } else if (text_same(name, "headLocked")) {
        adm_expect_number(self, "headLocked", &values->head_locked);
    } else if (text_same(name, "positionOffset")) {
        const char *coordinate = adm_attribute(attributes, "coordinate");
        values->has_offset = true;
        adm_expect_number(self, "positionOffset",
                          adm_coordinate(self, coordinate, values->offsets));
    } else if (self->element->kind == ADM_OBJECT && text_same(name, KINDS[ADM_VALUE_SET].tag)) {
        open_element(self, ADM_VALUE_SET, attributes);
    } else {
        return false;
    }
    return true;
}

static bool begin_channel_property(adm_parser *self, const char *name, const char **attributes) {
    adm_element *channel = self->element;

    if (text_same(name, "audioBlockFormat")) {
        adm_begin_block(self, attributes);
    } else if (text_same(name, "frequency")) {
        const char *filter = adm_attribute(attributes, "typeDefinition");
        bool is_high_pass = filter && text_contains(filter, "highPass");
        adm_expect_number(self, "frequency",
                          is_high_pass ? &channel->high_pass_hz : &channel->low_pass_hz);
    } else {
        return adm_begin_format_property(self, name, attributes);
    }
    return true;
}

static bool begin_property_of_kind(adm_parser *self, const char *name, const char **attributes) {
    switch (self->element->kind) {
    case ADM_CHANNEL: return begin_channel_property(self, name, attributes);
    case ADM_PACK: return adm_begin_format_property(self, name, attributes);
    case ADM_PROGRAMME: return begin_programme_property(self, name, attributes);
    case ADM_OBJECT:
    case ADM_VALUE_SET: return begin_object_property(self, name, attributes);
    default: return false;
    }
}

void adm_begin_property(adm_parser *self, const char *name, const char **attributes) {
    if (begin_property_of_kind(self, name, attributes))
        return;

    for (size_t i = 0; i < COUNT_OF(REFERENCES); i++) {
        if (text_same(name, REFERENCES[i].tag)) {
            adm_expect_reference(self, REFERENCES[i].kind, REFERENCES[i].role);
            return;
        }
    }
    skip_unused(self, name);
}
