#include "platform/clock.h"

#include <math.h>
#include <stdio.h>

#include "platform/windows/win32.h"

double clock_now_s(void) {
    LARGE_INTEGER ticks;
    LARGE_INTEGER ticks_per_second;
    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&ticks_per_second);
    return (double)ticks.QuadPart / (double)ticks_per_second.QuadPart;
}

double clock_thread_s(void) {
    FILETIME created;
    FILETIME ended;
    FILETIME in_kernel;
    FILETIME in_program;
    if (!GetThreadTimes(GetCurrentThread(), &created, &ended, &in_kernel, &in_program))
        return 0;
    return win32_seconds_of(in_kernel) + win32_seconds_of(in_program);
}

void clock_sleep_s(double seconds) {
    if (seconds > 0)
        Sleep((DWORD)ceil(1000 * seconds));
}

void clock_write_date(char out[CLOCK_DATE_BYTES]) {
    SYSTEMTIME now;
    GetSystemTime(&now);
    int length = snprintf(out, CLOCK_DATE_BYTES, "%04d-%02d-%02d %02d:%02d:%02d", now.wYear,
                          now.wMonth, now.wDay, now.wHour, now.wMinute, now.wSecond);
    if (length >= CLOCK_DATE_BYTES)
        out[0] = '\0';
}
