#include "plugins/ports.h"

#include <string.h>

#include "base/numeric.h"

/* clang-format off */
#define FRONT_PORTS                                                                                \
    {"in_l", "Left", "pg:left"},                                                                   \
    {"in_r", "Right", "pg:right"},                                                                 \
    {"in_c", "Centre", "pg:center"},                                                               \
    {"in_lfe", "LFE", "pg:lowFrequencyEffects"}

static const audio_port FIVE_ONE_PORTS[] = {
    FRONT_PORTS,
    {"in_ls", "Left surround", "pg:rearLeft"},
    {"in_rs", "Right surround", "pg:rearRight"},
};

/* WAVE's order, with the rears before the sides. 7.1 has the first eight. LV2 has no designations
 * for speakers overhead. */
static const audio_port SEVEN_ONE_FOUR_PORTS[] = {
    FRONT_PORTS,
    {"in_lrs", "Left rear", "pg:rearLeft"},
    {"in_rrs", "Right rear", "pg:rearRight"},
    {"in_lss", "Left side", "pg:sideLeft"},
    {"in_rss", "Right side", "pg:sideRight"},
    {"in_ltf", "Left top front", "pinna:topFrontLeft"},
    {"in_rtf", "Right top front", "pinna:topFrontRight"},
    {"in_ltr", "Left top rear", "pinna:topRearLeft"},
    {"in_rtr", "Right top rear", "pinna:topRearRight"},
};

#define ACN_PORT(number, letter) {"in_" #number, "ACN " #number " (" letter ")", "pg:ACN" #number}

static const audio_port FIELD_PORTS[MOST_INPUTS] = {
    ACN_PORT(0, "W"),
    ACN_PORT(1, "Y"), ACN_PORT(2, "Z"), ACN_PORT(3, "X"),
    ACN_PORT(4, "V"), ACN_PORT(5, "T"), ACN_PORT(6, "R"), ACN_PORT(7, "S"), ACN_PORT(8, "U"),
    ACN_PORT(9, "Q"), ACN_PORT(10, "O"), ACN_PORT(11, "M"), ACN_PORT(12, "K"), ACN_PORT(13, "L"),
    ACN_PORT(14, "N"), ACN_PORT(15, "P"),
};

static const audio_port OBJECT_PORTS[] = {{"in", "Input", "pg:center"}};

const audio_port EAR_PORTS[EAR_COUNT] = {
    {"out_l", "Left ear", "pg:left"},
    {"out_r", "Right ear", "pg:right"},
};

const plugin_model PLUGIN_MODELS[PLUGIN_COUNT] = {
    {.uri = URI_5_1, .name = "Pinna 5.1",
     .comment = "5.1 on headphones. The inputs are L, R, C, LFE, Ls and Rs.",
     .kind = INPUT_SPEAKERS, .layout = "5.1", .group_class = "pg:FivePointOneGroup",
     .input_count = COUNT_OF(FIVE_ONE_PORTS), .inputs = FIVE_ONE_PORTS},

    {.uri = URI_7_1, .name = "Pinna 7.1",
     .comment = "7.1 on headphones. The inputs are L, R, C, LFE, the rears and then the sides.",
     .kind = INPUT_SPEAKERS, .layout = "7.1", .group_class = "pg:SevenPointOneGroup",
     .input_count = 8, .inputs = SEVEN_ONE_FOUR_PORTS},

    {.uri = URI_7_1_4, .name = "Pinna 7.1.4",
     .comment = "7.1.4 on headphones. The inputs are L, R, C, LFE, the rears, the sides, the top "
                "fronts and the top rears.",
     .kind = INPUT_SPEAKERS, .layout = "7.1.4", .group_class = "pg:DiscreteGroup",
     .input_count = COUNT_OF(SEVEN_ONE_FOUR_PORTS), .inputs = SEVEN_ONE_FOUR_PORTS},

    {.uri = URI_AMBIX, .name = "Pinna AmbiX",
     .comment = "Ambisonics (ACN, SN3D) of the first to the third order, on headphones.",
     .kind = INPUT_FIELD, .layout = "ambix", .group_class = "pg:AmbisonicBH3P3Group",
     .input_count = COUNT_OF(FIELD_PORTS), .inputs = FIELD_PORTS},

    {.uri = URI_OBJECT, .name = "Pinna Object",
     .comment = "Places one mono sound round the head, on headphones.",
     .kind = INPUT_OBJECT, .group_class = "pg:MonoGroup",
     .input_count = COUNT_OF(OBJECT_PORTS), .inputs = OBJECT_PORTS},
};

/* A sound field has its own room in it, and gets none of Pinna's. */
enum { HEARD_IN_ROOM = INPUT_SPEAKERS | INPUT_OBJECT };

/* Ardour shows no groups of controls, so each name must be clear by itself. It has room for about
 * seven letters of an output's label. */
