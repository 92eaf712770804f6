/* What every test needs: cmocka, a scratch folder, seeded noise and measurements. */
#ifndef PINNA_TESTS_SUPPORT_CHECK_H
#define PINNA_TESTS_SUPPORT_CHECK_H

#include <complex.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "base/arena.h"
#include "base/numeric.h"
#include "base/text.h"
#include "pinna/pinna.h"

enum { RATE = 48000, EXIT_SKIPPED = 77 };

#define TEST(name) static void name(void **state __attribute__((unused)))
#define CASE cmocka_unit_test

/* The tests run in a new folder, which is removed afterwards. */
#define RUN_TESTS(...)                                                                             \
    int main(void) {                                                                               \
        const struct CMUnitTest tests[] = {__VA_ARGS__};                                           \
        return cmocka_run_group_tests(tests, check_begin, check_end);                              \
    }
int check_begin(void **state);
int check_end(void **state);

/* Gives LC_NUMERIC a decimal comma. False where the C library has no such locale, as with musl. */
bool choose_comma_locale(void);

#ifdef _WIN32
/* The calls of POSIX that the tests make and Windows lacks, from tests/ports/windows.c. */
int setenv(const char *name, const char *value, int replaces);
int symlink(const char *target, const char *path);
char *mkdtemp(char *pattern);
#endif

#define assert_between(value, low, high)                                                           \
    check_between((value), (low), (high), #value, __FILE__, __LINE__)
#define assert_near(value, wanted, tolerance)                                                      \
    assert_between(value, (wanted) - (tolerance), (wanted) + (tolerance))
#define assert_below(value, limit) assert_between(value, -INFINITY, limit)
#define assert_above(value, limit) assert_between(value, limit, INFINITY)
#define assert_mentions(whole, part) check_mentions((whole), (part), __FILE__, __LINE__)
void check_between(double value, double low, double high, const char *what, const char *file,
                   int line);
void check_mentions(const char *whole, const char *part, const char *file, int line);

/* Freed when the tests end. */
extern arena test_pool;
float *zeros(size_t count);
const char *formatted(const char *format, ...) PRINTF_LIKE(1);

/* The same sequence on every run. */
double uniform(double low, double high);
float *noise(size_t count, double peak);
float *tone(size_t count, double hz, double peak);

double energy(const float *samples, size_t count);

/* How far `got` is from `wanted`, in dB below the latter. */
double difference_db(const float *got, const float *wanted, size_t count);

/* The Fourier transform at one frequency, straight from its definition. */
double complex response_at(const float *taps, size_t count, double hz, double rate_hz);
double level_db_at(const float *taps, size_t count, double hz, double rate_hz);

/* The energy further than `guard_hz` from a tone, in dB below the whole. `count` is a power of 2.
 */
double sidebands_db(const float *samples, size_t count, double hz, double guard_hz);

#endif
