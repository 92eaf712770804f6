/* The real-time engine on one thread, with every source sounding and circling at 7 to 90 degrees a
 * second. Prints the share of one core, in per cent: the median of five runs. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/clock.h"
#include "base/limits.h"
#include "base/numeric.h"
#include "pinna/pinna.h"

enum { RATE = 48000, RUNS = 5, RUN_FRAMES = 2 * RATE, LARGEST_BLOCK = 8192 };

static int by_value(const void *a, const void *b) {
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

static double run(pinna_engine *engine, size_t sources, size_t block, size_t *frame) {
    static float noise[LARGEST_BLOCK + LIMIT_SOURCES], ears[2][LARGEST_BLOCK];
    static const float *inputs[LIMIT_SOURCES];
    for (size_t i = 0; i < COUNT_OF(noise); i++)
        noise[i] = (float)(0.01 * (random_at(i) - 0.5));
    double began_s = clock_now_s();
    size_t first = *frame;
    for (; *frame < first + RUN_FRAMES; *frame += block) {
        for (size_t i = 0; i < sources; i++) {
            pinna_source source = PINNA_SOURCE_INIT;
            double turns =
                random_at(3 * i) + (0.02 + 0.23 * random_at(3 * i + 1)) * (double)*frame / RATE;
            source.position[0] = (float)(360 * (turns - floor(turns)));
            source.position[1] = (float)(30 * random_at(3 * i + 2));
            pinna_engine_set_source(engine, i, &source, (double)block / RATE);
            inputs[i] = noise + i;
        }
        pinna_engine_process(engine, inputs, ears[0], ears[1], block);
    }
    return 100 * (clock_now_s() - began_s) * RATE / (double)(*frame - first);
}

int main(int argc, char **argv) {
    pinna_settings *settings = pinna_settings_create();
    pinna_engine *engine = NULL;
    pinna_error error = {"usage: engine SOURCES BLOCK [SETTING VALUE]..."};
    bool ready = argc >= 3 && argc % 2 && settings &&
                 pinna_settings_set(settings, "block", argv[2], &error) == PINNA_OK;
    for (int i = 3; ready && i < argc; i += 2)
        ready = pinna_settings_set(settings, argv[i], argv[i + 1], &error) == PINNA_OK;
    size_t sources = ready ? strtoul(argv[1], NULL, 10) : 0, frame = 0;
    ready = ready && pinna_engine_create(RATE, sources, settings, &engine, &error) == PINNA_OK;
    double shares[RUNS] = {0};
    for (size_t i = 0; ready && i < RUNS; i++)
        shares[i] = run(engine, sources, strtoul(argv[2], NULL, 10), &frame);
    qsort(shares, RUNS, sizeof *shares, by_value);
    if (ready)
        printf("%.3f\n", shares[RUNS / 2]);
    else
        fprintf(stderr, "%s\n", error.message);
    pinna_engine_destroy(engine);
    pinna_settings_destroy(settings);
    return !ready;
}
