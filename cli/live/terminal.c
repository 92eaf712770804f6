#include "terminal.h"

#include <poll.h>
#include <signal.h>
#include <string.h>
#include <termios.h>
#include <unistd.h>

static struct termios before;
static volatile sig_atomic_t changed;

static void make_raw(void) {
    struct termios raw = before;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO);
    raw.c_iflag &= ~(tcflag_t)IXON; /* Ctrl-S would stop the thread that serves the tracker */
    tcsetattr(STDIN_FILENO, TCSANOW, &raw);
}

/* The shell has had the terminal meanwhile. */
static void on_continue(int number) {
    (void)number;
    if (changed && tcgetpgrp(STDIN_FILENO) == getpgrp())
        make_raw();
}

bool terminal_begin(void) {
    changed = tcgetpgrp(STDIN_FILENO) == getpgrp() && tcgetattr(STDIN_FILENO, &before) == 0;
    if (changed) {
        make_raw();
        sigaction(SIGCONT, &(struct sigaction){.sa_handler = on_continue, .sa_flags = SA_RESTART},
                  NULL);
    }
    return changed;
}

void terminal_end(void) {
    if (changed)
        tcsetattr(STDIN_FILENO, TCSANOW, &before);
    changed = false;
}

static int next_byte(void) {
    unsigned char byte = 0;
    if (poll(&(struct pollfd){STDIN_FILENO, POLLIN}, 1, 0) <= 0)
        return KEY_NONE;
    return read(STDIN_FILENO, &byte, 1) == 1 ? byte : KEY_END;
}

int terminal_key(void) {
    int key = next_byte();
    if (key != '\033')
        return key;
    key = next_byte();
    if (key != '[' && key != 'O')
        return key;
    do
        key = next_byte();
    while (key >= '0' && key <= ';');
    return key >= 'A' && key <= 'D' ? KEY_UP + key - 'A' : 0;
}

live_options live_options_of(const call *given) {
    const char *const *own = given->options;
    live_options options = {own[OPTION_AUDIO],
                            own[OPTION_DEVICE],
                            own[OPTION_INPUTS],
                            own[OPTION_OSC],
                            own[OPTION_OPENTRACK],
                            own[OPTION_UI],
                            own[OPTION_BIND],
                            own[OPTION_TRACKER],
                            own[OPTION_INVERT],
                            own[OPTION_RECORD_HEAD],
                            .also_count = given->also_count,
                            .loop = own[OPTION_LOOP] != NULL,
                            .paused = own[OPTION_PAUSED] != NULL};
    _Static_assert(sizeof options.also == sizeof given->also, "one limit");
    memcpy(options.also, given->also, sizeof options.also);
    return options;
}
