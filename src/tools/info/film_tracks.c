#include "tools/info/film_tracks.h"

#include "formats/audio/film/codecs.h"
#include "report/page.h"

/* A track as it is listed. Of the chosen one, its first packets have told more than its header. */
static film_stream listed_stream(const film_track *film, size_t index) {
    film_stream stream = film->contents.streams[index];
    if (stream.track == film->stream->track) {
        stream.channels = film->preview.channels;
        stream.layout = film->preview.layout;
    }
    return stream;
}

static const char *remark_on(const film_track *film, const film_stream *stream) {
    if (stream->track == film->stream->track)
        return film->preview.has_objects ? "chosen; Atmos" : "chosen";
    return stream->has_decoder ? "" : "no decoder";
}

static void add_row(table *rows, const film_track *film, const film_stream *stream) {
    table_number(rows, (double)stream->track, 0);
    table_word(rows, codec_name_of(stream));
    table_number(rows, (double)stream->channels, 0);
    table_word(rows, stream->layout);
    table_word(rows, stream->language);
    table_word(rows, stream->title);
    table_word(rows, remark_on(film, stream));
}

static json_t *as_json(const film_stream *stream, pinna_report *draft) {
    json_t *entry = json_object();
    report_set(draft, entry, "track", json_integer((json_int_t)stream->track));
    report_set(draft, entry, "codec", report_string(codec_name_of(stream)));
    report_set(draft, entry, "channels", json_integer((json_int_t)stream->channels));
    report_set(draft, entry, "sample_rate", json_integer(stream->rate_hz));
    report_set(draft, entry, "layout", report_string_or_null(stream->layout));
    report_set(draft, entry, "language", report_string_or_null(stream->language));
    report_set(draft, entry, "title", report_string_or_null(stream->title));
    report_set(draft, entry, "decodable", json_boolean(stream->has_decoder));
    return entry;
}

void describe_film_tracks(const film_track *film, pinna_report *draft) {
    table rows = table_begin("Audio track|Codec|Channels|Layout|Language|Title|Note");
    json_t *entries = json_array();
    for (size_t i = 0; i < film->contents.stream_count; i++) {
        film_stream stream = listed_stream(film, i);
        if (stream.kind != STREAM_AUDIO)
            continue;

        add_row(&rows, film, &stream);
        report_append(draft, entries, as_json(&stream, draft));
    }

    json_t *figures = draft->figures;
    report_set(draft, figures, "audio_tracks", entries);
    report_set(draft, figures, "audio_track", json_integer((json_int_t)film->stream->track));

    page_table(draft, PAGE_BOTH, &rows);
}
