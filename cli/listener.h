#ifndef PINNA_CLI_LISTENER_H
#define PINNA_CLI_LISTENER_H

#include "cli.h"

/* Gives the call's settings what the listener keeps in a file, as far as the command takes it. */
exit_status listener_load(const command *self, const call *given);

#endif
