/* engine SOURCES BLOCK [SETTING VALUE]...: the real-time engine on one thread, with every source
 * sounding and circling. Prints the load on one core, in per cent.
 *
 * Beside the library's settings there is "motion": "circling" keeps the sources a metre away,
 * "roaming" also takes them in and out, and "walking" adds a listener who walks among those. */
#include <stdio.h>
#include <string.h>

#include "circling.h"
#include "pinna/pinna.h"

enum { FIRST_SETTING_ARGUMENT = 3 };

#define NEAREST_M 0.3
#define FARTHEST_M 4.0
#define ROAMING_PERIOD_S 10.0
#define WALKING_M_PER_S 1.0 /* round a circle with a radius of 1 m */

typedef enum motion_kind { MOTION_CIRCLING, MOTION_ROAMING, MOTION_WALKING } motion_kind;

static motion_kind motion;
static pinna_engine *engine;
static float noise[LARGEST_BLOCK + LIMIT_SOURCES];

static float roaming_distance_m(size_t source, size_t frame) {
    double turns = random_at(~source) + (double)frame / RATE_HZ / ROAMING_PERIOD_S;
    double progress = (1 + sin(2 * PI * turns)) / 2;
    return (float)(NEAREST_M + progress * (FARTHEST_M - NEAREST_M));
}

static void walk(size_t frame, double glide_s) {
    double radians = WALKING_M_PER_S * (double)frame / RATE_HZ;
    if (pinna_engine_set_head_position(engine, cos(radians), sin(radians), 0, glide_s) != PINNA_OK)
        abort();
}

static bool choose_motion(const char *name, pinna_error *error) {
    static const char *const names[] = {
        [MOTION_CIRCLING] = "circling", [MOTION_ROAMING] = "roaming", [MOTION_WALKING] = "walking"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcmp(name, names[i]) == 0) {
            motion = (motion_kind)i;
            return true;
        }
    }
    snprintf(error->message, sizeof error->message, "motion takes circling, roaming or walking");
    return false;
}

static bool take_setting(pinna_settings *settings, const char *name, const char *value,
                         pinna_error *error) {
    if (strcmp(name, "motion") == 0)
        return choose_motion(value, error);
    return pinna_settings_set(settings, name, value, error) == PINNA_OK;
}

static void render(size_t sources, size_t block_frames, size_t frame) {
    static float ears[2][LARGEST_BLOCK];
    static const float *inputs[LIMIT_SOURCES];
    double glide_s = (double)block_frames / RATE_HZ;
    for (size_t i = 0; i < sources; i++) {
        polar position = circling_position(i, frame);
        pinna_source source = PINNA_SOURCE_INIT;
        source.position[0] = position.azimuth_deg;
        source.position[1] = position.elevation_deg;
        if (motion != MOTION_CIRCLING)
            source.position[2] = roaming_distance_m(i, frame);
        pinna_engine_set_source(engine, i, &source, glide_s);
        inputs[i] = noise + i;
    }
    if (motion == MOTION_WALKING)
        walk(frame, glide_s);
    pinna_engine_process(engine, inputs, ears[0], ears[1], block_frames);
}

static bool create_engine(pinna_settings *settings, size_t sources, int argc, char **argv,
                          pinna_error *error) {
    if (pinna_settings_set(settings, "block", argv[2], error) != PINNA_OK)
        return false;
    for (int i = FIRST_SETTING_ARGUMENT; i < argc; i += 2)
        if (!take_setting(settings, argv[i], argv[i + 1], error))
            return false;
    return pinna_engine_create(RATE_HZ, sources, settings, &engine, error) == PINNA_OK;
}

int main(int argc, char **argv) {
    if (argc < FIRST_SETTING_ARGUMENT || (argc - FIRST_SETTING_ARGUMENT) % 2 != 0) {
        fprintf(stderr, "usage: engine SOURCES BLOCK [SETTING VALUE]...\n");
        return 1;
    }
    size_t sources = strtoul(argv[1], NULL, 10);
    size_t block_frames = strtoul(argv[2], NULL, 10);

    pinna_settings *settings = pinna_settings_create();
    if (!settings)
        return 1;
    pinna_error error;
    if (!create_engine(settings, sources, argc, argv, &error)) {
        fprintf(stderr, "%s\n", error.message);
        pinna_settings_destroy(settings);
        return 1;
    }

    for (size_t i = 0; i < COUNT_OF(noise); i++)
        noise[i] = (float)(0.01 * (random_at(i) - 0.5));
    printf("%.3f\n", circling_load(render, sources, block_frames));

    pinna_engine_destroy(engine);
    pinna_settings_destroy(settings);
    return 0;
}
