/* A measured room, from a SOFA or a WAV file. */
#ifndef PINNA_TOOLS_INFO_ROOM_H
#define PINNA_TOOLS_INFO_ROOM_H

#include "report/report.h"
#include "tools/info/room_study.h"

/* Begins the page. */
void room_add_answer(const room_study *room, const char *name, pinna_report *draft,
                     const diag *log);

/* Goes on with the list of facts, and adds the plots and a table of the speakers. */
void room_add_details(const room_study *room, pinna_report *draft);

#endif
