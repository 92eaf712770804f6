/* What a report says of the release and the settings that made its output. */
#ifndef PINNA_OFFLINE_SETTINGS_REPORT_H
#define PINNA_OFFLINE_SETTINGS_REPORT_H

#include "report/report.h"
#include "scene/scene.h"
#include "settings/settings.h"

/* Sets "hrtf", "room" and "headphone_eq" to what was heard, and "version" and "settings" to what
 * would make it again. */
void settings_report_add(pinna_report *draft, const pinna_settings *settings, const scene *model);

#endif
