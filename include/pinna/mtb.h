/* Making recordings for motion-tracked binaural without the microphone. To render one, open it with
 * the setting "layout" at "mtb".
 *
 * Both calls write one channel for each microphone, whole or not at all and never over an input.
 * `report` may be NULL; otherwise the caller destroys it. */
#ifndef PINNA_MTB_H
#define PINNA_MTB_H

#include "pinna/report.h"
#include "pinna/scene.h"
#include "pinna/settings.h"

/* Records a scene with a ring of "microphones" on a rigid sphere, dry or in a simulated room. */
PINNA_API pinna_status pinna_mtb_simulate(pinna_scene *scene, const char *output_path,
                                          const pinna_settings *settings, pinna_report **report,
                                          pinna_error *error);

/* `paths` holds pairs of a dry recording and a ring's measured response. Convolves each, and sums.
 */
PINNA_API pinna_status pinna_mtb_auralise(const char *const *paths, size_t pairs,
                                          const char *output_path, const pinna_settings *settings,
                                          pinna_report **report, pinna_error *error);

#endif
