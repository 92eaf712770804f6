#include "support/check.h"

#include <ftw.h>
#include <locale.h>
#include <unistd.h>

#include "dsp/fft.h"

arena test_pool;
static char folder[4096];

static const char *temporary_folder(void) {
#ifdef _WIN32
    const char *chosen = getenv("TEMP");
#else
    const char *chosen = getenv("TMPDIR");
#endif
    return chosen ? chosen : "/tmp";
}

int check_begin(void **state) {
    (void)state;
    text_format(folder, sizeof folder, "%s/pinna-test-XXXXXX", temporary_folder());
    if (!mkdtemp(folder) || chdir(folder) != 0)
        return 1;

    /* The settings file of whoever runs the tests must not bear on them. */
    return setenv("XDG_CONFIG_HOME", folder, 1);
}

static int remove_one(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

int check_end(void **state) {
    (void)state;
    arena_free(&test_pool);
    return chdir("/") != 0 || nftw(folder, remove_one, 16, FTW_DEPTH | FTW_PHYS) != 0;
}

bool choose_comma_locale(void) {
#if defined(__GLIBC__)
    /* It is made in the test's folder, since few machines have one installed. */
    if (system("localedef -i de_DE -f ISO-8859-1 ./de_DE 2>/dev/null") != 0)
        return false;
    setenv("LOCPATH", ".", 1);
    setlocale(LC_NUMERIC, "de_DE");
    unsetenv("LOCPATH");
#elif defined(_WIN32)
    setlocale(LC_NUMERIC, "German");
#else
    setlocale(LC_NUMERIC, "de_DE");
#endif
    return localeconv()->decimal_point[0] == ',';
}

void check_between(double value, double low, double high, const char *what, const char *file,
                   int line) {
    if (value >= low && value <= high)
        return;
    print_error("%s is %.9g, not between %.9g and %.9g\n", what, value, low, high);
    _fail(file, line);
}

void check_mentions(const char *whole, const char *part, const char *file, int line) {
    if (whole && strstr(whole, part))
        return;
    print_error("\"%s\" is not in \"%s\"\n", part, whole ? whole : "(nothing)");
    _fail(file, line);
}

float *zeros(size_t count) {
    return ARENA_NEW(&test_pool, float, count);
}

const char *formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = text_vformat(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *out = arena_alloc(&test_pool, size, 1);
    va_start(arguments, format);
    text_vformat(out, size, format, arguments);
    va_end(arguments);
    return out;
}

double uniform(double low, double high) {
    static uint64_t counter;
    return low + (high - low) * random_at(counter++);
}

float *noise(size_t count, double peak) {
    float *samples = zeros(count);
    for (size_t i = 0; i < count; i++)
        samples[i] = (float)uniform(-peak, peak);
    return samples;
}

float *tone(size_t count, double hz, double peak) {
    float *samples = zeros(count);
    for (size_t i = 0; i < count; i++)
        samples[i] = (float)(peak * sin(2 * PI * hz * (double)i / RATE));
    return samples;
}

double energy(const float *samples, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (double)samples[i] * samples[i];
    return sum;
}

double difference_db(const float *got, const float *wanted, size_t count) {
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += pow((double)got[i] - wanted[i], 2);
    return db_of_power(sum / energy(wanted, count));
}

double complex response_at(const float *taps, size_t count, double hz, double rate_hz) {
    double complex sum = 0, turn = 1, step = cexp(-2 * PI * I * hz / rate_hz);
    for (size_t i = 0; i < count; i++, turn *= step)
        sum += taps[i] * turn;
    return sum;
}

double level_db_at(const float *taps, size_t count, double hz, double rate_hz) {
    return 20 * log10(cabs(response_at(taps, count, hz, rate_hz)));
}

double sidebands_db(const float *samples, size_t count, double hz, double guard_hz) {
    fft plan;
    float *slots = zeros(count), *bins = zeros(count);
    assert_true(fft_init(&plan, &test_pool, &kernels_plain, count));
    for (size_t i = 0; i < count; i++)
        slots[i] = samples[i] * (float)pow(sin(PI * (double)i / (double)count), 2);
    fft_forward(&plan, slots, slots);
    fft_to_bins(&plan, slots, bins);
    double away = 0;
    for (size_t i = 0; i < count; i++)
        away += fabs(fft_bin_hz(&plan, i % plan.bins, RATE) - hz) > guard_hz ? pow(bins[i], 2) : 0;
    return db_of_power(away / energy(bins, count));
}
