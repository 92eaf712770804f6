/* How an engine is to sound: typed choices, and data that is ready for its rate. It holds no path
 * and no setting's name; src/load/ makes one from those, and from_config.c from a host's arrays.
 *
 * A renderer copies what it needs, except for the HRTF's table, which must outlast it. */
#ifndef PINNA_ENGINE_SOUND_H
#define PINNA_ENGINE_SOUND_H

#include "base/limits.h"
#include "engine/routing.h"
#include "hrtf/brir.h"
#include "hrtf/decoder.h"
#include "hrtf/headphones.h"
#include "hrtf/ring.h"
#include "scene/shoebox.h"

/* Each enum is in the order of its setting's values. */
typedef enum render_method { METHOD_DIRECT, METHOD_SPEAKERS, METHOD_AMBISONIC } render_method;
typedef enum panner_law { PANNER_CMAP, PANNER_CMAP_PAPER } panner_law;
typedef enum room_kind { ROOM_MODES, ROOM_OFF, ROOM_SIMULATED, ROOM_MEASURED } room_kind;

/* Against the comb filter of virtual speakers: on each source's panning gains (PGC), on the
 * binaural spectrum of the mix (BSC), or the first below 6 kHz and the second above. */
typedef enum comb_compensation {
    COMPENSATION_BOTH,
    COMPENSATION_PGC,
    COMPENSATION_BSC,
    COMPENSATION_NONE
} comb_compensation;

typedef enum mtb_method {
    MTB_SPECTRAL,
    MTB_NEAREST,
    MTB_LINEAR,
    MTB_TWO_BAND_FIXED,
    MTB_TWO_BAND_NEAREST
} mtb_method;

enum { MOST_VIRTUAL_SPEAKERS = 64, USUAL_AMBISONIC_ORDER = 5, HIGHEST_ENCODED_ORDER = 7 };

typedef struct speakers_config {
    size_t count;
    vec3 directions[MOST_VIRTUAL_SPEAKERS];
    comb_compensation compensation;
} speakers_config;

typedef struct room_config {
    room_kind kind;
    shoebox box;              /* of a simulated room */
    const brir_set *measured; /* of a measured one */
    bool is_compensated;      /* a measured room's speakers get PGC */
} room_config;

typedef struct mtb_config {
    microphone_ring ring; /* a count of 0 if there is none */
    mtb_method method;
    float trims[LIMIT_MICROPHONES]; /* linear */
    filter_pair equaliser;          /* no taps if there is none */
} mtb_config;

/* What a listener has chosen for one source. A zeroed one changes nothing. */
typedef struct source_choice {
    bool is_muted;
    pinna_binaural_mode forced_mode; /* if it is set, it replaces that of the routing's rules */
} source_choice;

typedef struct sound_config {
    const kernels *cpu;
    const hrtf_table *hrtf; /* NULL if nothing will be heard through it */
    routing_rules routing;  /* its `near_gains` and its flags for the room follow from the rest */
    render_method method;
    speakers_config speakers; /* of METHOD_SPEAKERS */
    int ambisonic_order;      /* of METHOD_AMBISONIC */
    decoder_kind decoder;
    panner_law panner;
    room_config room;
    unsigned field_orders; /* bit n is set if some sources are a sound field of order n */
    mtb_config mtb;
    headphone_eq headphones;             /* no taps if there is none */
    float gain;                          /* linear */
    const source_choice *source_choices; /* [source], or NULL */
} sound_config;

#endif
