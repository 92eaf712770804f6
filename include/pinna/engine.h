/* The real-time engine: mono sources in, two ears out.
 *
 *     pinna_engine_create(48000, 1, NULL, &engine, &error);
 *
 *     pinna_source source = PINNA_SOURCE_INIT;          // on the control thread
 *     source.position[0] = 90;
 *     pinna_engine_set_source(engine, 0, &source, 0.02);
 *
 *     pinna_engine_process(engine, inputs, left, right, frames);  // in the audio callback
 *
 * Threads. An engine serves two at once, and neither waits for the other:
 *
 *     the audio thread     pinna_engine_process(), pinna_engine_reset()
 *     the control thread   pinna_engine_set_*(), pinna_engine_get_source(), pinna_engine_switch()
 *     any thread           pinna_engine_latency_frames()
 *
 * One thread may take both parts, and a part may pass to another thread between calls. Switches may
 * also come from a third thread, one at a time. Nothing else may be using an engine that is being
 * destroyed. The newest value wins. A change starts with the block that is being filled; changes
 * made before the first block hold from its first frame. */
#ifndef PINNA_ENGINE_H
#define PINNA_ENGINE_H

#include <stdbool.h>
#include <stddef.h>

#include "pinna/scene.h"
#include "pinna/settings.h"

typedef struct pinna_engine pinna_engine;

typedef enum pinna_source_kind {
    PINNA_SOURCE_OBJECT = 0,
    PINNA_SOURCE_BED = 1,
    PINNA_SOURCE_LFE = 2,      /* both ears at -3 dB; has no position */
    PINNA_SOURCE_LEFT_EAR = 3, /* straight to one ear; has no position */
    PINNA_SOURCE_RIGHT_EAR = 4
} pinna_source_kind;

/* Start from PINNA_SOURCE_INIT, so that fields added later keep their defaults. */
typedef struct pinna_source {
    size_t struct_size;
    pinna_source_kind kind;
    pinna_binaural_mode mode; /* how much room it gets; off is plain stereo panning */
    float gain;               /* linear; 0 mutes */
    /* Azimuth (degrees, + left), elevation (degrees, + up) and distance (1 is the speakers');
     * or, if `cartesian`, X (right), Y (front) and Z (up) in ADM's room cube, -1 to 1. A point
     * outside the cube is heard where the line to it meets the wall. Under the distance model
     * "physical", the distance and the cube's unit are metres. */
    float position[3];
    /* Width and height (0 to 360 degrees) and depth (0 to 1); or, if `cartesian`, all 0 to 1. */
    float extent[3];
    float diffuse; /* the share of power that is decorrelated, 0 to 1 */
    bool cartesian;
    bool head_locked; /* turns with the head */
    bool jump;        /* cross-fade to this position instead of travelling there */
} pinna_source;

/* An object straight ahead at unit gain, which is also what a source is until it is set. */
#define PINNA_SOURCE_INIT                                                                          \
    {                                                                                              \
        sizeof(pinna_source), PINNA_SOURCE_OBJECT, PINNA_MODE_UNSET, 1, {0, 0, 1}, {0, 0, 0}, 0,   \
            false, false, false                                                                    \
    }

/* 8,000 to 384,000 Hz and 1 to 4,096 sources. Loads the HRTF and settles all memory;
 * engine_config.h has a way without files. Here the defaults are blocks of 128 frames, one thread
 * and no limiter. Creation itself may use more threads, unless "threads" is 1.
 *
 * With the setting "layout", the first sources start as that layout's channels: speakers, a sound
 * field or an MTB ring. A field takes all the sources unless "order" is given, and a ring unless
 * "microphones" is. */
PINNA_API pinna_status pinna_engine_create(int sample_rate_hz, size_t sources,
                                           const pinna_settings *settings, pinna_engine **engine,
                                           pinna_error *error);
PINNA_API void pinna_engine_destroy(pinna_engine *engine);

/* Frames by which a frontal source's output trails its input. Only pinna_engine_switch()
 * changes it. */
