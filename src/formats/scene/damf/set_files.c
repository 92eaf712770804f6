/* The names in a manifest go stale when a set is renamed or copied, and some decoders write them
 * wrongly to begin with. So a part is also sought under the manifest's own name. */
#include "formats/scene/damf/set_files.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/file/text_file.h"
#include "formats/scene/damf/set_names.h"

static const char *const PART_ENDINGS[] = {[DAMF_AUDIO] = ".audio", [DAMF_METADATA] = ".metadata"};

bool damf_recognises(input_file *file) {
    if (damf_manifest_path_bytes(file->path) > 0)
        return true;

    char head[256] = "";
    input_file_read(file, 0, head, sizeof head - 1);
    return strstr(head, "version:") && strstr(head, "\npresentations:");
}

/* A pipe or a device under such a name would be waited on for ever. */
static bool is_regular(const char *path, file_status *status) {
    return file_status_of_path(path, status) == 0 && status->type == FILE_TYPE_REGULAR;
}

static char *joined(const char *start, size_t start_bytes, const char *ending, arena *pool) {
    size_t size = start_bytes + strlen(ending) + 1;
    char *path = arena_alloc(pool, size, 1);
    if (path)
        text_format(path, size, "%.*s%s", (int)start_bytes, start, ending);
    return path;
}

const char *damf_find_manifest(const char *named_path, arena *pool, diag *log) {
    size_t bytes = damf_manifest_path_bytes(named_path);
    if (bytes == 0 || named_path[bytes] == '\0')
        return named_path;

    const char *path = joined(named_path, bytes, "", pool);
    if (!path) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }

    file_status status;
    if (is_regular(path, &status))
        return path;
    (void)FAIL_INPUT(log, "it is part of a .atmos set whose manifest, %s, is missing", path);
    return NULL;
}

/* A manifest may have come from anyone, so it cannot lead out of its own folder. A name that tries
 * to is usually a whole path from the machine that wrote it, and its last part is the file's. */
static const char *confined(const char *name) {
    bool is_absolute = name[0] == '/' || name[0] == '\\' || (name[0] && name[1] == ':');
    if (!is_absolute && !strstr(name, ".."))
        return name;

    const char *last_part = name;
    for (const char *at = name; *at; at++)
        if (*at == '/' || *at == '\\')
            last_part = at + 1;
    return last_part;
}

/* Either path may be of no file, and `stated` is NULL if the manifest names none. */
static const char *choose_part(const char *word, const char *stated, const char *own,
                               bool is_own_named, diag *log) {
    file_status stated_file = {0};
    file_status own_file = {0};
    bool has_stated = stated && is_regular(stated, &stated_file);
    bool has_own = is_regular(own, &own_file);

    if (!has_stated && !has_own) {
        (void)FAIL_INPUT(log, "its %s file, %s, is missing", word, stated ? stated : own);
        return NULL;
    }
    if (!stated || file_is_same(&stated_file, &own_file))
        return own;
    if (!has_own)
        return stated;

    if (!has_stated) {
        diag_warn(log, "its %s file, %s, is missing; %s is used", word, stated, own);
        return own;
    }

    const char *chosen = is_own_named ? own : stated;
    diag_warn(log, "it names the %s file %s, and %s is there too; %s is used", word, stated, own,
              chosen);
    return chosen;
}

const char *damf_find_part(damf_part part, const char *stated_name, const char *manifest_path,
                           const char *named_path, arena *pool, diag *log) {
    const char *ending = PART_ENDINGS[part];
    const char *own = joined(manifest_path, strlen(manifest_path), ending, pool);
    const char *stated = NULL;
    if (stated_name[0])
        stated = text_file_resolve(manifest_path, confined(stated_name), pool);
    if (pool->failed) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }

    /* A user who names the very file means that one, whatever the manifest says. */
    bool is_own_named = text_same(named_path, own);
    if (is_own_named)
        own = named_path;

    const char *word = ending + strlen(".");
    return choose_part(word, stated, own, is_own_named, log);
}
