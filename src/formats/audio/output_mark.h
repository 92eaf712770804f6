/* The comment by which Pinna knows the audio that it wrote, whatever the file is later named.
 * It is a WAV file's ICMT, or a FLAC file's COMMENT. Its number is the mark's version:
 *
 *     Pinna output 1: binaural
 *     Pinna output 1: binaural, version 1.0.0, timecode 01:00:00:00, options --room off
 *     Pinna output 1: responses
 *     Pinna output 1: mtb
 *     Pinna output 1: mtb, radius 8.75 cm, first 0, anticlockwise
 *
 * A reader passes over any further words after a comma. */
#ifndef PINNA_FORMATS_AUDIO_OUTPUT_MARK_H
#define PINNA_FORMATS_AUDIO_OUTPUT_MARK_H

#include "scene/scene.h"

#define OUTPUT_MARK_PREFIX "Pinna output "
enum { OUTPUT_MARK_BYTES = 1024 };

typedef enum mark_kind { MARK_NONE, MARK_BINAURAL, MARK_RING, MARK_RESPONSES } mark_kind;

typedef struct output_mark {
    mark_kind kind;
    ring_shape ring;    /* zeroed unless the ring was simulated */
    const char *record; /* further words, on how it was made; may be NULL, and is not read back */
} output_mark;

/* The text is empty for MARK_NONE. A record that is too long ends in dots. */
void output_mark_write(const output_mark *mark, char out[OUTPUT_MARK_BYTES]);

/* Any other comment is MARK_NONE. */
output_mark output_mark_read(const char *comment);

#endif
