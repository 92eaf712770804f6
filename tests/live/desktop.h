/* A private PipeWire with no sound card, and its session manager and bus, in the test's folder. */
#ifndef PINNA_TESTS_LIVE_DESKTOP_H
#define PINNA_TESTS_LIVE_DESKTOP_H

#include "live/studio.h"

/* Whether the programs that it needs are there, and these others, with spaces between. */
bool desktop_is_installed(const char *others);

/* For the programs that are started from then on: keeps the sanitizers from reporting what
 * PipeWire's own libraries do. */
void desktop_add_suppressions(void);

/* Sets the environment so that no program finds any other PipeWire, and starts nothing. */
void desktop_isolate(void);

/* Does that, and starts them. Returns PipeWire's process, which the caller ends. */
pid_t desktop_open(void);
void desktop_restart_session_manager(void);
void desktop_close(void);

/* Runs a shell line until it succeeds. */
void desktop_await(const char *line);

/* A shell line that puts a jq filter to a node, and fails if that gives false or nothing. */
const char *desktop_query(const char *name, const char *query);

/* Awaits a line in which $id is the node's. */
void desktop_with_node(const char *name, const char *line);

/* Adds a stereo output. With no default set, the session manager takes the highest priority. */
void desktop_plug(const char *name, const char *description, int priority);
void desktop_set_default(const char *name);

#endif
