/* Turning the tracks of one audioObject into sources. */
#ifndef PINNA_IO_ADM_ITEMS_H
#define PINNA_IO_ADM_ITEMS_H

#include "io/adm/document.h"

/* A track, and the channel that it carries. */
typedef struct adm_item {
    const adm_row *row;
    adm_element *channel;
    bool taken;
} adm_item;

typedef struct adm_builder {
    adm_document *document;
    scene *out;
    diag *log;
    const adm_element *object; /* one with no values, for a file that has none */
    adm_item *items;
    size_t item_count;
    size_t steps; /* cues made and references followed, against LIMIT_ADM_BLOCKS */
} adm_builder;

/* Counts work that shared elements could multiply without bound. False past the limit. */
bool adm_spend(adm_builder *self, size_t steps);

/* Says why a track is not rendered, unless something else renders it. */
void adm_note(adm_builder *self, const adm_row *row, const char *format, ...) PRINTF_LIKE(3);

/* Names the track after its object and channel, and marks it as rendered. */
void adm_use(adm_builder *self, adm_item *item, pinna_track_type type);

/* The object's own times, gain and head lock, for a channel with no blocks that matter. */
cue adm_object_cue(const adm_builder *self);

/* The channel's blocks under the object's times and values. Empty if none of them can be heard. */
bool adm_timeline(adm_builder *self, adm_element *channel, pinna_binaural_mode mode,
                  timeline *line);

/* Each takes the items that it can render. */
bool adm_add_matrices(adm_builder *self);
bool adm_add_sound_field(adm_builder *self);

#endif
