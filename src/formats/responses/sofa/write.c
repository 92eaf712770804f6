/* What each convention must hold, by the tables of the SOFA Toolbox. Positions are in SOFA's axes:
 * x front, y left, z up. */
#include "formats/responses/sofa/write.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/responses/sofa/container.h"

#define NOMINAL_RADIUS_M 1.0
#define NOMINAL_EAR_OFFSET_M 0.09
#define SPHERICAL_UNITS "degree, degree, metre"

enum { ANGLE_DECIMALS = 3 };

/* Enough for a position, or for a delay for each ear of each speaker. */
static const double ZEROS[2 * BRIR_MOST_SPEAKERS] = {0};

static const double FRONT[] = {1, 0, 0};
static const double UP[] = {0, 0, 1};
static const double EARS[] = {0, NOMINAL_EAR_OFFSET_M, 0, 0, -NOMINAL_EAR_OFFSET_M, 0};

/* Fills azimuth, elevation and radius. */
static void put_direction(double *row, vec3 direction) {
    /* Rounding before the wrap keeps an azimuth just below 0 from becoming 360. */
    double azimuth_deg = round_to(azimuth_deg_of(direction), ANGLE_DECIMALS);
    row[0] = round_to(fmod(azimuth_deg + 360, 360), ANGLE_DECIMALS);
    row[1] = round_to(elevation_deg_of(direction), ANGLE_DECIMALS);
    row[2] = NOMINAL_RADIUS_M;
}

static void put_sources(double *positions, const hrtf_set *set, const double *angles_deg) {
    for (size_t i = 0; i < set->count; i++) {
        double *row = positions + 3 * i;
        if (angles_deg) {
            row[0] = angles_deg[2 * i];
            row[1] = angles_deg[2 * i + 1];
            row[2] = NOMINAL_RADIUS_M;
        } else {
            put_direction(row, set->directions[i]);
        }
    }
}

static sofa_container container_of_set(const hrtf_set *set, size_t emitters, const char *history) {
    return (sofa_container){.history = history,
                            .licence = set->licence,
                            .measurements = set->count,
                            .emitters = emitters,
                            .taps = set->taps,
                            .data_shape = "MRN",
                            .data = set->responses};
}

bool sofa_write(const output_request *request, const hrtf_set *set, const double *angles_deg,
                const char *history, diag *log) {
    arena pool = {0};
    double *positions = ARENA_NEW(&pool, double, 3 * set->count);
    if (!positions)
        return FAIL_MEMORY(log);
    put_sources(positions, set, angles_deg);

    static const sofa_attribute attributes[] = {
        {"Version", "1.0"},
        {"SOFAConventions", "SimpleFreeFieldHRIR"},
        {"SOFAConventionsVersion", "1.0"},
        {"DataType", "FIR"},
        {"RoomType", "free field"},
        {"Title", "Personal HRTF"},
        {0},
    };
    const sofa_variable variables[] = {
        {"ListenerPosition", "IC", ZEROS, "cartesian", "metre"},
        {"ListenerView", "IC", FRONT, "cartesian", "metre"},
        {"ListenerUp", "IC", UP, "cartesian", "metre"},
        {"ReceiverPosition", "RCI", EARS, "cartesian", "metre"},
        {"EmitterPosition", "ECI", ZEROS, "cartesian", "metre"},
        {"SourcePosition", "MC", positions, "spherical", SPHERICAL_UNITS},
        {"Data.SamplingRate", "I", &set->rate_hz, NULL, "hertz"},
        {"Data.Delay", "IR", ZEROS, NULL, NULL},
        {0},
    };

    sofa_container contents = container_of_set(set, 1, history);
    contents.attributes = attributes;
    contents.variables = variables;
    bool is_saved = sofa_container_save(&contents, request, log);
    arena_free(&pool);
    return is_saved;
}

