#include "plugins/loader.h"

#include <string.h>

#include "base/numeric.h"
#include "engine/engine.h"

/* Needs `files_lock`, which makes its callers one reader of the mailboxes. */
static void take_asked_files(loader *self) {
    for (file_id id = 0; id < FILE_ID_COUNT; id++) {
        const char *path = mailbox_take(&self->asked[id]);
        if (path)
            memcpy(self->files.of[id], path, FILE_PATH_BYTES);
    }
}

void loader_copy_files(loader *self, file_paths *out) {
    semaphore_wait(self->files_lock);
    take_asked_files(self);
    *out = self->files;
    semaphore_post(self->files_lock);
}

/* The first engine is kept, and takes the sound of each later one. */
static bool play_engine(loader *self, pinna_engine *made) {
    if (!self->engine) {
        self->engine = made;
        return true;
    }

    pinna_error error;
    bool is_switched = pinna_engine_switch(self->engine, made, &error) == PINNA_OK;
    if (!is_switched)
        host_log_line(self->log, LOG_LEVEL_ERROR, "%s", error.message);
    pinna_engine_destroy(made);
    return is_switched;
}

/* Needs `load_lock`. */
static void load(loader *self) {
    /* The count is read first, so that a wish which comes meanwhile gets a load of its own. */
    self->latest.wish_count = atomic_load(&self->wish_count);
    loader_copy_files(self, &self->loading_files);
    sound_request request = {.model = self->model,
                             .rate_hz = self->rate_hz,
                             .block_frames = self->engine ? engine_block_frames(self->engine) : 0,
                             .files = &self->loading_files,
                             .uses_settings_file = atomic_load(&self->uses_settings_file)};

    built_sound sound = sound_build(&request, self->log);
    self->latest.status = sound.status;
    if (sound.engine && play_engine(self, sound.engine))
        self->latest.base = sound.base;
    else
        self->latest.status = MAX(sound.status, STATUS_WARNING);

    if (self->is_state_newer)
        self->latest.status = MAX(self->latest.status, STATUS_NEWER_STATE);
    mailbox_post(&self->outcomes, &self->latest);
}

bool loader_open(loader *self, arena *pool) {
    for (file_id id = 0; id < FILE_ID_COUNT; id++)
        mailbox_init(&self->asked[id], pool, FILE_PATH_BYTES);
    mailbox_init(&self->outcomes, pool, sizeof(load_outcome));
    mailbox_init(&self->restored, pool, sizeof(file_paths));
    atomic_init(&self->uses_settings_file, true);
    atomic_init(&self->wish_count, 0);

    self->files_lock = semaphore_create_as_lock();
    self->load_lock = semaphore_create_as_lock();
    if (pool->failed || !self->files_lock || !self->load_lock)
        return false;

    load(self);
    return self->engine != NULL;
}

void loader_close(loader *self) {
    pinna_engine_destroy(self->engine);
    semaphore_destroy(self->files_lock);
    semaphore_destroy(self->load_lock);
}

void loader_ask_for_file(loader *self, file_id id, const char path[FILE_PATH_BYTES]) {
    mailbox_post(&self->asked[id], path);
    atomic_fetch_add(&self->wish_count, 1);
}

void loader_ask_for_settings_file(loader *self, bool is_used) {
    atomic_store(&self->uses_settings_file, is_used);
    atomic_fetch_add(&self->wish_count, 1);
}

void loader_work(loader *self) {
    semaphore_wait(self->load_lock);
    engine_free_old_sounds(self->engine);
    if (self->latest.wish_count != atomic_load(&self->wish_count))
        load(self);
    semaphore_post(self->load_lock);
}

void loader_restore(loader *self, const file_paths *files, bool is_state_newer) {
    semaphore_wait(self->load_lock);

    /* What was asked for earlier must not come back over the restored files. */
    semaphore_wait(self->files_lock);
    take_asked_files(self);
    self->files = *files;
    semaphore_post(self->files_lock);
    mailbox_post(&self->restored, files);

    self->is_state_newer = is_state_newer;
    load(self);
    semaphore_post(self->load_lock);
}