const control_port CONTROL_PORTS[CONTROL_COUNT] = {
    [CONTROL_AZIMUTH] = {"azimuth", "Azimuth (+ left)", "0 is ahead, and 90 is to the left.",
        .only_for = INPUT_OBJECT, .group = CONTROL_GROUP_SOURCE, .flags = IS_PERIODIC,
        .lowest = -180, .highest = 180, .unit = "units:degree"},

    [CONTROL_ELEVATION] = {"elevation", "Elevation", "90 is overhead.",
        .only_for = INPUT_OBJECT, .group = CONTROL_GROUP_SOURCE,
        .lowest = -90, .highest = 90, .unit = "units:degree"},

    [CONTROL_DISTANCE] = {"distance", "Distance",
        "From the centre of the head. The direct sound gains 6 dB each time that it is halved.",
        .only_for = INPUT_OBJECT, .group = CONTROL_GROUP_SOURCE, .flags = IS_LOGARITHMIC,
        .lowest = 0.15F, .highest = 50, .usual = 1, .unit = "units:m"},

    [CONTROL_SIZE] = {"size", "Size", "Its width and height. 0 is a point, and 360 is all round.",
        .only_for = INPUT_OBJECT, .group = CONTROL_GROUP_SOURCE,
        .highest = 360, .unit = "units:degree"},

    [CONTROL_ORDER] = {"order", "Order",
        "Each order has a decoder of its own. Auto takes the highest order that has signal.",
        .only_for = INPUT_FIELD, .group = CONTROL_GROUP_SOURCE, .highest = HIGHEST_FIELD_ORDER,
        .choices = {[ORDER_AUTO] = "Auto", "First", "Second", "Third"}},

    [CONTROL_ORDER_HEARD] = {"order_heard", "Order heard", "The order that is being decoded.",
        .only_for = INPUT_FIELD, .group = CONTROL_GROUP_SOURCE, .flags = IS_OUTPUT | IS_INTEGER,
        .lowest = 1, .highest = HIGHEST_FIELD_ORDER, .usual = 1},

    [CONTROL_GAIN] = {"gain", "Gain", "It adds to any gain in your settings file.",
        .group = CONTROL_GROUP_SOUND, .lowest = -60, .highest = 24, .unit = "units:db"},

    [CONTROL_BLEND] = {"blend", "Binaural blend",
        "1 is binaural, and 0 is panned stereo. It multiplies any blend in your settings file.",
        .group = CONTROL_GROUP_SOUND, .highest = 1, .usual = 1},

    [CONTROL_ROOM] = {"room", "Room",
        "How much room is heard. The default is that of your settings file, or else Mid.",
        .only_for = HEARD_IN_ROOM, .group = CONTROL_GROUP_SOUND, .highest = ROOM_CHOICE_FAR,
        .choices = {[ROOM_CHOICE_SETTINGS] = "Default", [ROOM_CHOICE_DRY] = "Dry",
                    [ROOM_CHOICE_NEAR] = "Near", [ROOM_CHOICE_MID] = "Mid",
                    [ROOM_CHOICE_FAR] = "Far"}},

    [CONTROL_SETTINGS] = {"settings", "Use my settings file",
        "Your own ears, room and headphone EQ. Turn it off for a bounce that others will hear.",
        .group = CONTROL_GROUP_SOUND, .flags = IS_TOGGLE,
        .highest = 1, .usual = 1},

    [CONTROL_STATUS] = {"status", "Status", "The host's log names the file and the cause.",
        .group = CONTROL_GROUP_SOUND, .flags = IS_OUTPUT, .highest = STATUS_LOADING,
        .choices = {[STATUS_READY] = "Ready",
                    [STATUS_WARNING] = "See log",
                    [STATUS_NEWER_STATE] = "Too new",
                    [STATUS_BAD_SETTINGS] = "Bad conf",
                    [STATUS_BAD_EQ] = "Bad EQ",
                    [STATUS_BAD_ROOM] = "Bad room",
                    [STATUS_BAD_HRTF] = "Bad HRTF",
                    [STATUS_NO_WORKER] = "No worker",
                    [STATUS_LOADING] = "Loading"}},

    [CONTROL_YAW] = {"yaw", "Head yaw (+ left)", "Turns the head. A tracker turns it further.",
        .group = CONTROL_GROUP_HEAD, .flags = IS_PERIODIC,
        .lowest = -180, .highest = 180, .unit = "units:degree"},

    [CONTROL_PITCH] = {"pitch", "Head pitch (+ up)", "Lifts the nose.",
        .group = CONTROL_GROUP_HEAD, .flags = IS_PERIODIC,
        .lowest = -90, .highest = 90, .unit = "units:degree"},

    [CONTROL_ROLL] = {"roll", "Head roll (+ right)", "Lowers the right ear.",
        .group = CONTROL_GROUP_HEAD, .flags = IS_PERIODIC,
        .lowest = -180, .highest = 180, .unit = "units:degree"},

    [CONTROL_OSC_PORT] = {"osc_port", "Tracker OSC port",
        "A UDP port of 127.0.0.1; 0 is off. Instances with the same port follow one tracker.",
        .group = CONTROL_GROUP_TRACKER, .flags = IS_INTEGER, .highest = 65535},

    /* In the order of tracker_convention. */
    [CONTROL_TRACKER] = {"tracker", "Tracker type",
        "Trackers disagree on the signs in some messages.",
        .group = CONTROL_GROUP_TRACKER, .highest = 4,
        .choices = {"Auto", "SPARTA", "nvsonic", "opentrack", "Inverse"}},

    /* Yaw, pitch and roll are its bits. */
    [CONTROL_INVERT] = {"invert", "Tracker invert",
        "For a sound that follows the head the wrong way.",
        .group = CONTROL_GROUP_TRACKER, .highest = 7,
        .choices = {"Nothing", "Yaw", "Pitch", "Yaw, pitch", "Roll", "Yaw, roll", "Pitch, roll",
                    "Yaw, pitch, roll"}},

    [CONTROL_RECENTRE] = {"recentre", "Recentre tracker",
        "Makes the way that you face the front, for all instances on this port.",
        .group = CONTROL_GROUP_TRACKER, .flags = IS_TOGGLE | IS_TRIGGER,
        .highest = 1},

    [CONTROL_TRACKING] = {"tracking", "Tracking", "Without signal, the last pose is held.",
        .group = CONTROL_GROUP_TRACKER, .flags = IS_OUTPUT, .highest = TRACKING_REFUSED,
        .choices = {[TRACKING_OFF] = "Off", [TRACKING_SILENT] = "Waiting",
                    [TRACKING_FOLLOWING] = "Active", [TRACKING_REFUSED] = "No port"}},

    [CONTROL_FREEWHEEL] = {"freewheel", "Freewheel",
        "The host sets it during an export, which leaves the tracker out.",
        .flags = IS_TOGGLE | IS_HIDDEN, .highest = 1,
        .designation = "lv2:freeWheeling"},

    [CONTROL_LATENCY] = {"latency", "Latency", "Of a sound from the front.",
        .flags = IS_OUTPUT | IS_INTEGER | IS_HIDDEN | IS_LATENCY, .highest = 65536,
        .unit = "units:frame", .designation = "lv2:latency"},
};

