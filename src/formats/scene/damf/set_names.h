/* The names of the files of a .atmos set. The command uses this too, for a batch. */
#ifndef PINNA_FORMATS_SCENE_DAMF_SET_NAMES_H
#define PINNA_FORMATS_SCENE_DAMF_SET_NAMES_H

#include <stddef.h>

/* How much of the path is that of the set's manifest: "a.atmos" of "a.atmos.audio". It is 0 if the
 * name is none that a set's files have. */
size_t damf_manifest_path_bytes(const char *path);

#endif
