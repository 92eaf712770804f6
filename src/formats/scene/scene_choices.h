/* What a user may say about how an input is to be read. */
#ifndef PINNA_FORMATS_SCENE_SCENE_CHOICES_H
#define PINNA_FORMATS_SCENE_SCENE_CHOICES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct scene_choices {
    const char *layout;    /* empty if the file is to say */
    const char *programme; /* an ADM programme's ID or name; empty for the lowest ID */
    const char *track;     /* a film's, by its number or language; empty for the widest */
    bool has_position;     /* of a mono file */
    double position[3];    /* azimuth and elevation in degrees, and distance */
    size_t threads;        /* 0 lets the reader choose */

    /* How many of an engine's sources a sound field or a ring takes; 0 for all. */
    size_t field_channels;
    size_t microphones;
} scene_choices;

#endif
