/* Whole files. */
#ifndef PINNA_RENDER_H
#define PINNA_RENDER_H

#include "pinna/report.h"
#include "pinna/scene.h"
#include "pinna/settings.h"

/* Renders a scene to a WAV or FLAC file, chosen by its name, or to standard output as WAV ("-").
 *
 * The file appears whole or not at all, and never replaces an input. A scene can be rendered any
 * number of times unless it comes from a pipe. `report` may be NULL; otherwise the caller destroys
 * it. A host that writes to pipes should ignore SIGPIPE, to get an error instead. */
PINNA_API pinna_status pinna_render(pinna_scene *scene, const char *output_path,
                                    const pinna_settings *settings, pinna_report **report,
                                    pinna_error *error);

/* Writes the ears, the room and the headphone EQ as impulse responses at the setting "rate", for
 * another convolver: HeSuVi's 14 channels if the name ends in .wav, or SOFA if in .sofa. The file
 * appears whole or not at all, and never replaces an input. `report` may be NULL. */
PINNA_API pinna_status pinna_export(const char *output_path, const pinna_settings *settings,
                                    pinna_report **report, pinna_error *error);

/* Writes a ten-second ADM master: a bed, and objects that circle and pass overhead. */
PINNA_API pinna_status pinna_write_demo(const char *path, pinna_error *error);

#endif
