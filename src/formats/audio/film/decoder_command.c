#include "formats/audio/film/decoder_command.h"

#include "formats/audio/film/codecs.h"
#include "formats/audio/film/layouts.h"
#include "formats/audio/film/timestamps.h"

enum { FFMPEG_INFO_LEVEL = 32 };

static void add_filters(ffmpeg_run *run, const film_track *track, bool logs_landing) {
    const track_preview *preview = &track->preview;
    text filters = {0};
    if (logs_landing)
        text_add(&filters, "asetpts='if(N,0,print(T,%d));PTS',", FFMPEG_INFO_LEVEL);

    film_add_timestamp_filters(&filters, preview);

    /* Otherwise ffmpeg would keep to whatever the stream has where this run starts. */
    text_add(&filters, ",aformat=sample_fmts=flt:sample_rates=%d", preview->rate_hz);
    if (film_layout_is_standard(preview->layout))
        text_add(&filters, ":channel_layouts=%s", preview->layout);

    if (filters.failed)
        run->pool.failed = true;
    else
        ffmpeg_add(run, "-af %s", filters.data);
    text_free(&filters);
}

/* ffmpeg closes a jump by shifting all the streams that it reads, as far as the first of them to
 * meet it asks. So this reads those that a copy would, and drops them. */
static void add_other_streams(ffmpeg_run *run, const film_track *track) {
    const film_contents *contents = &track->contents;
    bool has_others = false;
    for (size_t i = 0; i < contents->stream_count; i++) {
        const film_stream *stream = &contents->streams[i];
        if (stream != track->stream && film_stream_plays(stream)) {
            ffmpeg_add(run, "-map 0:%zu", stream->index);
            has_others = true;
        }
    }

    if (has_others)
        ffmpeg_add(run, "-c copy -f null -");
}

void decoder_command_write(ffmpeg_run *run, const film_track *track, int64_t seek_s,
                           bool keeps_to_copy) {
    const film_stream *stream = track->stream;
    ffmpeg_begin(run);

    /* By default ffmpeg compresses Dolby's range, and decodes a frame whose checksum is wrong. */
    ffmpeg_add(run, "-filter_threads 1 -guess_layout_max 0 -err_detect crccheck");
    if (codec_is_among(stream, "ac3 eac3"))
        ffmpeg_add(run, "-drc_scale 0");
    if (seek_s > 0)
        ffmpeg_add(run, "-noaccurate_seek -seek_timestamp 1 -ss %lld", (long long)seek_s);
    if (keeps_to_copy)
        film_add_copy_clock(run);
    film_add_input(run, &track->contents, track->file);

    ffmpeg_add(run, "-map 0:%zu -map_metadata -1 -map_chapters -1", stream->index);
    add_filters(run, track, seek_s > 0);
    ffmpeg_add(run, "-c:a pcm_f32le -fflags +bitexact -flush_packets 0 -f wav pipe:1");
    if (keeps_to_copy)
        add_other_streams(run, track);
}
