/* Keeps the session's files, and gives the engine the sound that they make. It stands between the
 * audio thread, which may never wait, and three callers that may: the host's worker, save and
 * restore. Hosts run those on different threads, and at the same time as the audio.
 *
 *     audio thread --asked--> the files --> sound_build() --> pinna_engine_switch()
 *                                ^  |                 |
 *                          restore  save              +--outcomes, restored--> audio thread */
#ifndef PINNA_PLUGINS_LOADER_H
#define PINNA_PLUGINS_LOADER_H

#include "base/mailbox.h"
#include "platform/threads.h"
#include "plugins/sound.h"

typedef struct load_outcome {
    baseline base;
    sound_status status;
    unsigned wish_count; /* the wishes that it fulfils */
} load_outcome;

typedef struct loader {
    const plugin_model *model;
    int rate_hz;
    const host_log *log;
    pinna_engine *engine;

    /* From the audio thread. */
    mailbox asked[FILE_ID_COUNT]; /* a path each */
    atomic_bool uses_settings_file;
    atomic_uint wish_count; /* rises after each change of those */

    /* To the audio thread. */
    mailbox outcomes; /* a load_outcome */
    mailbox restored; /* a file_paths */

    /* This lock is held only for a moment, so that saving does not wait for a file to load. */
    semaphore *files_lock;
    file_paths files; /* as they were chosen, whether or not they can be read */

    /* This one is held for the whole of a load. It is taken first. */
    semaphore *load_lock;
    file_paths loading_files;
    load_outcome latest;
    bool is_state_newer;
} loader;

/* `model`, `rate_hz` and `log` are set beforehand. Makes the engine, with no files but the settings
 * file, and posts its outcome. Close it even if this fails. */
bool loader_open(loader *self, arena *pool);
void loader_close(loader *self);

/* For the audio thread. Each needs a loader_work() afterwards. Real-time safe. */
void loader_ask_for_file(loader *self, file_id id, const char path[FILE_PATH_BYTES]);
void loader_ask_for_settings_file(loader *self, bool is_used);

/* For the worker. Fulfils any new wishes, and frees the sounds that are no longer heard. */
void loader_work(loader *self);

/* For saving. A file that has been asked for counts, even if the worker has not come to it. */
void loader_copy_files(loader *self, file_paths *out);

/* Replaces all the files, and loads them before it returns. */
void loader_restore(loader *self, const file_paths *files, bool is_state_newer);

#endif
