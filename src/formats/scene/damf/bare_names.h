/* A file name is written into a manifest as it is, although YAML gives a meaning to much that the
 * name of a film may hold: "[Group] Title: Part #2". */
#ifndef PINNA_FORMATS_SCENE_DAMF_BARE_NAMES_H
#define PINNA_FORMATS_SCENE_DAMF_BARE_NAMES_H

#include "base/text.h"

/* Adds the manifest to `out`, with quotes round the names of its audio and metadata files. */
void damf_quote_bare_names(const char *manifest, text *out);

#endif
