/* What a stimulus's layers come to: a source, and the settings through which it is heard. */
#ifndef PINNA_LIVE_LISTEN_RECIPE_H
#define PINNA_LIVE_LISTEN_RECIPE_H

#include "live/listen/sounds.h"
#include "live/listen/test_plan.h"
#include "settings/settings.h"

typedef struct recipe {
    pinna_settings settings; /* with no gain */
    double offset_db;        /* the gain, which counts after the loudness has been matched */
    bool takes_nearest;      /* measured response */
    bool follows_tracker;

    char path[FILE_PATH_BYTES]; /* empty for a sound that Pinna makes */
    sound_choice sound;

    /* A mono source may be heard through a ring's response, which is measured or simulated. */
    char ring_path[FILE_PATH_BYTES];
    size_t ring_microphones;
} recipe;

/* `base` has what the command line gives every stimulus. A failure names its line. */
bool recipe_make(recipe *out, const test_plan *plan, const stimulus_plan *stimulus,
                 const pinna_settings *base, diag *log);

static inline bool recipe_has_ring(const recipe *self) {
    return self->ring_path[0] != '\0' || self->ring_microphones > 0;
}

/* Of the sizes of the files that it names, and of samples of their bytes. */
uint64_t recipe_files_mark(const recipe *self);

#endif
