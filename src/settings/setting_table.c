/* The table of settings. Parsing, suggestions, the warnings of a setting with no effect, and the
 * command's help, manual page and completion all read it.
 *
 * To add a setting, add a row here, and the member of pinna_settings that keeps its value. Callers
 * see the rows in this order, through pinna_setting_at(). A choice's first word is its default;
 * any other default that is not zero is in settings.c. */
#include "settings/setting_table.h"

#include <stddef.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "engine/engine.h"
#include "settings/setting_values.h"
#include "settings/settings.h"
#include "settings/time_values.h"
#include "settings/track_values.h"

enum {
    SCENE = PINNA_SETTING_SCENE,
    SOUND = PINNA_SETTING_SOUND,
    OUTPUT = PINNA_SETTING_OUTPUT,
    TOOL = PINNA_SETTING_TOOL
};

#define MEMBER(name) offsetof(pinna_settings, name)

/* In each of these, nothing is heard through an HRTF or a room. */
#define WITHOUT_HRTF_CONDITIONS                                                                    \
    IDLE_ON_RING, IDLE_ON_BINAURAL, IDLE_AT_BLEND_0, IDLE_WITH_MODE_OFF, IDLE_ON_PANNED_BEDS

/* clang-format off */
static const setting_row ROWS[] = {
    {.info = {"layout", "NAME", "without ADM: 5.1, 7.1.4, 0+7+0, ambix, mtb...", SCENE},
     .group = GROUP_INPUT, .jobs = JOB_HRTF_EVALUATE | JOB_SINK,
     .parse = setting_parse_layout, .offset = MEMBER(layout)},

    {.info = {"position", "AZ,EL[,DISTANCE]", "where a mono file is heard (0,0)", SCENE},
     .group = GROUP_INPUT, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {IDLE_WITHOUT_FILE, IDLE_EVALUATING_SETS},
     .parse = setting_parse_position, .offset = MEMBER(position)},

    {.info = {"programme", "ID|NAME", "the ADM programme (the lowest ID)", SCENE},
     .group = GROUP_INPUT,
     .idle_when = {IDLE_WITHOUT_FILE},
     .parse = setting_parse_text, .offset = MEMBER(programme)},

    {.info = {"track", "N|LANGUAGE", "a film's audio track (the one with most channels)", SCENE},
     .group = GROUP_INPUT,
     .idle_when = {IDLE_WITHOUT_FILE},
     .parse = setting_parse_text, .offset = MEMBER(track)},

    {.info = {"hrtf", "default|sphere|FILE", "the ears: MIT KEMAR, a plain sphere or a SOFA",
              SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_EVALUATE | JOB_HRTF_TRAIN | JOB_HRTF_FIT,
     .idle_when = {WITHOUT_HRTF_CONDITIONS, IDLE_WITH_MEASURED_EARS, IDLE_WITH_NAMED_SETS},
     .parse = setting_parse_optional_path, .offset = MEMBER(hrtf)},

    {.info = {"hrtf-eq", "auto|none", "correct the HRTF's level, timbre and bass", SOUND},
     .group = GROUP_SOUND,
     .idle_when = {WITHOUT_HRTF_CONDITIONS},
     .parse = setting_parse_choice, .offset = MEMBER(hrtf_eq)},

    {.info = {"head-radius", "own|CM", "rescale a set's or room's ITD to this head", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_FIT | JOB_HRTF_PICK | JOB_LISTEN_RUN,
     .idle_when = {WITHOUT_HRTF_CONDITIONS},
     .parse = setting_parse_head_radius, .offset = MEMBER(head_radius_cm),
     .lowest = ENGINE_SMALLEST_HEAD_CM, .highest = ENGINE_LARGEST_HEAD_CM},

    {.info = {"headphone-eq", "none|FILE", "a filter (AutoEq, APO, WAV) or a measurement",
              SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_PICK | JOB_LISTEN_RUN,
     .parse = setting_parse_optional_path, .offset = MEMBER(headphone_eq)},

    {.info = {"headphone-target", "auto|flat|FILE", "what measured headphones are equalised to",
              SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_PICK,
     .parse = setting_parse_optional_path, .offset = MEMBER(headphone_target)},

    {.info = {"room", "modes|off|WxDxH@RT60|FILE", "near, mid and far; or simulated, or measured",
              SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_PICK | JOB_MTB_SIMULATE,
     .idle_when = {WITHOUT_HRTF_CONDITIONS, IDLE_WITH_NOTHING_TO_PLACE},
     .parse = setting_parse_room, .offset = MEMBER(room)},

    {.info = {"method", "direct|speakers|ambisonic", "how objects and beds reach the ears", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {WITHOUT_HRTF_CONDITIONS, IDLE_WITH_NOTHING_TO_ENCODE,
                   IDLE_AMBISONIC_IN_MEASURED_ROOM, IDLE_EVALUATING_RING},
     .parse = setting_parse_choice, .offset = MEMBER(method)},

    {.info = {"speakers", "NAME|FILE", "the virtual layout (9+10+3); CSV or IEM's JSON", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {WITHOUT_HRTF_CONDITIONS, IDLE_WITH_NOTHING_TO_ENCODE,
                   IDLE_WITH_MEASURED_SPEAKERS, IDLE_WITHOUT_SPEAKERS, IDLE_EVALUATING_RING},
     .parse = setting_parse_speakers, .offset = MEMBER(speakers)},

    {.info = {"compensation", "both|pgc|bsc|none", "against the speakers' comb filter", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {WITHOUT_HRTF_CONDITIONS, IDLE_WITH_NOTHING_TO_ENCODE, IDLE_WITHOUT_SPEAKERS,
                   IDLE_EVALUATING_RING},
     .parse = setting_parse_choice, .offset = MEMBER(compensation)},

    {.info = {"order", "1..7", "of the method ambisonic (5)", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {WITHOUT_HRTF_CONDITIONS, IDLE_ON_SOUND_FIELD, IDLE_WITH_MEASURED_SPEAKERS,
                   IDLE_WITHOUT_ENCODING, IDLE_EVALUATING_RING},
     .parse = setting_parse_whole, .offset = MEMBER(order),
     .lowest = 1, .highest = HIGHEST_ENCODED_ORDER},

    {.info = {"decoder", "magls|ls|speakers", "from Ambisonics to the ears", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {WITHOUT_HRTF_CONDITIONS, IDLE_WITH_MEASURED_EARS, IDLE_WITHOUT_DECODING,
                   IDLE_EVALUATING_RING},
     .parse = setting_parse_choice, .offset = MEMBER(decoder)},

    {.info = {"preset", "reference|blend15", "a set of the next options; given ones win", SOUND},
     .group = GROUP_SOUND,
     .idle_when = {IDLE_ON_RING, IDLE_ON_BINAURAL},
     .parse = setting_parse_choice, .offset = MEMBER(preset)},

    {.info = {"blend", "0..1", "the share of HRTF; the rest is panned (1)", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {IDLE_ON_RING, IDLE_ON_BINAURAL, IDLE_WITH_MODE_OFF, IDLE_ON_PANNED_BEDS,
                   IDLE_ON_FIT, IDLE_EVALUATING_RING},
     .parse = setting_parse_real, .offset = MEMBER(blend), .lowest = 0, .highest = 1},

    {.info = {"blend-law", "mix|spectral", "mix the two paths, or weaken the HRTF", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {IDLE_ON_RING, IDLE_ON_BINAURAL, IDLE_WITH_MODE_OFF, IDLE_ON_PANNED_BEDS,
                   IDLE_AT_BLEND_1, IDLE_EVALUATING_RING},
     .parse = setting_parse_choice, .offset = MEMBER(blend_law)},

    {.info = {"panner", "cmap|cmap-paper", "how the panned path finds its gains", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {IDLE_ON_RING, IDLE_ON_BINAURAL, IDLE_WITH_NOTHING_PANNED, IDLE_EVALUATING_RING},
     .parse = setting_parse_choice, .offset = MEMBER(panner)},

    {.info = {"beds", "binaural|panned", "the path that bed channels take", SOUND},
     .group = GROUP_SOUND,
     .idle_when = {IDLE_ON_RING, IDLE_ON_BINAURAL, IDLE_BEDS_AT_BLEND_0, IDLE_WITH_MODE_OFF,
                   IDLE_WITH_NOTHING_TO_PLACE, IDLE_WITHOUT_BED},
     .parse = setting_parse_choice, .offset = MEMBER(beds)},

    {.info = {"distance-model", "none|inverse|physical",
              "what distance does; physical is in metres", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_MTB_SIMULATE,
     .idle_when = {IDLE_ON_RING, IDLE_ON_BINAURAL, IDLE_WITH_NOTHING_TO_PLACE,
                   IDLE_WITHOUT_OBJECTS},
     .parse = setting_parse_choice, .offset = MEMBER(distance_model)},

    {.info = {"binaural-mode", "file|off|near|mid|far", "override Dolby's modes; off is panned",
              SOUND},
     .group = GROUP_SOUND, .jobs = JOB_PROBE_MAKE | JOB_MTB_SIMULATE,
     .idle_when = {IDLE_ON_RING, IDLE_ON_BINAURAL, IDLE_MODE_AT_BLEND_0, IDLE_ON_PANNED_BEDS,
                   IDLE_WITHOUT_MODELLED_ROOM, IDLE_ON_DRY_RECORDING},
     .parse = setting_parse_choice, .offset = MEMBER(binaural_mode)},

    {.info = {"solo", "TRACKS", "hear only these, such as 3,11-14", SOUND},
     .group = GROUP_INPUT,
     .parse = setting_parse_tracks, .offset = MEMBER(solo)},

    {.info = {"mute", "TRACKS", "leave these out", SOUND},
     .group = GROUP_INPUT,
     .parse = setting_parse_tracks, .offset = MEMBER(mute)},

    {.info = {"track-mode", "TRACKS=MODE", "their binaural mode, such as 3=near,11-14=off", SOUND},
     .group = GROUP_INPUT,
     .idle_when = {IDLE_AT_BLEND_0, IDLE_ON_PANNED_BEDS, IDLE_TRACK_WITHOUT_MODELLED_ROOM},
     .parse = setting_parse_track_modes, .offset = MEMBER(track_modes)},

    {.info = {"yaw", "DEGREES", "turn the head left", SOUND},
     .group = GROUP_SOUND,
     .idle_when = {IDLE_ON_BINAURAL},
     .parse = setting_parse_real, .offset = MEMBER(yaw_deg), .lowest = -360, .highest = 360},

    {.info = {"pitch", "DEGREES", "lift the nose", SOUND},
     .group = GROUP_SOUND,
     .idle_when = {IDLE_ON_BINAURAL},
     .parse = setting_parse_real, .offset = MEMBER(pitch_deg), .lowest = -360, .highest = 360},

    {.info = {"roll", "DEGREES", "lower the right ear", SOUND},
     .group = GROUP_SOUND,
     .idle_when = {IDLE_ON_BINAURAL},
     .parse = setting_parse_real, .offset = MEMBER(roll_deg), .lowest = -360, .highest = 360},

    {.info = {"head", "FILE.csv", "a moving head: time, yaw, pitch, roll, x, y, z", SOUND},
     .group = GROUP_SOUND,
     .idle_when = {IDLE_ON_BINAURAL},
     .parse = setting_parse_text, .offset = MEMBER(head)},

    {.info = {"mtb-method", "spectral|nearest|linear|two-band-fixed|two-band-nearest",
              "between a ring's microphones", SOUND},
     .group = GROUP_MTB, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {IDLE_WITHOUT_RING},
     .parse = setting_parse_choice, .offset = MEMBER(mtb_method)},

    {.info = {"mtb-eq", "auto|off|front", "the diffuse-field filter and 40 Hz high-pass", SOUND},
     .group = GROUP_MTB, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {IDLE_WITHOUT_RING},
     .parse = setting_parse_choice, .offset = MEMBER(mtb_eq)},

    {.info = {"mtb-responses", "FILE", "a capsule's, for that filter (the sphere's)", SOUND},
     .group = GROUP_MTB,
     .idle_when = {IDLE_WITHOUT_RING, IDLE_WITHOUT_RING_EQ},
     .parse = setting_parse_text, .offset = MEMBER(mtb_responses)},

    {.info = {"mtb-trim", "DB,DB...", "a gain for each microphone", SOUND},
     .group = GROUP_MTB,
     .idle_when = {IDLE_WITHOUT_RING},
     .parse = setting_parse_text, .offset = MEMBER(mtb_trim)},

    {.info = {"mtb-radius", "CM", "of the ring's sphere (8.75)", SOUND},
     .group = GROUP_MTB, .jobs = JOB_HRTF_EVALUATE | JOB_MTB_SIMULATE,
     .idle_when = {IDLE_WITHOUT_RING},
     .parse = setting_parse_centimetres, .offset = MEMBER(mtb_radius_cm),
     .lowest = LIMIT_SMALLEST_RING_CM, .highest = LIMIT_LARGEST_RING_CM},

    {.info = {"mtb-first", "DEGREES", "the azimuth of its first microphone (0)", SOUND},
     .group = GROUP_MTB, .jobs = JOB_MTB_SIMULATE,
     .idle_when = {IDLE_WITHOUT_RING},
     .parse = setting_parse_real, .offset = MEMBER(mtb_first_deg), .lowest = -360, .highest = 360},

    {.info = {"mtb-direction", "anticlockwise|clockwise", "of its numbering, from above", SOUND},
     .group = GROUP_MTB, .jobs = JOB_MTB_SIMULATE,
     .idle_when = {IDLE_WITHOUT_RING},
     .parse = setting_parse_choice, .offset = MEMBER(mtb_clockwise)},

    {.info = {"lfe-gain", "DB", "the level of LFE channels (0)", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_MTB_SIMULATE,
     .idle_when = {IDLE_WITHOUT_LFE},
     .parse = setting_parse_real, .offset = MEMBER(lfe_gain_db), .lowest = -200, .highest = 60},

    {.info = {"gain", "DB", "the level of everything (0)", SOUND},
     .group = GROUP_SOUND, .jobs = JOB_HRTF_PICK | JOB_MTB_SIMULATE | JOB_MTB_AURALISE,
     .idle_when = {IDLE_WITH_LOUDNESS},
     .parse = setting_parse_real, .offset = MEMBER(gain_db), .lowest = -200, .highest = 60},

    {.info = {"block", "FRAMES", "the processing block (chosen for speed)", SOUND},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_EVALUATE,
     .parse = setting_parse_whole, .offset = MEMBER(block_frames),
     .lowest = ENGINE_SHORTEST_BLOCK_FRAMES, .highest = ENGINE_LONGEST_BLOCK_FRAMES},

    {.info = {"threads", "COUNT", "they change no sample (all cores)", SOUND},
     .group = GROUP_GENERAL, .jobs = JOB_MTB_SIMULATE | JOB_CHECK | JOB_HRTF_SIMULATE,
     .parse = setting_parse_whole, .offset = MEMBER(threads),
     .lowest = 1, .highest = LIMIT_THREADS},

    {.info = {"simd", "auto|plain|baseline|avx2|avx512", "the instruction set", SOUND},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_EVALUATE | JOB_HRTF_SIMULATE,
     .parse = setting_parse_simd, .offset = MEMBER(simd)},

    {.info = {"format", "s24|s16|f32", "the samples; s16 is dithered", OUTPUT},
     .group = GROUP_OUTPUT,
     .jobs = JOB_HRTF_SWEEP | JOB_MTB_SIMULATE | JOB_MTB_AURALISE | JOB_EXPORT,
     .idle_when = {IDLE_ON_FIT, IDLE_WITHOUT_OUTPUT},
     .parse = setting_parse_choice, .offset = MEMBER(format)},

    {.info = {"limiter", "auto|on|off", "at -1 dBTP; auto is on for s24 and s16", OUTPUT},
     .group = GROUP_OUTPUT, .jobs = JOB_PLAY | JOB_SINK,
     .idle_when = {IDLE_ON_FIT},
     .parse = setting_parse_choice, .offset = MEMBER(limiter)},

    {.info = {"loudness", "LUFS", "normalise to this loudness", OUTPUT},
     .group = GROUP_OUTPUT,
     .idle_when = {IDLE_ON_FIT, IDLE_WITHOUT_OUTPUT},
     .parse = setting_parse_real, .offset = MEMBER(loudness_lufs), .lowest = -70, .highest = 0},

    {.info = {"start", "SECONDS|TIMECODE", "begin here, such as 90, 1:30 or 01:01:30:00", OUTPUT},
     .group = GROUP_OUTPUT, .jobs = JOB_PLAY | JOB_MTB_SIMULATE,
     .idle_when = {IDLE_WITHOUT_TIMELINE, IDLE_WITHOUT_OUTPUT},
     .parse = setting_parse_start, .offset = MEMBER(start), .lowest = 0, .highest = 1e7},

    {.info = {"duration", "SECONDS", "render only this much", OUTPUT},
     .group = GROUP_OUTPUT, .jobs = JOB_PLAY | JOB_MTB_SIMULATE,
     .idle_when = {IDLE_WITHOUT_TIMELINE, IDLE_WITHOUT_OUTPUT},
     .parse = setting_parse_time, .offset = MEMBER(duration_s), .lowest = 1e-6, .highest = 1e7},

    {.info = {"tail", NULL, "keep the ring-out after the end", OUTPUT},
     .group = GROUP_OUTPUT, .jobs = JOB_MTB_SIMULATE,
     .idle_when = {IDLE_ON_FIT, IDLE_WITHOUT_OUTPUT},
     .parse = setting_parse_choice, .offset = MEMBER(tail)},

    {.info = {"directions", "all|upper|horizontal", "which of the set's are measured", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_EVALUATE,
     .idle_when = {IDLE_WITHOUT_SET_DIRECTIONS},
     .parse = setting_parse_choice, .offset = MEMBER(directions)},

    {.info = {"microphones", "COUNT", "in the ring (16)", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_EVALUATE | JOB_PLAY | JOB_MTB_SIMULATE,
     .idle_when = {IDLE_WITHOUT_RING},
     .parse = setting_parse_whole, .offset = MEMBER(microphones),
     .lowest = LIMIT_FEWEST_MICROPHONES, .highest = LIMIT_MICROPHONES},

    {.info = {"model", "FILE", "from \"pinna hrtf train\"", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_FIT,
     .parse = setting_parse_text, .offset = MEMBER(model)},

    {.info = {"measurements", "FILE.csv", "one row: head_width, pinna_height...", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_FIT,
     .parse = setting_parse_text, .offset = MEMBER(measurements)},

    {.info = {"by", "regression|nearest", "how the model finds the listener", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_FIT,
     .parse = setting_parse_choice, .offset = MEMBER(fit_by)},

    {.info = {"weights", "W1,W2...", "of the sets in a morph (equal)", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_FIT,
     .parse = setting_parse_text, .offset = MEMBER(weights)},

    {.info = {"pinna-height", "CM", "the listener's, to scale a set by", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_FIT,
     .parse = setting_parse_centimetres, .offset = MEMBER(pinna_height_cm),
     .lowest = 4, .highest = 9},

    {.info = {"set-pinna-height", "CM", "that of the set which is scaled (6.4)", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_FIT,
     .idle_when = {IDLE_WITHOUT_PINNA_HEIGHT},
     .parse = setting_parse_centimetres, .offset = MEMBER(set_pinna_height_cm),
     .lowest = 4, .highest = 9},

    {.info = {"rate", "HZ", "the sample rate (48000)", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_SWEEP | JOB_EXPORT,
     .parse = setting_parse_whole, .offset = MEMBER(rate_hz),
     .lowest = LIMIT_LOWEST_RATE_HZ, .highest = LIMIT_HIGHEST_RATE_HZ},

    {.info = {"length", "SECONDS", "of the sweep; longer is less noisy (3)", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_SWEEP,
     .parse = setting_parse_real, .offset = MEMBER(sweep_s), .lowest = 0.5, .highest = 30},

    {.info = {"sweep", "FILE", "the sweep that was played", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_MEASURE,
     .parse = setting_parse_text, .offset = MEMBER(sweep)},

    {.info = {"reference", "FILE", "its recording at the head's centre, with no head", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_MEASURE,
     .parse = setting_parse_text, .offset = MEMBER(reference)},

    {.info = {"window", "MS", "kept after the onset (up to the first echo)", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_MEASURE,
     .idle_when = {IDLE_WITH_NOTHING_TO_WINDOW},
     .parse = setting_parse_real, .offset = MEMBER(window_ms), .lowest = 1.5, .highest = 40},

    {.info = {"as", "hrtf|room|headphones|ring", "what the takes are of", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_MEASURE,
     .parse = setting_parse_choice, .offset = MEMBER(measure_as)},

    {.info = {"profile", "music|broadcast|none", "the limits; exit 3 if it is outside them", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_CHECK,
     .parse = setting_parse_choice, .offset = MEMBER(profile)},

    {.info = {"cell", "MM", "the grid's; smaller is more exact, and slower (1)", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_SIMULATE,
     .parse = setting_parse_real, .offset = MEMBER(cell_mm), .lowest = 0.05, .highest = 10},

    {.info = {"left-ear", "X,Y,Z", "its canal, in the mesh's units and axes (found)", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_SIMULATE,
     .parse = setting_parse_point, .offset = MEMBER(left_ear)},

    {.info = {"right-ear", "X,Y,Z", "the same for the right ear", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_SIMULATE,
     .parse = setting_parse_point, .offset = MEMBER(right_ear)},

    {.info = {"nose", "X,Y,Z", "its tip; with both ears, it aligns the scan", TOOL},
     .group = GROUP_GENERAL, .jobs = JOB_HRTF_SIMULATE,
     .parse = setting_parse_point, .offset = MEMBER(nose)},
};
/* clang-format on */

_Static_assert(COUNT_OF(ROWS) <= MOST_SETTINGS, "`given` has a flag for each row");

size_t setting_row_count(void) {
    return COUNT_OF(ROWS);
}

const setting_row *setting_row_at(size_t index) {
    return &ROWS[index];
}

const pinna_setting_info *pinna_setting_at(size_t index) {
    return index < COUNT_OF(ROWS) ? &ROWS[index].info : NULL;
}
