/* Finding the files of a .atmos set from any one of them. */
#ifndef PINNA_FORMATS_SCENE_DAMF_SET_FILES_H
#define PINNA_FORMATS_SCENE_DAMF_SET_FILES_H

#include "formats/file/input_file.h"

/* By its name, or by the first keys of a manifest that has been renamed. */
bool damf_recognises(input_file *file);

typedef enum damf_part { DAMF_AUDIO, DAMF_METADATA, DAMF_PARTS } damf_part;

/* The manifest of the set that `named_path` belongs to. NULL on failure. */
const char *damf_find_manifest(const char *named_path, arena *pool, diag *log);

/* `stated_name` is what the manifest calls the part, and may be empty. NULL on failure. */
const char *damf_find_part(damf_part part, const char *stated_name, const char *manifest_path,
                           const char *named_path, arena *pool, diag *log);

#endif
