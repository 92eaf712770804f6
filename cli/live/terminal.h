/* Keys and options for the commands that play. */
#ifndef PINNA_CLI_LIVE_TERMINAL_H
#define PINNA_CLI_LIVE_TERMINAL_H

#include "../cli.h"
#include "live/live.h"

enum { KEY_NONE = -1, KEY_END = -2, KEY_UP = 256, KEY_DOWN, KEY_RIGHT, KEY_LEFT };

/* If standard input is a terminal that this process is in front of, makes its keys arrive at once
 * and unechoed, and returns true. */
bool terminal_begin(void);
void terminal_end(void);

/* Never waits. */
int terminal_key(void);

live_options live_options_of(const call *given);

#endif
