/* An ADM document (ITU-R BS.2076) as read: the elements, and the chna rows that tie them to tracks.
 */
#ifndef PINNA_IO_ADM_DOCUMENT_H
#define PINNA_IO_ADM_DOCUMENT_H

#include "base/diag.h"
#include "scene/sound_field.h"
#include "scene/speakers.h"

enum { ADM_ID_BYTES = 48 };

typedef enum adm_kind {
    ADM_PROGRAMME,
    ADM_CONTENT,
    ADM_OBJECT,
    ADM_PACK,
    ADM_CHANNEL,
    ADM_STREAM,
    ADM_TRACK_FORMAT,
    ADM_TRACK_UID,
    ADM_VALUE_SET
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
    ADM_OUTPUT,
    ADM_COEFFICIENT
} adm_role;

typedef struct adm_reference {
    adm_kind kind;
    adm_role role;
    float gain; /* of a coefficient */
    char id[ADM_ID_BYTES];
} adm_reference;

/* NaN stands for a value that is not given, here and below. */
typedef struct adm_block {
    double rtime_s, duration_s, ramp_s;
    place place;
    float gain, lock_distance;
    uint32_t number; /* in the document, to keep ties in order */
    speaker_mask excluded;
    int8_t head_locked; /* negative if not given */
    bool jumps, has_position;
} adm_block;

/* What an audioObject does to its channels; an alternativeValueSet replaces these. */
typedef struct adm_values {
    float gain, mute, head_locked;
    float offsets[2][3]; /* polar, then cartesian */
    bool has_offset;
} adm_values;

typedef struct adm_element {
    adm_kind kind;
    adm_type type;
    char id[ADM_ID_BYTES], key[ADM_ID_BYTES];
    const char *name;
    adm_reference *references;
    size_t reference_count;

    double start_s, duration_s; /* objects */
    adm_values values;
    struct adm_element
        *owner; /* a value set's object, an object's parent, a track format's stream */

    adm_block *blocks; /* channels */
    size_t block_count;
    bool is_lfe, has_high_pass, has_low_pass, is_coded;
    int order, degree, normalisation; /* the order and normalisation are negative if not given */

    int mark, height;    /* for whoever is walking the document */
    struct adm_row *row; /* of a track UID */
} adm_element;

typedef struct adm_row {
    uint32_t track; /* from 0 */
    char uid[ADM_ID_BYTES], format[ADM_ID_BYTES], pack[ADM_ID_BYTES];
    const adm_element *user; /* the latest object to list it */
} adm_row;

/* A zeroed one is empty and ready. */
typedef struct adm_document {
    arena pool;
    adm_element **elements; /* in the order read */
    size_t element_count, reference_count, block_count;
    adm_element **index; /* a hash table by kind and key */
    size_t index_slots;
    adm_row *rows;
    size_t row_count;
    bool has_audio_elements;
} adm_document;

/* Returns the earlier element, with `*is_new` false, if the ID is taken. NULL on failure. */
adm_element *adm_add(adm_document *document, adm_kind kind, const char *id, bool *is_new,
                     diag *log);
adm_reference *adm_add_reference(adm_document *document, adm_element *from, adm_kind kind,
                                 adm_role role, const char *id, diag *log);
adm_block *adm_add_block(adm_document *document, adm_element *channel, diag *log);

/* Moves all of `from` to the end of `into`. False if they share an ID or would pass a limit; then
 * `into` is spoilt, unless it had no elements. */
bool adm_merge(adm_document *into, adm_document *from);

/* IDs match whatever their case and leading zeros. */
adm_element *adm_find(const adm_document *document, adm_kind kind, const char *id);

/* The same, falling back on the common definitions (ITU-R BS.2094). */
adm_element *adm_resolve(adm_document *document, adm_kind kind, const char *id, diag *log);

/* What the first such reference of `from` resolves to, or NULL. */
adm_element *adm_follow(adm_document *document, const adm_element *from, adm_kind kind,
                        adm_role role, diag *log);

/* The hexadecimal number after an ID's prefix; 0 if there is none. */
uint64_t adm_id_number(const char *id);

#endif
