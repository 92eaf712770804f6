/* The real-time engine on one thread, with every source sounding and circling. Prints the share of
 * one core, in per cent. */
#include <stdio.h>

#include "circling.h"
#include "pinna/pinna.h"

static pinna_engine *engine;
static float noise[LARGEST_BLOCK + LIMIT_SOURCES];

static void render(size_t sources, size_t block, size_t frame) {
    static float ears[2][LARGEST_BLOCK];
    static const float *inputs[LIMIT_SOURCES];
    for (size_t i = 0; i < sources; i++) {
        pinna_source source = PINNA_SOURCE_INIT;
        polar at = circling_position(i, frame);
        source.position[0] = at.azimuth_deg;
        source.position[1] = at.elevation_deg;
        pinna_engine_set_source(engine, i, &source, (double)block / RATE);
        inputs[i] = noise + i;
    }
    pinna_engine_process(engine, inputs, ears[0], ears[1], block);
}

int main(int argc, char **argv) {
    pinna_settings *settings = pinna_settings_create();
    pinna_error error = {"usage: engine SOURCES BLOCK [SETTING VALUE]..."};
    bool ready = argc >= 3 && argc % 2 && settings &&
                 pinna_settings_set(settings, "block", argv[2], &error) == PINNA_OK;
    for (int i = 3; ready && i < argc; i += 2)
        ready = pinna_settings_set(settings, argv[i], argv[i + 1], &error) == PINNA_OK;
    size_t sources = ready ? strtoul(argv[1], NULL, 10) : 0;
    ready = ready && pinna_engine_create(RATE, sources, settings, &engine, &error) == PINNA_OK;
    for (size_t i = 0; i < COUNT_OF(noise); i++)
        noise[i] = (float)(0.01 * (random_at(i) - 0.5));
    if (ready)
        printf("%.3f\n", circling_load(render, sources, strtoul(argv[2], NULL, 10)));
    else
        fprintf(stderr, "%s\n", error.message);
    pinna_engine_destroy(engine);
    pinna_settings_destroy(settings);
    return !ready;
}
