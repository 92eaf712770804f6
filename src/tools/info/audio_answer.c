#include "tools/info/audio_answer.h"

#include "base/numeric.h"
#include "tools/info/summary.h"

enum { NOTE_BYTES = 128, TRACK_TYPES = PINNA_TRACK_MICROPHONE + 1 };

typedef struct track_counts {
    size_t of_type[TRACK_TYPES];
    size_t moving;
} track_counts;

bool audio_answer_moves(const timeline *line) {
    for (size_t i = 1; i < line->count; i++) {
        const float *start = line->waypoints[0].place.position;
        const float *here = line->waypoints[i].place.position;
        if (here[0] != start[0] || here[1] != start[1] || here[2] != start[2])
            return true;
    }
    return false;
}

static bool track_moves(const scene *model, size_t track) {
    for (size_t i = 0; i < model->source_count; i++)
        if (model->sources[i].feeds[0].track == track)
            return audio_answer_moves(&model->sources[i].line);
    return false;
}

static track_counts count_tracks(const scene *model) {
    track_counts counts = {0};
    for (size_t i = 0; i < model->track_count; i++) {
        pinna_track_type type = model->tracks[i].type;
        counts.of_type[type]++;
        if (type == PINNA_TRACK_OBJECT && track_moves(model, i))
            counts.moving++;
    }

    /* A mixer counts the LFE as a channel of the bed. */
    counts.of_type[PINNA_TRACK_BED] += counts.of_type[PINNA_TRACK_LFE];
    counts.of_type[PINNA_TRACK_LFE] = 0;
    return counts;
}

/* Such as "10 bed channels and 3 objects". */
static void add_contents(const track_counts *counts, text *out) {
    static const struct {
        pinna_track_type type;
        const char *name;
    } kinds[] = {{PINNA_TRACK_BED, "bed channel"},
                 {PINNA_TRACK_OBJECT, "object"},
                 {PINNA_TRACK_AMBISONIC, "Ambisonic channel"},
                 {PINNA_TRACK_BINAURAL, "binaural channel"},
                 {PINNA_TRACK_MATRIX, "matrix channel"},
                 {PINNA_TRACK_MICROPHONE, "microphone"},
                 {PINNA_TRACK_UNUSED, "unused track"}};

    size_t left = 0;
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (counts->of_type[kinds[i].type] > 0)
            left++;

    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        size_t count = counts->of_type[kinds[i].type];
        if (count == 0)
            continue;

        left--;
        text_add(out, "%zu %s%s", count, kinds[i].name, plural_of(count));
        if (left > 0)
            text_add(out, "%s", left > 1 ? ", " : " and ");
    }
}

/* Empty if it is not known. */
static text length_of(const pinna_scene *input) {
    text length = {0};
    int64_t frames = audio_input_likely_frames(&input->audio);
    if (frames >= 0)
        text_add_duration(&length, (double)frames / input->model.rate_hz);
    return length;
}

static void add_sentence(const scene *model, const track_counts *counts, const char *length,
                         bool is_silent, text *out) {
    if (is_silent)
        text_add(out, "Wholly silent: ");
    text_add(out, "%s", is_silent ? "a" : "A");

    if (model->programme) {
        text_add(out, " master of ");
        add_contents(counts, out);
    } else {
        text_add(out, " recording of %zu channel%s, ", model->track_count,
                 plural_of(model->track_count));
        if (model->layout)
            text_add(out, "taken as %s", model->layout);
        else
            text_add(out, "in no known layout");
    }

    if (length)
        text_add(out, ", %s%s long", model->frames < 0 ? "about " : "", length);
}

static void add_headlines(const pinna_scene *input, const track_counts *counts, const char *length,
                          pinna_report *draft) {
    const scene *model = &input->model;
    page_headline(draft, (headline){.label = "Length", .words = length ? length : "not stated"});
    page_headline(
        draft,
        (headline){.label = "Tracks", .value = (double)model->track_count, .note = model->layout});

    char note[NOTE_BYTES];
    size_t objects = counts->of_type[PINNA_TRACK_OBJECT];
    text_format(note, sizeof note, "%zu moving", counts->moving);
    if (objects > 0)
        page_headline(draft,
                      (headline){.label = "Objects", .value = (double)objects, .note = note});

    char rate[NOTE_BYTES];
    text_format(rate, sizeof rate, "%g", model->rate_hz / 1000.0);
    page_headline(draft, (headline){.label = "Sample rate",
                                    .words = rate,
                                    .unit = "kHz",
                                    .note = input->audio.encoding});
}

void audio_answer_add(const pinna_scene *input, const sound_search *sound, pinna_report *draft,
                      const diag *log) {
    const scene *model = &input->model;
    bool is_silent = sound->verdict == SOUND_NONE;
    track_counts counts = count_tracks(model);
    text length = length_of(input);
    text sentence = {0};
    add_sentence(model, &counts, length.data, is_silent, &sentence);

    if (length.failed || sentence.failed) {
        draft->failed = true;
    } else {
        summary_give_verdict(draft, log, input->name, is_silent ? TONE_BAD : TONE_NEUTRAL,
                             sentence.data);
        add_headlines(input, &counts, length.data, draft);
    }
    text_free(&sentence);
    text_free(&length);
}
