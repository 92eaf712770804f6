/* All that a file without ADM says about its channels. plain_layout.c decides among it. */
#ifndef PINNA_FORMATS_AUDIO_CHANNELS_HINTS_H
#define PINNA_FORMATS_AUDIO_CHANNELS_HINTS_H

#include "formats/audio/channels/map.h"
#include "formats/audio/output_mark.h"

/* The most trusted comes first. A mask is last, since writers fill it in unasked. */
typedef enum hint_rank {
    HINT_FORMAT,         /* a mark for Ambisonics that is part of the format */
    HINT_CHANNEL_LAYOUT, /* Core Audio's */
    HINT_IXML_FUNCTIONS,
    HINT_RECORDING_MODE,
    HINT_IXML_NAMES,
    HINT_NOTE_NAMES,
    HINT_MASK,
    HINT_RANKS
} hint_rank;

/* The order that a codec defines for each count of channels. */
typedef enum codec_order { ORDER_NONE, ORDER_FLAC, ORDER_VORBIS, ORDER_OPUS } codec_order;

/* A zeroed one says nothing. */
typedef struct channel_hints {
    channel_map maps[HINT_RANKS];
    codec_order order;
    bool is_layout_by_count; /* the mask is only what the codec takes that many channels for */
    output_mark mark;
    const char *other_names; /* such as "Boom, Lav 1...", if the tracks are named as no speakers */
} channel_hints;

/* What the readers of those hints work with. */
typedef struct hint_reader {
    channel_hints *hints;
    size_t channels; /* the file's */
    arena *pool;     /* holds the hints; whoever owns it checks whether memory ran out */
    diag *log;
} hint_reader;

#endif
