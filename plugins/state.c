/* The saved state, of version 1: the version, and the path of each file that has been chosen. The
 * host keeps the controls. Nothing of the settings file is saved, since that is the listener's and
 * not the session's.
 *
 * A later version may add keys, and must keep the meaning of these. So its state is read too. */
#include <lv2/core/lv2_util.h>
#include <stdlib.h>

#include "plugins/instance.h"

enum { STORED_FLAGS = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE };

/* The host's features for paths. Either may be NULL. */
typedef struct path_mapper {
    const LV2_State_Map_Path *map;
    const LV2_State_Free_Path *release;
} path_mapper;

static path_mapper find_mapper(const LV2_Feature *const *features) {
    return (path_mapper){.map = lv2_features_data(features, LV2_STATE__mapPath),
                         .release = lv2_features_data(features, LV2_STATE__freePath)};
}

/* Puts what the host has made of a path in its place. If that is nothing, the path stays. */
static void take_mapped(const path_mapper *mapper, char path[FILE_PATH_BYTES], char *mapped) {
    if (!mapped)
        return;
    if (mapped[0])
        copy_path(path, mapped, strlen(mapped));

    if (mapper->release)
        mapper->release->free_path(mapper->release->handle, mapped);
    else
        free(mapped);
}

static LV2_State_Status save(LV2_Handle handle, LV2_State_Store_Function store,
                             LV2_State_Handle state, uint32_t flags,
                             const LV2_Feature *const *features) {
    (void)flags;
    instance *self = handle;
    if (!self->has_words)
        return LV2_STATE_ERR_NO_FEATURE;
    const vocabulary *words = &self->words;
    path_mapper mapper = find_mapper(features);

    const int32_t version = STATE_VERSION;
    LV2_State_Status status =
        store(state, words->version, &version, sizeof version, words->forge.Int, STORED_FLAGS);

    file_paths files;
    loader_copy_files(&self->files, &files);
    for (file_id id = 0; id < FILE_ID_COUNT && status == LV2_STATE_SUCCESS; id++) {
        char *path = files.of[id];
        if (!path[0])
            continue;

        if (mapper.map)
            take_mapped(&mapper, path, mapper.map->abstract_path(mapper.map->handle, path));
        status =
            store(state, words->files[id], path, strlen(path) + 1, words->forge.Path, STORED_FLAGS);
    }
    return status;
}

/* The host's saved state, and its way to read that. */
typedef struct saved_state {
    LV2_State_Retrieve_Function retrieve;
    LV2_State_Handle handle;
} saved_state;

typedef struct saved_value {
    const void *data; /* NULL if there is none */
    size_t bytes;
    LV2_URID type;
} saved_value;

static saved_value find_value(const saved_state *state, LV2_URID key) {
    saved_value value = {0};
    uint32_t flags = 0;
    value.data = state->retrieve(state->handle, key, &value.bytes, &value.type, &flags);
    return value;
}

/* A preset that someone has written may have no version. */
static int32_t read_version(const instance *self, const saved_state *state) {
    int32_t version = STATE_VERSION;
    saved_value value = find_value(state, self->words.version);
    if (value.data && value.type == self->words.forge.Int && value.bytes == sizeof version)
        memcpy(&version, value.data, sizeof version);
    return version;
}

/* Leaves `path` empty if the state has none. */
static void read_path(const instance *self, const saved_state *state, file_id id,
                      char path[FILE_PATH_BYTES]) {
    saved_value value = find_value(state, self->words.files[id]);
    if (!value.data || !plugin_has_file(self->model, id))
        return;

    const LV2_Atom_Forge *types = &self->words.forge;
    if (value.type == types->Path || value.type == types->String)
        copy_path(path, value.data, value.bytes);
    else
        host_log_line(&self->log, LOG_LEVEL_ERROR,
                      "playing without the file for \"%s\": what was saved is not a path",
                      FILE_PARAMETERS[id].name);
}

/* It loads the files itself and does not leave them to the worker, so that they are heard from the
 * first frame that follows. A file that fails is no failure of the state's. */
static LV2_State_Status restore(LV2_Handle handle, LV2_State_Retrieve_Function retrieve,
                                LV2_State_Handle state_handle, uint32_t flags,
                                const LV2_Feature *const *features) {
    (void)flags;
    instance *self = handle;
    if (!self->has_words)
        return LV2_STATE_ERR_NO_FEATURE;
    saved_state state = {.retrieve = retrieve, .handle = state_handle};
    path_mapper mapper = find_mapper(features);

    int32_t version = read_version(self, &state);
    if (version > STATE_VERSION)
        host_log_line(&self->log, LOG_LEVEL_WARNING,
                      "its state is of version %d, and this Pinna knows version %d; what is newer "
                      "is not heard, and will not be saved again",
                      (int)version, STATE_VERSION);

    file_paths files = {0};
    for (file_id id = 0; id < FILE_ID_COUNT; id++) {
        char *path = files.of[id];
        read_path(self, &state, id, path);
        if (path[0] && mapper.map)
            take_mapped(&mapper, path, mapper.map->absolute_path(mapper.map->handle, path));
    }

    loader_restore(&self->files, &files, version > STATE_VERSION);
    return LV2_STATE_SUCCESS;
}

const LV2_State_Interface STATE_INTERFACE = {.save = save, .restore = restore};
