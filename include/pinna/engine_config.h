/* An engine made from memory alone: no file, no setting and no library beyond qhull and soxr.
 *
 *     pinna_engine_config config = PINNA_ENGINE_CONFIG_INIT;
 *     config.sources = 16;
 *     config.hrtf = &my_responses;
 *     pinna_engine_create_from_config(&config, &engine, &error);
 *
 * libpinna-engine has this call, pinna_version() and all of engine.h but pinna_engine_create().
 * libpinna has them too; a program links one library or the other. */
#ifndef PINNA_ENGINE_CONFIG_H
#define PINNA_ENGINE_CONFIG_H

#include "pinna/engine.h"

/* Pairs of impulse responses. Start from PINNA_RESPONSES_INIT. */
typedef struct pinna_responses {
    size_t struct_size;
    int sample_rate_hz; /* their own; they are resampled to the engine's */
    size_t count;
    size_t frames;
    const float *samples;        /* [count][left, right][frames] */
    const float *directions_deg; /* [count][azimuth (+ left), elevation (+ up)] */
} pinna_responses;

#define PINNA_RESPONSES_INIT                                                                       \
    { sizeof(pinna_responses), 48000, 0, 0, NULL, NULL }

typedef enum pinna_room {
    PINNA_ROOM_MODES = 0, /* each source gets as much as its binaural mode asks */
    PINNA_ROOM_OFF = 1,
    PINNA_ROOM_SIMULATED = 2, /* a box of `room_size_m` and `room_decay_s` */
    PINNA_ROOM_MEASURED = 3   /* the loudspeakers of `room_responses`, in place of the HRTF */
} pinna_room;

/* What a source's distance does. The room keeps its level under each. */
typedef enum pinna_distance_model {
    PINNA_DISTANCE_NONE = 0,    /* its level stays, and inside a distance of 1 it spreads */
    PINNA_DISTANCE_INVERSE = 1, /* beyond 1, an object's direct sound also falls as 1/d */
    PINNA_DISTANCE_PHYSICAL = 2 /* metres: 1/d from 0.15 m, a near field, and walking */
} pinna_distance_model;

/* Start from PINNA_ENGINE_CONFIG_INIT, so that fields added later keep their defaults. */
typedef struct pinna_engine_config {
    size_t struct_size;
    int sample_rate_hz;  /* 8,000 to 384,000 */
    size_t sources;      /* 1 to 4,096 */
    size_t block_frames; /* 16 to 8,192 */

    /* From 1 to 10, the first (order + 1)^2 sources are an AmbiX sound field (ACN, SN3D). */
    int ambisonic_order;

    const pinna_responses
        *hrtf;            /* NULL is a plain sphere, which has no cues for height or behind */
    float head_radius_cm; /* 5 to 13 rescales the ITD to this head; 0 keeps the HRTF's own */

    pinna_room room;
    float room_size_m[3];                  /* width, depth and height */
    float room_decay_s;                    /* RT60 */
    const pinna_responses *room_responses; /* one pair for each of up to 64 loudspeakers */

    /* One pair, with no direction, through which the two ears are filtered. May be NULL. */
    const pinna_responses *headphone_filter;

    bool
        equalise; /* evens out the HRTF's tone, and brings it and a measured room to a safe level */
    bool limiter; /* holds the output under -1 dBTP */

    /* Hears what is odd about the responses, during the call that creates the engine. May be NULL.
     */
    pinna_warning_fn on_warning;
    void *user;

    pinna_distance_model distance_model;
    float hrtf_distance_m; /* at which `hrtf` was measured, 0.15 to 20; 0 takes it as far */
} pinna_engine_config;

/* One source at 48 kHz, with the defaults of pinna_engine_create() apart from its HRTF. */
#define PINNA_ENGINE_CONFIG_INIT                                                                   \
    {                                                                                              \
        sizeof(pinna_engine_config), 48000, 1, 128, 0, NULL, 0, PINNA_ROOM_MODES, {0, 0, 0}, 0,    \
            NULL, NULL, true, false, NULL, NULL, PINNA_DISTANCE_NONE, 0                            \
    }

/* Copies what it needs, and settles all memory. The responses pass the same checks as a file's do.
 * It may run on any thread while other engines play, and starts no thread of its own. */
PINNA_API pinna_status pinna_engine_create_from_config(const pinna_engine_config *config,
                                                       pinna_engine **engine, pinna_error *error)
    PINNA_NONNULL(1, 2) PINNA_MUST_CHECK;

#endif
