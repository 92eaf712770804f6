/* Uses libpinna-engine alone. Clicks come from the left, at first with no room and then in a hall
 * that is switched in while they play. It writes stereo floats:
 *
 *     cc engine_alone.c $(pkg-config --cflags --libs pinna-engine) -o engine_alone
 *     ./engine_alone | ffplay -f f32le -ar 48000 -ch_layout stereo - */
#include <stdio.h>

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#include <pinna/engine_config.h>

enum { FRAMES = 480, CALLS = 200, CALLS_PER_CLICK = 50 };

/* A host does this in its audio callback. */
static void play(pinna_engine *engine) {
    for (int call = 0; call < CALLS; call++) {
        float input[FRAMES] = {0};
        if (call % CALLS_PER_CLICK == CALLS_PER_CLICK / 2)
            input[0] = 0.3F;

        const float *inputs[] = {input};
        float left[FRAMES];
        float right[FRAMES];
        pinna_engine_process(engine, inputs, left, right, FRAMES);

        for (int i = 0; i < FRAMES; i++) {
            float frame[2] = {left[i], right[i]};
            fwrite(frame, sizeof frame, 1, stdout);
        }
    }
}

/* A host does this on its control thread, while the callback goes on. */
static pinna_status switch_to_hall(pinna_engine *engine, pinna_engine_config config,
                                   pinna_error *error) {
    config.room = PINNA_ROOM_SIMULATED;
    config.room_size_m[0] = 12;
    config.room_size_m[1] = 18;
    config.room_size_m[2] = 7;
    config.room_decay_s = 1.6F;

    pinna_engine *hall = NULL;
    pinna_status status = pinna_engine_create_from_config(&config, &hall, error);
    if (status == PINNA_OK)
        status = pinna_engine_switch(engine, hall, error);
    pinna_engine_destroy(hall);
    return status;
}

int main(void) {
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY); /* or each byte of 10 would gain a carriage return */
#endif

    /* A real host sets config.hrtf to its own responses. Without any, the head is a sphere. */
    pinna_engine_config config = PINNA_ENGINE_CONFIG_INIT;
    config.room = PINNA_ROOM_OFF;

    pinna_error error;
    pinna_engine *engine = NULL;
    pinna_status status = pinna_engine_create_from_config(&config, &engine, &error);
    if (status == PINNA_OK) {
        pinna_source source = PINNA_SOURCE_INIT;
        source.position[0] = 80;
        pinna_engine_set_source(engine, 0, &source, 0);
        play(engine);
        status = switch_to_hall(engine, config, &error);
    }

    if (status == PINNA_OK)
        play(engine);
    else
        fprintf(stderr, "%s\n", error.message);
    pinna_engine_destroy(engine);
    return status == PINNA_OK ? 0 : 1;
}
