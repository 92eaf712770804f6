/* The streams that a film holds. A "film" is any file that ffmpeg reads for Pinna, whether or not
 * it has a picture. */
#ifndef PINNA_FORMATS_AUDIO_FILM_STREAMS_H
#define PINNA_FORMATS_AUDIO_FILM_STREAMS_H

#include "formats/audio/film/ffmpeg.h"
#include "formats/file/input_file.h"

/* The name of the audio track that Pinna adds to a film, by which it is known again. */
#define FILM_RENDER_TITLE "Binaural (Pinna)"

typedef enum stream_kind {
    STREAM_OTHER, /* such as timecode */
    STREAM_AUDIO,
    STREAM_VIDEO,
    STREAM_SUBTITLES,
    STREAM_ATTACHMENT,
    STREAM_COVER
} stream_kind;

/* Each text is empty if it is not stated. All of them are the file's, or ffmpeg's. */
typedef struct film_stream {
    size_t index; /* ffmpeg's, which counts every stream from 0 */
    stream_kind kind;
    const char *codec; /* such as "eac3" */
    const char *profile;
    const char *tag; /* the container's four letters for the codec */
    const char *language;
    const char *title;
    uint32_t id; /* the container's own number for it */
    bool is_default;
    bool is_unseen;        /* audio or video that is announced, but was not met while listing */
    bool is_rotated;       /* a picture that a player is to turn */
    const char *file_name; /* of a cover */

    /* Of audio. */
    size_t track; /* counts the audio streams from 1 */
    size_t channels;
    int rate_hz;
    const char *layout;   /* such as "5.1(side)" */
    bool has_decoder;     /* as far as can be told without trying */
    int64_t delay_frames; /* its encoder's, if that is stated; ffprobe 5 never tells */
    double tick_s;        /* the unit of its timestamps */
    double length_s;      /* NaN if only the whole film's is stated */
} film_stream;

typedef struct film_contents {
    const char *format;   /* ffmpeg's name for its reader, such as "matroska,webm" */
    const char *brands;   /* of an MP4 file */
    double start_s;       /* the earliest timestamp */
    double length_s;      /* NaN if it is not known */
    int reader_version;   /* the major version of the libavformat that has read it */
    bool needs_long_look; /* a track starts later than ffmpeg looks by default */
    film_stream *streams;
    size_t stream_count;
    size_t track_count;
} film_contents;

typedef enum listing_result {
    LISTING_DONE,
    LISTING_NEEDS_FFMPEG, /* which is not installed */
    LISTING_REFUSED
} listing_result;

/* The file must be seekable. `reader` is NULL to let ffprobe find the format. A refusal has its
 * cause in `reason`; running out of memory is one. */
listing_result film_list_streams(film_contents *out, input_file *file, const char *reader,
                                 arena *pool, char reason[FFMPEG_REASON_BYTES]);

/* Adds the film to a command line, to be read as it was when it was listed. */
void film_add_input(ffmpeg_run *run, const film_contents *contents, const input_file *file);

/* Comes before a broadcast that is to be copied, or decoded for a copy. It makes ffmpeg count the
 * timestamps from the film's start, and close their jumps. */
void film_add_copy_clock(ffmpeg_run *run);

/* Whether it is sound or picture that ffmpeg knows enough of to copy it. */
bool film_stream_plays(const film_stream *stream);

/* Whether ffmpeg's reader is this one, as "mov" is in "mov,mp4,m4a". */
bool film_is_in_format(const film_contents *contents, const char *reader);

/* Whether it is a codec's packets with no container. Their timestamps are ffmpeg's own count. */
bool film_is_bare(const film_contents *contents);

/* Whether it was made for broadcast, where a recording starts at any timestamp and may jump. */
bool film_is_broadcast(const film_contents *contents);

#endif
