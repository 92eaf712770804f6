/* Where a scene's objects go, as plots. */
#ifndef PINNA_REPORT_SCENE_PLAN_H
#define PINNA_REPORT_SCENE_PLAN_H

#include "report/report.h"
#include "scene/scene.h"

/* Adds the room from above and from the side, with the beds' speakers and the objects' paths, and
 * a small plan of each moving object if there are several. It adds no heading. `is_shown`
 * has a flag for each track, as for leaving silent ones out; NULL shows all. */
void page_scene_plan(pinna_report *draft, const scene *model, const bool *is_shown);

/* Whether that would draw anything. */
bool scene_plan_has_places(const scene *model, const bool *is_shown);

#endif
