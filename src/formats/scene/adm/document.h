/* An ADM document (ITU-R BS.2076) as read: the elements, and the chna rows that tie them to tracks.
 *
 * Throughout, NaN stands for a number that the file does not give. */
#ifndef PINNA_FORMATS_SCENE_ADM_DOCUMENT_H
#define PINNA_FORMATS_SCENE_ADM_DOCUMENT_H

#include "base/diag.h"
#include "scene/nominal_room.h"
#include "scene/sound_field.h"

enum { ADM_ID_BYTES = 48, ADM_NAME_BYTES = 48, ADM_HIGHEST_FUMA_ORDER = 3 };

/* For a whole number that the file does not give. */
enum { ADM_NOT_GIVEN = -1 };

typedef enum adm_kind {
    ADM_PROGRAMME,
    ADM_CONTENT,
    ADM_OBJECT,
    ADM_PACK,
    ADM_CHANNEL,
    ADM_STREAM,
    ADM_TRACK_FORMAT,
    ADM_TRACK_UID,
    ADM_VALUE_SET,
    ADM_KIND_COUNT
} adm_kind;

/* As in the type labels. */
typedef enum adm_type {
    ADM_UNTYPED,
    ADM_DIRECT_SPEAKERS,
    ADM_MATRIX,
    ADM_OBJECTS,
    ADM_HOA,
    ADM_BINAURAL
} adm_type;

typedef enum adm_role {
    ADM_MEMBER, /* the usual reference; the rest say more */
    ADM_COMPLEMENT,
    ADM_ENCODER,
    ADM_DECODER,
    ADM_INPUT,
    ADM_OUTPUT,
    ADM_COEFFICIENT
} adm_role;

/* The two ways to write a position. Each has three coordinates. */
typedef enum adm_system { ADM_POLAR, ADM_CARTESIAN, ADM_SYSTEM_COUNT } adm_system;
enum { ADM_AZIMUTH, ADM_ELEVATION, ADM_DISTANCE };

/* Flags for screenEdgeLock. */
enum { ADM_EDGE_LEFT = 1, ADM_EDGE_RIGHT = 2, ADM_EDGE_TOP = 4, ADM_EDGE_BOTTOM = 8 };

typedef enum adm_ear { ADM_EAR_UNKNOWN, ADM_EAR_LEFT, ADM_EAR_RIGHT } adm_ear;

/* Things that an element may say, and that would change the sound, but are not applied. audit.c
 * has the words for each. */
typedef enum adm_omission {
    ADM_OMITS_UNKNOWN_NAME,
    ADM_OMITS_ABSOLUTE_DISTANCE,
    ADM_OMITS_BAND_LIMIT,
    ADM_OMITS_NEAR_FIELD,
    ADM_OMITS_EQUATION,
    ADM_OMITS_FIELD_SCALING,
    ADM_OMITS_HARMONIC_CHANGE,
    ADM_OMITS_DRR,
    ADM_OMITS_OBJECT_PARAMETER,
    ADM_OMITS_OFFSET,
    ADM_OMITS_PARENT_VALUES,
    ADM_OMITS_PARENT_TIMES,
    ADM_OMITS_MATRIX_VARIABLE,
    ADM_OMITS_MATRIX_CHANGE,
    ADM_OMITS_MATRIX_OUTPUT,
    ADM_OMITS_SCREEN,
    ADM_OMISSION_COUNT
} adm_omission;

typedef struct adm_reference {
    adm_kind kind;
    adm_role role;
    uint32_t block_number; /* of the channel's latest block when this was read, or 0 */
    float gain;            /* these three belong to a matrix coefficient */
    float delay_ms;
    float phase_deg;
    char id[ADM_ID_BYTES];
} adm_reference;

typedef struct adm_block {
    double rtime_s;
    double duration_s;
    double transition_s; /* interpolationLength */
    place place;
    float gain;
    float lock_distance; /* NaN unless it has channelLock */
    uint32_t number;     /* from 1, in the order of the document */
    speaker_mask excluded;
    int8_t head_locked; /* or ADM_NOT_GIVEN */
    uint8_t edge_locks;
    bool follows_screen; /* screenRef */
    bool jumps;
    bool has_position;
} adm_block;

/* What an audioObject does to its channels; an alternativeValueSet replaces these. */
typedef struct adm_values {
    float gain;
    float mute;
    float head_locked;
    float offsets[ADM_SYSTEM_COUNT][3];
    bool has_offset;
} adm_values;

