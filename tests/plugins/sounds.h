/* Signals and files for the plug-ins' tests, and what a plug-in should make of them. */
#ifndef PINNA_TESTS_PLUGINS_SOUNDS_H
#define PINNA_TESTS_PLUGINS_SOUNDS_H

#include "plugins/host.h"

enum { PROGRAMME_FRAMES = 8192 };

/* How far a plug-in may be from a render, which cuts the sound into other blocks. */
#define SAME_SOUND_DB (-90.0)

/* Different noise in each channel. The inputs beyond those are NULL. */
typedef struct programme {
    const float *inputs[HOST_MOST_INPUTS];
    const char *path; /* the same as a WAV file */
} programme;

programme make_programme(size_t channels, int rate_hz);

/* Plays it from a fresh activation, and takes out the latency that the plug-in reports. */
stereo hear(host *plugin, programme sound);

/* How far that is from a render with these options, in dB. */
double distance_from_render_db(host *plugin, programme sound, const char *options);

/* A file in the test's folder, by its absolute path. */
const char *here(const char *name);

/* These return absolute paths. The room is a HeSuVi set whose speakers stand at different
 * distances, so it adds latency. */
const char *save_hrtf(const char *name);
const char *save_room(const char *name);
const char *save_eq(const char *name, double preamp_db);

void save_settings_file(const char *lines);

/* Binds that port of the loopback address, or for 0 any free one. Negative if it is taken. */
int open_udp_port(int *port);
int free_udp_port(void);

#endif
