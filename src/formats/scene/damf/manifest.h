/* The manifest of a .atmos set: what each track is. */
#ifndef PINNA_FORMATS_SCENE_DAMF_MANIFEST_H
#define PINNA_FORMATS_SCENE_DAMF_MANIFEST_H

#include "formats/file/input_file.h"
#include "formats/scene/damf/set_files.h"
#include "scene/place.h"
#include "scene/timecode.h"

typedef struct damf_track {
    uint32_t id; /* joins it to its events; it is not the number of its channel */
    const char *name;
    place home; /* a bed channel's place; for an object, only its kind counts */
} damf_track;

/* Each text is empty if it is not stated. */
typedef struct damf_manifest {
    const char *part_names[DAMF_PARTS];
    const char *type; /* such as "home" */
    const char *tool;
    const char *tool_version;
    const char *source_codec; /* of a set that a decoder wrote */
    bool names_cipher;        /* which does not always mean that anything is encrypted */
    timecode_clock timecode;

    damf_track *tracks; /* in the order of the audio's channels */
    size_t track_count;
} damf_manifest;

bool damf_read_manifest(damf_manifest *out, input_file *file, arena *pool, diag *log);

#endif
