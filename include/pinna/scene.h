/* An audio file, opened: its tracks and what each of them is. */
#ifndef PINNA_SCENE_H
#define PINNA_SCENE_H

#include <stddef.h>
#include <stdint.h>

#include "pinna/report.h"
#include "pinna/settings.h"

typedef struct pinna_scene pinna_scene;

typedef enum pinna_track_type {
    PINNA_TRACK_UNUSED = 0,
    PINNA_TRACK_OBJECT = 1,
    PINNA_TRACK_BED = 2,
    PINNA_TRACK_LFE = 3,
    PINNA_TRACK_AMBISONIC = 4,
    PINNA_TRACK_BINAURAL = 5,
    PINNA_TRACK_MATRIX = 6,
    PINNA_TRACK_MICROPHONE = 7 /* of an MTB ring */
} pinna_track_type;

/* Dolby's binaural render modes. */
typedef enum pinna_binaural_mode {
    PINNA_MODE_UNSET = 0,
    PINNA_MODE_OFF = 1, /* plain stereo panning */
    PINNA_MODE_NEAR = 2,
    PINNA_MODE_MID = 3,
    PINNA_MODE_FAR = 4
} pinna_binaural_mode;

/* Owned by the scene. Fields may be added at the end. */
typedef struct pinna_track {
    const char *name; /* UTF-8 as the file has it; may be empty or hold control characters */
    const char *note; /* why an unused track is not rendered; otherwise empty */
    pinna_track_type type;
    pinna_binaural_mode binaural_mode;
    size_t blocks; /* ADM blocks, as written */
} pinna_track;

/* Reads the metadata, not the audio. "-" is standard input. */
PINNA_API pinna_status pinna_scene_open(const char *path, const pinna_settings *settings,
                                        pinna_scene **scene, pinna_error *error);
PINNA_API void pinna_scene_close(pinna_scene *scene);

PINNA_API int pinna_scene_sample_rate_hz(const pinna_scene *scene);

/* Negative for a stream that does not state its length. */
PINNA_API int64_t pinna_scene_frames(const pinna_scene *scene);

/* One track for each channel, in file order; NULL past the last. */
PINNA_API const pinna_track *pinna_scene_track(const pinna_scene *scene, size_t index);

/* What an audio or SOFA file holds, and what is odd about it. The caller destroys the report. */
PINNA_API pinna_status pinna_describe(const char *path, const pinna_settings *settings,
                                      pinna_report **report, pinna_error *error);

#endif
