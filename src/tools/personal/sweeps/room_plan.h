/* A room's table: which loudspeaker each take is of, and at which yaw of the head. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_ROOM_PLAN_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_ROOM_PLAN_H

#include "hrtf/brir.h"
#include "tools/personal/sweeps/take_list.h"

enum { ROOM_PLAN_MOST_YAWS = 360 };

typedef struct room_place {
    size_t speaker;
    size_t yaw;
} room_place;

typedef struct room_plan {
    size_t speakers;
    size_t yaws;
    vec3 directions[BRIR_MOST_SPEAKERS]; /* in the room, in the table's order */
    float yaws_deg[ROOM_PLAN_MOST_YAWS]; /* rising, within 180 */
    room_place *places;                  /* [takes], in the job's pool */
} room_plan;

/* Reads the list's table. Fails unless it has each speaker once at each yaw. */
bool room_plan_read(room_plan *self, take_list *list);

#endif
