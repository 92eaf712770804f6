/* What a file holds, whatever its format: tracks, and the sources that play them. */
#ifndef PINNA_SCENE_SCENE_H
#define PINNA_SCENE_SCENE_H

#include "base/diag.h"
#include "scene/source.h"
#include "scene/timecode.h"

/* Where the microphones of an MTB ring are. */
typedef struct ring_shape {
    double radius_cm; /* 0 if the shape is not known */
    double first_deg; /* the azimuth of the first */
    bool is_clockwise;
} ring_shape;

/* What an engine must make room for, besides sources with a position. */
typedef struct scene_needs {
    unsigned field_orders; /* bit n is set if there is a sound field of order n */
    size_t microphones;    /* of an MTB ring */
    ring_shape ring;       /* as the file states it */
} scene_needs;

typedef struct scene {
    arena pool;
    int rate_hz;
    int64_t frames; /* negative if unknown */
    size_t track_count;
    size_t source_count;
    pinna_track *tracks;
    source *sources;
    scene_needs needs;
    timecode_clock timecode;
    const char *programme;     /* ADM's "ID name"; otherwise NULL */
    const char *layout;        /* such as "7.1.2" or "ADM"; NULL if it is not known */
    const char *layout_reason; /* such as "by its channel mask"; never NULL for a file */
    bool is_earlier_render;    /* Pinna made these two ears, and they are taken as stereo */
} scene;

/* All tracks start unused. */
bool scene_init(scene *self, int rate_hz, int64_t frames, size_t track_count, diag *log);

/* Copies the feeds. The waypoints must be in the scene's own pool. */
bool scene_add_source(scene *self, const feed *feeds, size_t feed_count, timeline line, diag *log);

/* A source that plays one track from one place throughout. */
bool scene_add_still_track(scene *self, uint32_t track, place where, float gain, diag *log);

/* Marks a track as rendered. A track with several uses keeps its first name and type. */
void scene_use_track(scene *self, size_t track, const char *name, pinna_track_type type);

/* Whether a binaural mode can bear on it. It can on any track that the scene does not describe. */
bool scene_track_has_modes(const scene *self, size_t track);

/* As in the JSON. */
const char *scene_track_type_name(pinna_track_type type);
const char *scene_mode_name(pinna_binaural_mode mode);

/* One warning for each reason why tracks are left out. */
void scene_warn_unused(const scene *self, diag *log);

#endif