PINNA_API size_t pinna_engine_latency_frames(const pinna_engine *engine);

/* The setters reach their value over `glide_s` (0 to 3,600), stretched where that would click.
 * For a stream of updates, pass their interval. Real-time safe. They return PINNA_ERROR_ARGUMENT,
 * and change nothing, for a NULL, an index out of range or a value that is not finite. */
PINNA_API pinna_status pinna_engine_set_source(pinna_engine *engine, size_t index,
                                               const pinna_source *source, double glide_s);

/* Gives the source as it was last set, which is where any glide ends. Start `source` from
 * PINNA_SOURCE_INIT. A channel of a sound field or of a ring cannot be read, and nor can a source
 * that moves as its scene says: those give PINNA_ERROR_ARGUMENT. Real-time safe. */
PINNA_API pinna_status pinna_engine_get_source(const pinna_engine *engine, size_t index,
                                               pinna_source *source)
    PINNA_NONNULL(1, 3) PINNA_MUST_CHECK;

/* A fader on one input, on top of the source's own gain. It is a factor and not in dB: 1 at first,
 * 0 mutes, and a negative one inverts. It leaves the source's place and motion alone, and works on
 * any channel of a layout, field, ring or scene. */
PINNA_API pinna_status pinna_engine_set_gain(pinna_engine *engine, size_t index, double gain,
                                             double glide_s) PINNA_NONNULL(1) PINNA_MUST_CHECK;

/* Yaw turns left, pitch lifts the nose and roll lowers the right ear, applied in that order. */
PINNA_API pinna_status pinna_engine_set_head(pinna_engine *engine, double yaw_deg, double pitch_deg,
                                             double roll_deg, double glide_s);

/* The same as a rotation from the head's axes to the room's, with X right, Y front and Z up. It
 * need not have unit length. */
PINNA_API pinna_status pinna_engine_set_head_quaternion(pinna_engine *engine, double w, double x,
                                                        double y, double z, double glide_s);

/* Where the listener has walked to: X right, Y front and Z up, in metres from the start, and each
 * within 10,000. The axes are the room's, and do not turn with the head. It is heard only under the
 * distance model "physical". Sources that are head-locked or have no position come along. */
PINNA_API pinna_status pinna_engine_set_head_position(pinna_engine *engine, double x_m, double y_m,
                                                      double z_m, double glide_s)
    PINNA_NONNULL(1) PINNA_MUST_CHECK;

/* The share of HRTF, 0 to 1; the rest is panned. */
PINNA_API pinna_status pinna_engine_set_blend(pinna_engine *engine, double blend, double glide_s);

/* `inputs` holds one pointer for each source; NULL is silence, for one or for all. Any number of
 * frames gives the same samples. Without an engine or an output, it gives silence. The outputs may
 * not overlap the inputs. Samples that are not finite count as silence. Never allocates or does
 * I/O, and with one thread never locks or waits. */
PINNA_API void pinna_engine_process(pinna_engine *engine, const float *const *inputs, float *left,
                                    float *right, size_t frames);

/* Forgets all the sound that the engine has had, as a host does after a seek. Sources, faders, head
 * and blend keep their values, and every glide ends at once. Real-time safe. */
PINNA_API void pinna_engine_reset(pinna_engine *engine) PINNA_NONNULL(1);

/* Changes the HRTF, room, headphone filter or method while the engine plays. Create `other` with
 * the new ones, on any thread, and with the same rate, sources, block and layout. `engine` takes
 * its sound, and cross-fades to it in about 65 ms and its latency; the audio thread neither
 * allocates nor frees for that. `engine` keeps its own sources, faders, head, blend, limiter and
 * inputs; every other setting is `other`'s.
 *
 * `other` is silent afterwards, and the caller destroys it. This call frees the sounds that earlier
 * switches left behind, so it is not real-time safe. A failure changes neither engine. */
PINNA_API pinna_status pinna_engine_switch(pinna_engine *engine, pinna_engine *other,
                                           pinna_error *error) PINNA_NONNULL(1, 2) PINNA_MUST_CHECK;

#endif
