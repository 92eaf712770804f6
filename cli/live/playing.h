/* A live session from its opening to its report, for "play" and "sink". */
#ifndef PINNA_CLI_LIVE_PLAYING_H
#define PINNA_CLI_LIVE_PLAYING_H

#include "../cli.h"

/* `scene` is NULL for live inputs. */
pinna_status playing_run(const call *given, pinna_scene *scene, pinna_report **report,
                         pinna_error *error);
pinna_status playing_run_sink(const call *given, pinna_report **report, pinna_error *error);

#endif