bool sofa_write_headphones(const output_request *request, const hrtf_set *seatings,
                           const char *history, diag *log) {
    static const sofa_attribute attributes[] = {
        {"Version", "2.1"},
        {"SOFAConventions", "SimpleHeadphoneIR"},
        {"SOFAConventionsVersion", "1.0"},
        {"DataType", "FIR"},
        {"RoomType", "free field"},
        {"Title", "Measured headphones"},
        {"ReceiverDescription", "not given"},
        {"EmitterDescription", "not given"},
        {0},
    };
    const sofa_variable variables[] = {
        {"ListenerPosition", "IC", ZEROS, "cartesian", "metre"},
        {"ReceiverPosition", "RCI", EARS, "cartesian", "metre"},
        {"SourcePosition", "IC", ZEROS, "spherical", SPHERICAL_UNITS},
        {"EmitterPosition", "ECI", EARS, "cartesian", "metre"},
        {"Data.SamplingRate", "I", &seatings->rate_hz, NULL, "hertz"},
        {"Data.Delay", "IR", ZEROS, NULL, NULL},
        {0},
    };

    sofa_container contents = container_of_set(seatings, 2, history);
    contents.attributes = attributes;
    contents.variables = variables;
    return sofa_container_save(&contents, request, log);
}

/* A room keeps each speaker's ears together, and the file each ear's speakers. */
static void put_room_responses(float *data, const brir_set *room) {
    for (size_t yaw = 0; yaw < room->yaws; yaw++) {
        for (size_t ear = 0; ear < 2; ear++) {
            for (size_t speaker = 0; speaker < room->speakers; speaker++) {
                memcpy(data, brir_response(room, yaw, speaker, ear), room->taps * sizeof *data);
                data += room->taps;
            }
        }
    }
}

/* `views` is [yaws][3], and `data` as large as the room's responses. */
static bool save_room(const output_request *request, const brir_set *room, const char *history,
                      double *views, float *data, diag *log) {
    double speakers[3 * BRIR_MOST_SPEAKERS];
    for (size_t speaker = 0; speaker < room->speakers; speaker++)
        put_direction(speakers + 3 * speaker, room->directions[speaker]);
    for (size_t yaw = 0; yaw < room->yaws; yaw++) {
        views[3 * yaw] = cos(room->yaws_deg[yaw] * PI / 180);
        views[3 * yaw + 1] = sin(room->yaws_deg[yaw] * PI / 180);
    }
    put_room_responses(data, room);

    static const sofa_attribute attributes[] = {
        {"Version", "1.0"},
        {"SOFAConventions", "MultiSpeakerBRIR"},
        {"SOFAConventionsVersion", "0.3"},
        {"DataType", "FIRE"},
        {"RoomType", "reverberant"},
        {"RoomDescription", "not given"},
        {"Title", "Binaural room"},
        {"Comment", "The speakers' distances are nominal"},
        {0},
    };
    const sofa_variable variables[] = {
        {"ListenerPosition", "IC", ZEROS, "cartesian", "metre"},
        {"ListenerView", "MC", views, "cartesian", "metre"},
        {"ListenerUp", "IC", UP, "cartesian", "metre"},
        {"ReceiverPosition", "RCI", EARS, "cartesian", "metre"},
        {"SourcePosition", "IC", ZEROS, "cartesian", "metre"},
        {"EmitterPosition", "ECI", speakers, "spherical", SPHERICAL_UNITS},
        {"Data.SamplingRate", "I", &room->rate_hz, NULL, "hertz"},
        {"Data.Delay", "IRE", ZEROS, NULL, NULL},
        {0},
    };

    sofa_container contents = {.attributes = attributes,
                               .history = history,
                               .licence = "",
                               .measurements = room->yaws,
                               .emitters = room->speakers,
                               .taps = room->taps,
                               .variables = variables,
                               .data_shape = "MREN",
                               .data = data};
    return sofa_container_save(&contents, request, log);
}

bool sofa_write_room(const output_request *request, const brir_set *room, const char *history,
                     diag *log) {
    arena pool = {0};
    double *views = ARENA_NEW(&pool, double, 3 * room->yaws);
    float *data = ARENA_NEW(&pool, float, 2 * room->yaws * room->speakers * room->taps);

    bool is_saved = false;
    if (pool.failed)
        (void)FAIL_MEMORY(log);
    else
        is_saved = save_room(request, room, history, views, data, log);
    arena_free(&pool);
    return is_saved;
}