const file_parameter FILE_PARAMETERS[FILE_ID_COUNT] = {
    [FILE_ID_HRTF] = {.uri = PLUGIN_PREFIX "hrtf", .setting = "hrtf", .name = "HRTF",
        .comment = "A SOFA file, in place of the ears of your settings file.",
        .failure = STATUS_BAD_HRTF},

    [FILE_ID_ROOM] = {.uri = PLUGIN_PREFIX "room", .setting = "room", .name = "Measured room",
        .comment = "A SOFA or WAV file of a room, which is heard in place of the HRTF.",
        .only_for = HEARD_IN_ROOM, .failure = STATUS_BAD_ROOM},

    [FILE_ID_EQ] = {.uri = PLUGIN_PREFIX "headphoneEq", .setting = "headphone-eq",
        .name = "Headphone EQ",
        .comment = "A filter from AutoEq or Equalizer APO, a WAV file, or a measurement.",
        .failure = STATUS_BAD_EQ},
};
/* clang-format on */

const plugin_model *plugin_model_of(const char *uri) {
    for (size_t i = 0; i < PLUGIN_COUNT; i++)
        if (strcmp(uri, PLUGIN_MODELS[i].uri) == 0)
            return &PLUGIN_MODELS[i];
    return NULL;
}

static bool is_among(const plugin_model *model, unsigned only_for) {
    return only_for == 0 || (only_for & model->kind) != 0;
}

bool plugin_has_control(const plugin_model *model, control_id id) {
    return is_among(model, CONTROL_PORTS[id].only_for);
}

bool plugin_has_file(const plugin_model *model, file_id id) {
    return is_among(model, FILE_PARAMETERS[id].only_for);
}

port plugin_port_at(const plugin_model *model, size_t index) {
    const size_t counts[PORT_CONTROL] = {[PORT_INPUT] = model->input_count,
                                         [PORT_EAR] = EAR_COUNT,
                                         [PORT_REQUESTS] = 1,
                                         [PORT_NOTICES] = 1};
    size_t rest = index;
    for (port_role role = 0; role < PORT_CONTROL; role++) {
        if (rest < counts[role])
            return (port){.role = role, .number = rest};
        rest -= counts[role];
    }

    for (control_id id = 0; id < CONTROL_COUNT; id++) {
        if (!plugin_has_control(model, id))
            continue;
        if (rest == 0)
            return (port){.role = PORT_CONTROL, .number = id};
        rest--;
    }
    return (port){.role = PORT_NONE};
}
