/* Time. */
#ifndef PINNA_PLATFORM_CLOCK_H
#define PINNA_PLATFORM_CLOCK_H

enum { CLOCK_DATE_BYTES = 32 };

/* Elapsed time, from an arbitrary start. It never goes back. */
double clock_now_s(void);

/* The processor time that the calling thread has had. */
double clock_thread_s(void);

/* A signal may end the sleep early. */
void clock_sleep_s(double seconds);

/* The date and time in UTC, as "2024-01-31 23:59:59". */
void clock_write_date(char out[CLOCK_DATE_BYTES]);

#endif
