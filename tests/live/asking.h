/* Speaks the page's JSON to a stepped session, which must have been opened with a page. */
#ifndef PINNA_TESTS_LIVE_ASKING_H
#define PINNA_TESTS_LIVE_ASKING_H

#include "live/page/api.h"
#include "live/stepped.h"

#define WITH_PAGE ((live_options){.ui = "0"})

/* `rest` is what follows the name, such as "'value': 1, 'track': 2"; or NULL. Returns whether the
 * command was obeyed. */
bool try_command(live_session *session, const char *name, const char *rest);

/* It must be obeyed. */
void give_command(live_session *session, const char *name, double value);
void give_track_command(live_session *session, const char *name, double value, int track);

/* These take a route's answer over. A path is such as "tracks.0.solo". The text of a value that is
 * no string is its JSON. */
const char *text_at(json_t *answer, const char *path);
double member_number(json_t *answer, const char *path);

/* Waits, with no time passing in the sound, until nothing is being read, measured or built. */
void await_desk(live_session *session);

#endif
