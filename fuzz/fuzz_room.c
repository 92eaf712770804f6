/* A measured room as a WAV file: its channels' names and order, its checks, and panning onto it. */
#include "engine/spatialisers/room/measured.h"
#include "formats/responses/room_wave.h"
#include "support.h"

enum { RATE_HZ = 8000, BLOCK_FRAMES = 64 };

/* Whatever speakers the room has, a source keeps its power on them. */
static void check_panning(const spatialiser *room, pinna_source_kind kind, float azimuth_deg) {
    viewpoint view = {.place = place_at(kind, azimuth_deg, 0),
                      .listener = {.head = rotation_of_head(20, 5, 0), .blend = 1}};
    routing route = routing_of(&(routing_rules){.has_room = true}, &view);
    float gains[2 * BRIR_MOST_SPEAKERS] = {0};
    REQUIRE(room->aim(room, &view, &route, gains, NULL));

    float power = 0;
    for (size_t i = 0; i < COUNT_OF(gains); i++)
        power += gains[i] * gains[i];
    REQUIRE(fabsf(power - 1) < 1e-3F);
}

static void check_room(brir_set *set, float azimuth_deg) {
    REQUIRE(set->speakers > 0 && set->speakers < NAMED_COUNT);
    REQUIRE(isfinite(kernels_plain.peak(set->responses, 2 * set->speakers * set->taps)));

    stage setup = {.cpu = kernels_find("auto"),
                   .rate_hz = RATE_HZ,
                   .block_frames = BLOCK_FRAMES,
                   .lead_frames = measured_room_lead_frames(set)};
    REQUIRE(setup.lead_frames <= set->taps);

    const spatialiser *room = measured_room_create(&set->pool, &setup, set, TERM_WHOLE, &(diag){0});
    REQUIRE(room);
    check_panning(room, PINNA_SOURCE_BED, azimuth_deg);
    check_panning(room, PINNA_SOURCE_OBJECT, azimuth_deg);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    brir_set set = {0};
    diag log = {0};

    if (room_wave_read(fuzz_file(data, size), &set, &log) &&
        brir_prepare(&set, RATE_HZ, size % 2, &log))
        check_room(&set, (float)(size % 360) - 180);
    else
        REQUIRE(log.status != PINNA_OK);

    arena_free(&set.pool);
    return 0;
}
