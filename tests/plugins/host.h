/* An LV2 host on lilv, for the built bundle. It knows the plug-ins only by their Turtle files. */
#ifndef PINNA_TESTS_PLUGINS_HOST_H
#define PINNA_TESTS_PLUGINS_HOST_H

#include <lilv/lilv.h>

#include "support/product.h"

enum { HOST_MOST_INPUTS = 16, HOST_BLOCK = 256 };

typedef enum worker_kind {
    WORKER_BETWEEN_BLOCKS, /* works after a block, on the same thread */
    WORKER_INSIDE_RUN,     /* as in an export */
    WORKER_ON_THREAD,
    WORKER_HELD, /* works only in host_work() */
    WORKER_NONE
} worker_kind;

/* Zeros give a host with every feature, at RATE. */
typedef struct host_options {
    double rate_hz;
    worker_kind worker;
    bool has_no_features;          /* and connects only the audio ports */
    size_t notice_bytes;           /* the room for the plug-in's messages */
    LV2_Descriptor_Function entry; /* of a linked copy, in place of the bundle's binary */
} host_options;

typedef struct host host;

/* `name` follows "urn:pinna:". The plug-in is activated. NULL if it refuses. */
host *host_open_with(const char *name, host_options options);
host *host_open(const char *name);
void host_close(host *self);

/* A test's teardown: closes every host that is still open, and removes the settings file. */
int hosts_close(void **state);
#define HOST_CASE(name) cmocka_unit_test_teardown(name, hosts_close)

LilvWorld *host_world(void);
const LilvPlugin *host_plugin(const char *name);
LilvInstance *host_instance(host *self);
size_t host_input_count(const host *self);

/* A control port, by its symbol. */
void host_set(host *self, const char *symbol, double value);
double host_get(host *self, const char *symbol);

/* The label of a port's present value. */
const char *host_label(host *self, const char *symbol);

/* These send a message with the next block. `parameter` follows "urn:pinna:lv2#". */
void host_choose(host *self, const char *parameter, const char *path);
void host_ask_for_files(host *self);

/* The path that the plug-in last sent for it; NULL if it has sent none. */
const char *host_told(host *self, const char *parameter);

/* One call of run(). Any buffer may be NULL, and so may `inputs`. It allocates nothing. */
void host_run(host *self, const float *const *inputs, float *left, float *right, size_t frames);

/* Plays inputs of that length in blocks of HOST_BLOCK. */
stereo host_play(host *self, const float *const *inputs, size_t frames);

/* Plays one block of silence. */
void host_tick(host *self);

void host_work(host *self);
void host_reactivate(host *self);

/* Whether the calling thread is inside the plug-in's run(). */
bool host_is_in_run(void);

/* All that the plug-in has logged, each line after its level: "Error", "Warning" or "Note". */
const char *host_logged(host *self);

/* As a DAW does: into FOLDER/state/state.ttl, with links in FOLDER/externals. */
void host_save(host *self, const char *folder);
void host_restore(host *self, const char *folder);
void host_restore_preset(host *self, const char *uri);

#endif
