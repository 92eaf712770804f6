/* Made-up people whose ears follow from their measurements. */
#ifndef PINNA_TESTS_SUPPORT_PEOPLE_H
#define PINNA_TESTS_SUPPORT_PEOPLE_H

#include "support/heads.h"

/* The toy head with one echo, which is as many frames late as the pinna is centimetres high and is
 * strong only in front; and with `itd_frames` at the side. */
hrtf_set person_set(size_t pinna_cm, int itd_frames);

/* Writes eight such people and their table, and returns its name. */
const char *save_people(void);

/* Must succeed. It lives until the tests end. */
hrtf_set load_sofa(const char *path);

/* Where the cross-correlation from 200 to 1500 Hz peaks, to 1 us. */
double itd_us_of(const float *left, const float *right, size_t frames, double rate_hz);

#endif
