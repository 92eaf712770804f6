/* The five plug-ins, their ports and their parameters. The code and the Turtle files are both made
 * from these tables.
 *
 * Sessions keep URIs, symbols, indices and the numbers of choices, so none may change. */
#ifndef PINNA_PLUGINS_PORTS_H
#define PINNA_PLUGINS_PORTS_H

#include <stdbool.h>
#include <stddef.h>

#define URI_5_1 "urn:pinna:5.1"
#define URI_7_1 "urn:pinna:7.1"
#define URI_7_1_4 "urn:pinna:7.1.4"
#define URI_AMBIX "urn:pinna:ambix"
#define URI_OBJECT "urn:pinna:object"

/* Of the other names that are Pinna's own. */
#define PLUGIN_PREFIX "urn:pinna:lv2#"

#define STATE_VERSION_URI PLUGIN_PREFIX "version"
enum { STATE_VERSION = 1 };

enum { HIGHEST_FIELD_ORDER = 3, MOST_INPUTS = 16, EAR_COUNT = 2 };

/* What a plug-in's inputs are. These are bits, so that a control can name several. */
typedef enum input_kind {
    INPUT_SPEAKERS = 1 << 0,
    INPUT_FIELD = 1 << 1,
    INPUT_OBJECT = 1 << 2
} input_kind;

typedef struct audio_port {
    const char *symbol;
    const char *name;
    const char *designation; /* as Turtle spells it */
} audio_port;

typedef struct plugin_model {
    const char *uri;
    const char *name;
    const char *comment;
    input_kind kind;
    const char *layout;      /* as the setting "layout" takes it; NULL for an object */
    const char *group_class; /* of its inputs, as Turtle spells it */
    size_t input_count;
    const audio_port *inputs;
} plugin_model;

enum { PLUGIN_COUNT = 5 };
extern const plugin_model PLUGIN_MODELS[PLUGIN_COUNT];
extern const audio_port EAR_PORTS[EAR_COUNT];

/* In the order of their ports. */
typedef enum control_id {
    CONTROL_AZIMUTH,
    CONTROL_ELEVATION,
    CONTROL_DISTANCE,
    CONTROL_SIZE,
    CONTROL_ORDER,
    CONTROL_ORDER_HEARD,
    CONTROL_GAIN,
    CONTROL_BLEND,
    CONTROL_ROOM,
    CONTROL_SETTINGS,
    CONTROL_STATUS,
    CONTROL_YAW,
    CONTROL_PITCH,
    CONTROL_ROLL,
    CONTROL_OSC_PORT,
    CONTROL_TRACKER,
    CONTROL_INVERT,
    CONTROL_RECENTRE,
    CONTROL_TRACKING,
    CONTROL_FREEWHEEL,
    CONTROL_LATENCY,
    CONTROL_COUNT
} control_id;

/* The values of CONTROL_ROOM. */
typedef enum room_choice {
    ROOM_CHOICE_SETTINGS,
    ROOM_CHOICE_DRY,
    ROOM_CHOICE_NEAR,
    ROOM_CHOICE_MID,
    ROOM_CHOICE_FAR
} room_choice;

/* CONTROL_ORDER is this, or an order. */
enum { ORDER_AUTO = 0 };

/* The values of CONTROL_STATUS. Where several hold, the highest is shown. */
typedef enum sound_status {
    STATUS_READY,
    STATUS_WARNING,
    STATUS_NEWER_STATE,
    STATUS_BAD_SETTINGS,
    STATUS_BAD_EQ,
    STATUS_BAD_ROOM,
    STATUS_BAD_HRTF,
    STATUS_NO_WORKER,
    STATUS_LOADING
} sound_status;

/* The values of CONTROL_TRACKING. */
typedef enum tracking_status {
    TRACKING_OFF,
    TRACKING_SILENT,
    TRACKING_FOLLOWING,
    TRACKING_REFUSED
} tracking_status;

typedef enum control_group {
    CONTROL_GROUP_NONE,
    CONTROL_GROUP_SOURCE,
    CONTROL_GROUP_SOUND,
    CONTROL_GROUP_HEAD,
    CONTROL_GROUP_TRACKER,
    CONTROL_GROUP_COUNT
} control_group;

typedef enum control_flag {
    IS_OUTPUT = 1 << 0,
    IS_INTEGER = 1 << 1,
    IS_TOGGLE = 1 << 2,
    IS_TRIGGER = 1 << 3,
    IS_LOGARITHMIC = 1 << 4,
    IS_HIDDEN = 1 << 5,
    IS_LATENCY = 1 << 6,
    IS_PERIODIC = 1 << 7 /* an angle, which means something beyond its range too */
} control_flag;

enum { MOST_CHOICES = 10 };

typedef struct control_port {
    const char *symbol;
    const char *name;
    const char *comment;
    unsigned only_for; /* input_kind of the plug-ins that have it; 0 for all */
    control_group group;
    unsigned flags; /* control_flag */
    float lowest;
    float highest;
    float usual;
    const char *unit;                  /* as Turtle spells it; may be NULL */
    const char *designation;           /* likewise */
    const char *choices[MOST_CHOICES]; /* the labels of 0 to `highest`, if it has any */
} control_port;

extern const control_port CONTROL_PORTS[CONTROL_COUNT];

typedef enum file_id { FILE_ID_HRTF, FILE_ID_ROOM, FILE_ID_EQ, FILE_ID_COUNT } file_id;

typedef struct file_parameter {
    const char *uri;
    const char *setting; /* that it gives */
    const char *name;
    const char *comment;
    unsigned only_for; /* as a control's */
    sound_status failure;
} file_parameter;

extern const file_parameter FILE_PARAMETERS[FILE_ID_COUNT];

/* NULL if no plug-in has that URI. */
const plugin_model *plugin_model_of(const char *uri);

bool plugin_has_control(const plugin_model *model, control_id id);
bool plugin_has_file(const plugin_model *model, file_id id);

/* A plug-in's ports are in this order. */
typedef enum port_role {
    PORT_INPUT,
    PORT_EAR,
    PORT_REQUESTS, /* patch messages from the host */
    PORT_NOTICES,  /* and to it */
    PORT_CONTROL,
    PORT_NONE
} port_role;

typedef struct port {
    port_role role;
    size_t number; /* of the input or the ear; or a control_id */
} port;

/* Past the last port, the role is PORT_NONE. */
port plugin_port_at(const plugin_model *model, size_t index);

#endif
