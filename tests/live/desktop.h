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

#endif
