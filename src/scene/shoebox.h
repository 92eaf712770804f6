/* A rectangular room with the listener near its middle, and its image sources. */
#ifndef PINNA_SCENE_SHOEBOX_H
#define PINNA_SCENE_SHOEBOX_H

#include "base/diag.h"
#include "base/geometry.h"

typedef struct shoebox {
    vec3 size_m;   /* width, depth and height */
    float decay_s; /* RT60 at middle frequencies */
} shoebox;

/* Whether the text is meant as "WxDxH@RT60" rather than as a file's name. */
bool shoebox_is_meant(const char *value);

/* Refuses a room that could not exist. */
bool shoebox_parse(const char *value, shoebox *room, diag *log);

/* The same, for a room that did not come from text. */
bool shoebox_check(const shoebox *room, diag *log);

typedef struct reflection {
    vec3 direction;
    float delay_s;    /* after the direct sound */
    float gain;       /* against the direct sound */
    float distance_m; /* of its image */
} reflection;

enum { SHOEBOX_MOST_REFLECTIONS = 62 }; /* to the third order */

/* Where the listener sits, from the corner that is on the left, at the back and on the floor. */
vec3 shoebox_seat_m(const shoebox *room);

/* How far from the listener sources stand: a metre, unless the room is too narrow for that. */
float shoebox_source_distance_m(const shoebox *room);

/* Lists a source's reflections whose delays lie between the two times, and returns their count. */
size_t shoebox_reflections(const shoebox *room, vec3 direction, float distance_m, float earliest_s,
                           float latest_s, reflection out[SHOEBOX_MOST_REFLECTIONS]);

/* When reflections have become too many to tell apart. */
float shoebox_mixing_s(const shoebox *room);

/* The energy of all that arrives after that, against the direct sound's at a metre. */
float shoebox_tail_energy(const shoebox *room);

#endif
