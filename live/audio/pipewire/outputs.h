/* The outputs that PipeWire has, and which of them is the listener's. It makes no call to PipeWire:
 * connection.c tells it what comes and goes. */
#ifndef PINNA_LIVE_AUDIO_PIPEWIRE_OUTPUTS_H
#define PINNA_LIVE_AUDIO_PIPEWIRE_OUTPUTS_H

#include <stdint.h>

#include "report/report.h"

#define SINK_NODE_NAME "pinna"

enum { MOST_OUTPUTS = 256, OUTPUT_NAME_BYTES = 512 };

typedef struct output {
    uint32_t id;
    char name[OUTPUT_NAME_BYTES];        /* the node's, which outlasts an unplugging */
    char description[OUTPUT_NAME_BYTES]; /* what a mixer shows */
} output;

typedef struct output_list {
    output entries[MOST_OUTPUTS]; /* Pinna's own device is never among them */
    size_t count;
    char default_name[OUTPUT_NAME_BYTES]; /* the latest default that was not Pinna; may be empty */
    output chosen;                        /* what --device matched; its name is empty until then */
} output_list;

void outputs_add(output_list *self, uint32_t id, const char *name, const char *description);
void outputs_remove(output_list *self, uint32_t id);
void outputs_set_default(output_list *self, const char *name);

/* NULL if none has this very name. */
const output *outputs_named(const output_list *self, const char *name);

/* How many have `part` in their name or description. One that has it as the whole of either is the
 * only match. `first` gets the first of them. */
size_t outputs_match(const output_list *self, const char *part, const output **first);

/* The output that --device means, or NULL while it is away. Once `part` has matched one output it
 * means that one for good, so that the sound never moves to loudspeakers that match it too. */
const output *outputs_choose(output_list *self, const char *part);

/* Adds the descriptions of those that have `part`, or of all if that is NULL, in quotes. */
void outputs_describe(const output_list *self, const char *part, text *out);

/* For --list-devices. */
void outputs_report(const output_list *self, pinna_report *draft);

#endif
