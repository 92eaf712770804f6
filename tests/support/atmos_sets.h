/* Writes .atmos sets, as the tools that make them do. */
#ifndef PINNA_TESTS_SUPPORT_ATMOS_SETS_H
#define PINNA_TESTS_SUPPORT_ATMOS_SETS_H

#include "support/files.h"

/* 24-bit samples. An unstated length is written as -1. */
blob caf_of_24_bits(const float *interleaved, size_t channels, size_t frames, int rate_hz,
                    bool is_big_endian, bool states_length);

/* `bed` is labels with spaces between, whose IDs count from 0. The objects' IDs count from 10. */
const char *atmos_manifest(const char *name, const char *bed, size_t objects);

/* `events` are the items of the list, at RATE. */
const char *atmos_metadata(const char *events);

/* Saves NAME.atmos and its two files, and returns that path. With no samples it is silent. */
const char *save_atmos_set(const char *name, const char *manifest, const char *events,
                           const float *interleaved, size_t channels, size_t frames);

#endif
