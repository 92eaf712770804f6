/* A measured room in real time: 22 speakers with one-second responses, at blocks of 128 frames.
 * Prints the seconds that it takes to render SECONDS of audio, and then the microseconds of its
 * median block, of its 99.9th percentile and of its worst. */
#include <stdio.h>

#include "engine/spatialisers/room/measured.h"
#include "engine/voice.h"
#include "platform/clock.h"
#include "scene/layout.h"
#include "sorting.h"

enum {
    RATE_HZ = 48000,
    CHANNELS = 24,
    SPEAKERS = 22,
    RESPONSE_TAPS = RATE_HZ,
    BLOCK_FRAMES = 128,
    SECONDS = 60,
    BLOCKS = SECONDS * RATE_HZ / BLOCK_FRAMES
};

static scene model;
static brir_set room;
static spatialiser_chain chain;
static workbench bench;
static bus_set buses;
static voice *voices;
static float inputs[SPEAKERS][BLOCK_FRAMES];

/* The 22.2 layout without its LFE channels, both as sources and as the room's speakers. */
static void place_speakers(void) {
    size_t speaker = 0;
    for (size_t i = 0; i < model.source_count; i++) {
        const place *where = &model.sources[i].line.waypoints->place;
        if (!place_has_position(where))
            continue;
        room.directions[speaker] = direction_of(where->position[0], where->position[1]);
        model.sources[speaker] = model.sources[i];
        speaker++;
    }
}

/* Each is an impulse, and then noise that decays. */
static void make_responses(void) {
    for (uint64_t i = 0; i < (uint64_t)2 * SPEAKERS * RESPONSE_TAPS; i++) {
        uint64_t tap = i % RESPONSE_TAPS;
        double decay = exp(-3.0 * (double)tap / RATE_HZ);
        room.responses[i] = tap == 0 ? 0.5F : (float)(0.01 * (random_at(i) - 0.5) * decay);
    }
}

static bool make_room(diag *log) {
    if (!scene_init(&model, RATE_HZ, -1, CHANNELS, log))
        return false;
    if (!layout_fill_scene(&model, layout_named("22.2")->labels, log))
        return false;
    if (!brir_init(&room, RATE_HZ, SPEAKERS, 1, RESPONSE_TAPS, log))
        return false;
    place_speakers();
    make_responses();

    chain = (spatialiser_chain){
        .setup = {.cpu = kernels_find("auto"), .rate_hz = RATE_HZ, .block_frames = BLOCK_FRAMES},
        .rules = {.has_room = true, .room_replaces_hrtf = true}};
    return chain_append(
        &chain, measured_room_create(&room.pool, &chain.setup, &room, TERM_WHOLE, log), log);
}

static bool make_voices(void) {
    workbench_init(&bench, &room.pool, &chain);
    spatialiser_init_buses(chain.spatialisers[0], &buses, &room.pool);
    voices = voices_create(&room.pool, &chain, SPEAKERS);
    if (!voices)
        return false;

    for (size_t i = 0; i < SPEAKERS; i++) {
        voices[i].line = model.sources[i].line;
        for (size_t frame = 0; frame < BLOCK_FRAMES; frame++)
            inputs[i][frame] = (float)(random_at(i * BLOCK_FRAMES + frame) - 0.5);
    }
    return true;
}

static void render_block(int64_t start) {
    static float left[BLOCK_FRAMES];
    static float right[BLOCK_FRAMES];
    float *const ears[2] = {left, right};

    listener still = {.head = ROTATION_NONE, .blend = 1};
    trajectory_block block = trajectory_block_of(start, BLOCK_FRAMES, RATE_HZ, still, still);
    for (size_t i = 0; i < SPEAKERS; i++)
        voice_render(&voices[i], &chain, &block, inputs[i], false, &buses, &bench);

    bus_set_settle(&buses, &buses, BLOCK_FRAMES);
    chain.spatialisers[0]->finish(chain.spatialisers[0], &buses, &block, ears);
    bus_set_clear(&buses);
}

int main(void) {
    if (!make_room(&(diag){0}))
        return 1;
    if (!make_voices())
        return 1;

    static double times_s[BLOCKS];
    double total_s = 0;
    for (int64_t i = 0; i < BLOCKS; i++) {
        double began_s = clock_now_s();
        render_block(i * BLOCK_FRAMES);
        times_s[i] = clock_now_s() - began_s;
        total_s += times_s[i];
    }

    sort_rising(times_s, BLOCKS);
    printf("%.3f %.0f %.0f %.0f\n", total_s, 1e6 * times_s[BLOCKS / 2],
           1e6 * times_s[BLOCKS - BLOCKS / 1000], 1e6 * times_s[BLOCKS - 1]);
    arena_free(&room.pool);
    arena_free(&model.pool);
    return 0;
}
