#include "platform/clock.h"

#include <time.h>

static double read_clock_s(clockid_t which) {
    struct timespec now = {0};
    clock_gettime(which, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double clock_now_s(void) {
    return read_clock_s(CLOCK_MONOTONIC);
}

double clock_thread_s(void) {
    return read_clock_s(CLOCK_THREAD_CPUTIME_ID);
}

void clock_sleep_s(double seconds) {
    time_t whole_s = (time_t)seconds;
    struct timespec span = {.tv_sec = whole_s,
                            .tv_nsec = (long)((seconds - (double)whole_s) * 1e9)};
    nanosleep(&span, NULL);
}

void clock_write_date(char out[CLOCK_DATE_BYTES]) {
    time_t now = time(NULL);
    struct tm parts;
    out[0] = '\0';
    if (gmtime_r(&now, &parts))
        strftime(out, CLOCK_DATE_BYTES, "%Y-%m-%d %H:%M:%S", &parts);
}
