#include "formats/audio/film/track_choice.h"

#include <string.h>

#include "base/number.h"
#include "base/numeric.h"
#include "formats/audio/film/codecs.h"

/* A language's code of two letters, its one or two codes of three (ISO 639), and its name. A film
 * may have any of the codes, and a user may give any of the four. */
static const char *const LANGUAGES[][4] = {
    {"ar", "ara", "ara", "Arabic"},     {"bg", "bul", "bul", "Bulgarian"},
    {"ca", "cat", "cat", "Catalan"},    {"cs", "cze", "ces", "Czech"},
    {"da", "dan", "dan", "Danish"},     {"de", "ger", "deu", "German"},
    {"el", "gre", "ell", "Greek"},      {"en", "eng", "eng", "English"},
    {"es", "spa", "spa", "Spanish"},    {"fa", "per", "fas", "Persian"},
    {"fi", "fin", "fin", "Finnish"},    {"fr", "fre", "fra", "French"},
    {"he", "heb", "heb", "Hebrew"},     {"hi", "hin", "hin", "Hindi"},
    {"hr", "hrv", "hrv", "Croatian"},   {"hu", "hun", "hun", "Hungarian"},
    {"id", "ind", "ind", "Indonesian"}, {"is", "ice", "isl", "Icelandic"},
    {"it", "ita", "ita", "Italian"},    {"ja", "jpn", "jpn", "Japanese"},
    {"ko", "kor", "kor", "Korean"},     {"nl", "dut", "nld", "Dutch"},
    {"no", "nor", "nob", "Norwegian"},  {"pl", "pol", "pol", "Polish"},
    {"pt", "por", "por", "Portuguese"}, {"ro", "rum", "ron", "Romanian"},
    {"ru", "rus", "rus", "Russian"},    {"sk", "slo", "slk", "Slovak"},
    {"sv", "swe", "swe", "Swedish"},    {"ta", "tam", "tam", "Tamil"},
    {"te", "tel", "tel", "Telugu"},     {"th", "tha", "tha", "Thai"},
    {"tr", "tur", "tur", "Turkish"},    {"uk", "ukr", "ukr", "Ukrainian"},
    {"vi", "vie", "vie", "Vietnamese"}, {"zh", "chi", "zho", "Chinese"},
};

/* One spelling for each language. That of one which is not in the table is its own. */
static const char *usual_spelling(const char *language) {
    for (size_t row = 0; row < COUNT_OF(LANGUAGES); row++)
        for (size_t i = 0; i < COUNT_OF(LANGUAGES[row]); i++)
            if (text_same(language, LANGUAGES[row][i]))
                return LANGUAGES[row][0];
    return language;
}

static bool is_same_language(const char *a, const char *b) {
    return text_same(usual_spelling(a), usual_spelling(b));
}

static bool is_earlier_render(const film_stream *stream) {
    return strcmp(stream->title, FILM_RENDER_TITLE) == 0;
}

/* Of two that are equal in all this, the earlier stays. */
static bool is_better(const film_stream *stream, const film_stream *best) {
    if (is_earlier_render(stream) != is_earlier_render(best))
        return is_earlier_render(best);
    if (stream->has_decoder != best->has_decoder)
        return stream->has_decoder;
    if (stream->channels != best->channels)
        return stream->channels > best->channels;
    return stream->is_default && !best->is_default;
}

static bool is_wanted(const film_stream *stream, const char *wanted) {
    if (stream->kind != STREAM_AUDIO)
        return false;

    double number = 0;
    if (number_parse(wanted, &number))
        return (double)stream->track == number;
    return !wanted[0] || is_same_language(stream->language, wanted);
}

static void refuse_choice(const film_contents *contents, const char *wanted, diag *log) {
    text list = {0};
    for (size_t i = 0; i < contents->stream_count; i++) {
        const film_stream *stream = &contents->streams[i];
        if (stream->kind == STREAM_AUDIO)
            text_add(&list, "%s%zu (%s%s%.8s)", stream->track > 1 ? ", " : "", stream->track,
                     codec_name_of(stream), stream->language[0] ? ", " : "", stream->language);
    }

    diag_fail(log, PINNA_ERROR_INPUT, "{track %.40s} is none of its audio tracks, which are: %s",
              wanted, list.failed ? "..." : list.data);
    text_free(&list);
}

/* The user has not chosen, and may be expecting more than the chosen track holds. */
static void warn_of_others(const film_contents *contents, const film_stream *chosen, diag *log) {
    size_t like_mono_tracks = 0;
    for (size_t i = 0; i < contents->stream_count; i++) {
        const film_stream *other = &contents->streams[i];
        if (other->kind != STREAM_AUDIO)
            continue;

        if (!other->has_decoder)
            diag_warn(log, "audio track %zu is %s, which ffmpeg cannot decode; track %zu is used",
                      other->track, codec_name_of(other), chosen->track);
        if (other->is_unseen && other != chosen)
            diag_warn(log, "audio track %zu has no sound near the start; track %zu is used",
                      other->track, chosen->track);
        if (other->channels == 1 && is_same_language(other->language, chosen->language))
            like_mono_tracks++;
    }

    /* Broadcast and editing formats often keep each channel of a mix in a track of its own. */
    if (chosen->channels == 1 && like_mono_tracks > 1)
        diag_warn(
            log,
            "it has %zu mono tracks, and only track %zu is rendered; if they are the channels "
            "of one mix, join them first",
            like_mono_tracks, chosen->track);
}

const film_stream *film_choose_track(const film_contents *contents, const char *wanted, diag *log) {
    if (contents->track_count == 0) {
        bool may_be_iab = film_is_in_format(contents, "mxf");
        diag_fail(log, PINNA_ERROR_INPUT, "it has no audio track%s",
                  may_be_iab ? " that ffmpeg reads; export an Atmos (IAB) track as ADM-BWF" : "");
        return NULL;
    }

    const film_stream *best = NULL;
    for (size_t i = 0; i < contents->stream_count; i++) {
        const film_stream *stream = &contents->streams[i];
        if (is_wanted(stream, wanted) && (!best || is_better(stream, best)))
            best = stream;
    }

    if (!best) {
        refuse_choice(contents, wanted, log);
        return NULL;
    }
    if (!best->has_decoder) {
        diag_fail(log, PINNA_ERROR_INPUT,
                  "audio track %zu is %s, which ffmpeg cannot decode; use the master that it was "
                  "made from, or decode it to WAV with another program",
                  best->track, codec_name_of(best));
        return NULL;
    }

    if (!wanted[0])
        warn_of_others(contents, best, log);
    return best;
}
