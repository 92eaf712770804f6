/* Rendering one file, and naming its output. Render, its batches and the demo all use this. */
#ifndef PINNA_CLI_RENDER_ONE_H
#define PINNA_CLI_RENDER_ONE_H

#include "base/text.h"
#include "cli.h"

#define RENDER_ENDING ".binaural.wav"

/* Opens, renders and closes one file. */
pinna_status render_one(const call *given, const char *input, const char *output,
                        pinna_report **report, pinna_error *error);

/* "mix.wav" becomes "mix.binaural.wav", in `folder`, or beside the input if that is NULL. The
 * caller frees the text, which has `failed` set if memory ran out. */
text render_output_name(const char *input, const char *folder);

#endif
