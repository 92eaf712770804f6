/* What the engine must not ask of a system: a large stack, or a way to flush denormals. */
#include "platform/threads.h"
#include "support/check.h"

enum { FRAMES = 4800, SOURCES = 6 };

/* Three quarters of what musl gives a thread, which is the least of any system's. The
 * guards that AddressSanitizer puts round each variable take far more. */
#ifndef __has_feature
#define __has_feature(feature) 0 /* NOLINT(bugprone-reserved-identifier): Clang's name */
#endif
#if __has_feature(address_sanitizer) || defined(__SANITIZE_ADDRESS__)
enum { STACK_BYTES = 1 << 20 };
#else
enum { STACK_BYTES = 96 << 10 };
#endif

static const pinna_room ROOMS[] = {PINNA_ROOM_OFF, PINNA_ROOM_MODES, PINNA_ROOM_SIMULATED,
                                   PINNA_ROOM_MEASURED};

/* At another rate than the engine's, so that they are resampled. */
static pinna_responses make_responses(size_t count) {
    enum { TAPS = 600 };
    static const float DIRECTIONS_DEG[] = {0, 0, 90, 0, 180, 0, -90, 0};
    float *samples = noise(2 * count * TAPS, 0.002);
    for (size_t row = 0; row < 2 * count; row++)
        samples[row * TAPS + 30] = 0.5F;

    pinna_responses responses = PINNA_RESPONSES_INIT;
    responses.sample_rate_hz = 44100;
    responses.count = count;
    responses.frames = TAPS;
    responses.samples = samples;
    responses.directions_deg = DIRECTIONS_DEG;
    return responses;
}

typedef struct trial {
    pinna_room room;
    pinna_status status;
    pinna_engine *engine;
    float *ears[2];
} trial;

static void play(trial *self, const float *input) {
    const float *inputs[SOURCES];
    for (size_t i = 0; i < SOURCES; i++)
        inputs[i] = input;
    pinna_engine_process(self->engine, inputs, self->ears[0], self->ears[1], FRAMES);
}

/* Makes an engine with every part switched on, and plays noise from moving sources. */
static void create_and_play(void *context) {
    trial *self = context;
    pinna_responses speakers = make_responses(4);
    pinna_responses filter = make_responses(1);
    pinna_engine_config config = PINNA_ENGINE_CONFIG_INIT;
    config.sources = SOURCES;
    config.limiter = true;
    config.headphone_filter = &filter;
    config.room = self->room;
    if (self->room == PINNA_ROOM_MEASURED) {
        config.room_responses = &speakers;
    } else {
        config.ambisonic_order = 1;
        config.distance_model = PINNA_DISTANCE_PHYSICAL;
    }
    if (self->room == PINNA_ROOM_SIMULATED) {
        memcpy(config.room_size_m, (float[]){5, 4, 3}, sizeof config.room_size_m);
        config.room_decay_s = 0.2F;
    }

    self->status = pinna_engine_create_from_config(&config, &self->engine, NULL);
    if (self->status != PINNA_OK)
        return;

    pinna_source source = PINNA_SOURCE_INIT;
    source.position[0] = 70;
    source.position[2] = 0.4F;
    source.extent[0] = 40;
    source.diffuse = 0.3F;
    self->status = pinna_engine_set_source(self->engine, SOURCES - 1, &source, 0.05);
    self->ears[0] = zeros(FRAMES);
    self->ears[1] = zeros(FRAMES);
    play(self, noise(FRAMES, 0.1));
}

/* Too small a stack ends the program. */
TEST(it_is_made_and_plays_on_a_small_stack) {
    for (size_t i = 0; i < COUNT_OF(ROOMS); i++) {
        trial attempt = {.room = ROOMS[i]};
        thread *host = thread_start(create_and_play, &attempt, STACK_BYTES);
        if (!host)
            skip();
        thread_join(host);

        assert_int_equal(attempt.status, PINNA_OK);
        assert_above(energy(attempt.ears[0], FRAMES), 1e-3);
        pinna_engine_destroy(attempt.engine);
    }
}

/* WebAssembly cannot flush denormals, so a filter that rang for ever among them would keep the
 * processor slow for ever. */
TEST(after_the_sound_ends_the_output_falls_to_exact_silence) {
    enum { CALLS = 4 * RATE / FRAMES };
    const float *silence = zeros(FRAMES);
    for (size_t i = 0; i < COUNT_OF(ROOMS); i++) {
        trial attempt = {.room = ROOMS[i]};
        create_and_play(&attempt);
        assert_int_equal(attempt.status, PINNA_OK);

        for (size_t call = 0; call < CALLS; call++)
            play(&attempt, silence);
        pinna_engine_destroy(attempt.engine);
        assert_true(energy(attempt.ears[0], FRAMES) + energy(attempt.ears[1], FRAMES) == 0);
    }
}

RUN_TESTS(CASE(it_is_made_and_plays_on_a_small_stack),
          CASE(after_the_sound_ends_the_output_falls_to_exact_silence))
