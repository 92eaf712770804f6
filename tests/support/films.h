/* Makes films with ffmpeg, and decodes them with it as a user would. */
#ifndef PINNA_TESTS_SUPPORT_FILMS_H
#define PINNA_TESTS_SUPPORT_FILMS_H

#include "support/product.h"

/* Must succeed. Its log is off, and it replaces its output. */
void ffmpeg(const char *format, ...) PRINTF_LIKE(1);

/* A WAV file with noise of its own in each channel. */
const char *save_noise(const char *path, size_t channels, double seconds);

/* The track, counted from 1, as a WAV file of floats with the channel mask that ffmpeg gives it. */
const char *decoded(const char *path, int track);

/* Interleaved floats of one stream, such as "a:0", on the film's clock from 0. */
blob on_the_clock(const char *path, const char *stream);

#endif
