/* The metadata file of a .atmos set: its events, read as a stream. */
#ifndef PINNA_FORMATS_SCENE_DAMF_METADATA_H
#define PINNA_FORMATS_SCENE_DAMF_METADATA_H

#include "formats/scene/damf/automation.h"

/* Gives each event to the automation of its track. There is one for each of the scene's tracks. */
bool damf_read_metadata(input_file *file, const scene *model, damf_automation *tracks, diag *log);

#endif