/* An audioProgrammeReferenceScreen. */
typedef struct adm_screen {
    float aspect_ratio;
    float centre[ADM_SYSTEM_COUNT][3];
    float width[ADM_SYSTEM_COUNT]; /* degrees of azimuth, or units of X */
} adm_screen;

/* How far the chosen programme leads to an element. */
typedef enum adm_standing { ADM_OUTSIDE, ADM_REACHED, ADM_ALTERNATIVE, ADM_PLAYS } adm_standing;

typedef struct adm_element {
    adm_kind kind;
    adm_type type;
    char id[ADM_ID_BYTES];
    char key[ADM_ID_BYTES]; /* the ID in capitals, without leading zeros */
    const char *name;
    adm_reference *references;
    size_t reference_count;

    /* A value set's object, an object's parent, a track format's stream, or the first pack that
     * lists a channel or a pack. */
    struct adm_element *owner;
    adm_standing standing;
    unsigned omissions;       /* a bit for each adm_omission */
    const char *unknown_name; /* the first element or attribute in it that BS.2076 lacks */

    /* Programmes. */
    double timecode_s; /* of the first sample; NaN if it is not stated, and negative if it cannot be
                          read */
    adm_screen *screen; /* NULL for the default */

    /* Objects. */
    double start_s;
    double duration_s;
    adm_values values;
    int height; /* of the tree of objects under it */

    /* Channels. */
    adm_block *blocks;
    size_t block_count;
    float low_pass_hz;
    float high_pass_hz;
    bool is_lfe; /* by its label */
    adm_ear ear;
    bool ear_is_guessed;

    /* HOA channels and packs. */
    int order; /* or ADM_NOT_GIVEN */
    int degree;
    int normalisation; /* or ADM_NOT_GIVEN */
    bool has_equation;
    bool follows_screen;

    /* Streams, and track UIDs. */
    bool is_coded;
    struct adm_row *row;
} adm_element;

typedef struct adm_row {
    uint32_t track; /* from 0 */
    char uid[ADM_ID_BYTES];
    char format[ADM_ID_BYTES];
    char pack[ADM_ID_BYTES];
    const adm_element *user; /* the latest object to list it */
} adm_row;

/* What the XML has, outside any element, that is not understood. */
typedef struct adm_oddities {
    char unknown_version[ADM_NAME_BYTES];
    char unknown_element[ADM_NAME_BYTES];
    bool has_further_document;
} adm_oddities;

/* A zeroed one is empty and ready. */
typedef struct adm_document {
    arena pool;
    adm_element **elements; /* in the order read */
    size_t element_count;
    size_t reference_count;
    size_t block_count;
    adm_element **index; /* a hash table by kind and key */
    size_t index_slots;
    adm_row *rows;
    size_t row_count;
    bool has_audio_elements;
    adm_oddities oddities;
} adm_document;

/* An element that says nothing. */
adm_element adm_blank_element(adm_kind kind);

/* Returns the earlier element, with `*is_new` false, if the ID is taken. NULL on failure. */
adm_element *adm_add(adm_document *document, adm_kind kind, const char *id, bool *is_new,
                     diag *log);

/* Adds a copy of `model` that leads to `id`. */
bool adm_add_reference(adm_document *document, adm_element *from, const adm_reference *model,
                       const char *id, diag *log);

adm_block *adm_add_block(adm_document *document, adm_element *channel, diag *log);

static inline void adm_omit(adm_element *element, adm_omission what) {
    element->omissions |= 1U << what;
}

/* Moves all of `from` to the end of `into`. False if an ID is in both, or a limit is passed; then
 * `into` is spoilt, unless it had no elements. */
bool adm_merge(adm_document *into, adm_document *from);

/* IDs match whatever their case and leading zeros. */
adm_element *adm_find(const adm_document *document, adm_kind kind, const char *id);

/* The same, falling back on the common definitions (ITU-R BS.2094). It is in common.c. */
adm_element *adm_resolve(adm_document *document, adm_kind kind, const char *id, diag *log);

/* The hexadecimal number after an ID's prefix; 0 if there is none. */
uint64_t adm_id_number(const char *id);

/* Whether a format's ID lies in the range that is kept for the common definitions. */
bool adm_id_is_common(const char *id);

#endif
