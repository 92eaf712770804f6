/* An engine for a plug-in, from the session's files and the listener's settings file. Not real-time
 * safe. */
#ifndef PINNA_PLUGINS_SOUND_H
#define PINNA_PLUGINS_SOUND_H

#include "base/geometry.h"
#include "pinna/engine.h"
#include "platform/files.h"
#include "plugins/host_log.h"
#include "plugins/ports.h"

/* An empty path is no file. */
typedef struct file_paths {
    char of[FILE_ID_COUNT][FILE_PATH_BYTES];
} file_paths;

typedef struct sound_request {
    const plugin_model *model;
    int rate_hz;
    size_t block_frames; /* 0 takes the settings' own */
    const file_paths *files;
    bool uses_settings_file;
} sound_request;

/* What the settings say of the things that have controls too. The engine is made without these, and
 * the controls act on top of them. */
typedef struct baseline {
    rotation head;
    float blend;
    pinna_binaural_mode mode;
    bool is_dry;
} baseline;

typedef struct built_sound {
    pinna_engine *engine;
    baseline base;
    sound_status status;
} built_sound;

/* Leaves out each file that fails, and tells the log why. So there is an engine unless the rate is
 * impossible or memory runs out. */
built_sound sound_build(const sound_request *request, const host_log *log);

#endif
