/* What the first packets of an audio track show, once they are decoded. A container's header is
 * often vague or wrong about it. */
#ifndef PINNA_FORMATS_AUDIO_FILM_PREVIEW_H
#define PINNA_FORMATS_AUDIO_FILM_PREVIEW_H

#include "formats/audio/film/streams.h"

/* How well the timestamps of its packets agree with the samples that those hold. */
typedef enum timestamp_fit {
    TIMESTAMPS_EXACT,
    TIMESTAMPS_JITTER, /* as in recordings by phones and from screens */
    TIMESTAMPS_WRONG
} timestamp_fit;

typedef struct track_preview {
    int rate_hz;
    size_t channels;
    const char *layout; /* ffmpeg's name for it; empty if the stream states none */
    bool has_objects;

    /* The decoder drops the encoder's delay, so the first sample may be later than the first
     * packet. Both times are the film's own. */
    double first_packet_s;
    double first_sample_s;
    int64_t dropped_frames;

    timestamp_fit fit;

    /* Seconds of samples in a second of timestamps. It is 1 unless those are wrong, or are a bare
     * stream's, which ffmpeg counts up from packets that it has rounded to whole ticks. */
    double time_scale;

    /* The frames that the first packet decodes to, and each later one; the latter is 0 if they
     * vary. */
    int64_t first_packet_frames;
    int64_t packet_frames;

    /* Where the first packet starts in the file, and its size. */
    int64_t first_packet_offset;
    int64_t first_packet_bytes;
} track_preview;

bool film_preview_track(track_preview *out, input_file *file, const film_contents *contents,
                        const film_stream *stream, arena *pool, diag *log);

#endif
