/* What the tests of "pinna listen run" share. */
#ifndef PINNA_TESTS_LIVE_LISTENING_H
#define PINNA_TESTS_LIVE_LISTENING_H

#include "live/listen/test_plan.h"
#include "support/product.h"

/* Writes test.conf: a version, the design, the toy head with no room, and these lines, of which the
 * first is line 6. */
const char *save_test(const char *design, const char *lines);

/* Must succeed. It lives until the tests end. */
test_plan *read_plan(const char *path);

/* A mono file of a tone, which makes a whole number of cycles. */
void save_tone(const char *path, double hz, double length_s);

/* A cell of a table that Pinna wrote. The header is row 0. */
const char *table_cell(const char *path, size_t row, const char *column);
size_t table_row_count(const char *path);

#endif
