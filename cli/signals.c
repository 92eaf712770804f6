/* Ctrl-C asks the render to stop, so that it can clean up after itself. */
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

#include "cli.h"

static atomic_int caught;

void signals_resend(void) {
    int number = atomic_load(&caught);
    if (number) {
        signal(number, SIG_DFL);
        raise(number);
    }
}

static void on_signal(int number) {
    if (number == SIGALRM || signals_caught())
        signals_resend();
    atomic_store(&caught, number);
    /* If it is blocked on a pipe it will never look, so it gets a second. */
    alarm(1);
}

void signals_catch(void) {
    static const int stopping[] = {SIGINT, SIGTERM, SIGHUP, SIGALRM};
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART}, before;
    for (size_t i = 0; i < sizeof stopping / sizeof *stopping; i++)
        if (sigaction(stopping[i], NULL, &before) == 0 &&
            before.sa_handler != SIG_IGN) /* as under nohup */
            sigaction(stopping[i], &action, NULL);
    /* These two become errors from write(), which get a message. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

bool signals_caught(void) {
    return atomic_load(&caught) != 0;
}
