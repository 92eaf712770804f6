/* The page's JSON, which web/backend.js describes. The desk must have its meter and its matcher. */
#ifndef PINNA_LIVE_PAGE_API_H
#define PINNA_LIVE_PAGE_API_H

#include <jansson.h>

#include "live/control/desk.h"
#include "live/page/server.h"

/* GET /scene: what seldom changes. NULL if memory runs out. */
json_t *api_scene(const desk *self);

/* GET /state: what changes all the time. NULL if memory runs out. */
json_t *api_state(const desk *self);

/* GET /sound: what changes when the listener changes something. NULL if memory runs out. */
json_t *api_sound(const desk *self);

/* GET /waveform: the survey, as far as it has come. NULL if memory runs out. */
json_t *api_waveform(const desk *self);

/* The settings with which a render of the desk's file gives what is heard, at full volume. */
void api_heard_settings(const desk *self, pinna_settings *heard);

/* POST /command. The request may be NULL. False if it is no command that can be obeyed. */
bool api_obey(desk *self, json_t *request);

/* The page, with those routes. */
page_site api_site(desk *target);

#endif
