#include "support/masters.h"

#include <jansson.h>

#include "tools/check/surround/surround.h"

const char *save_tracks(const char *path, const char *body, float *const *tracks, size_t count,
                        size_t frames, size_t bits) {
    float *interleaved = zeros(count * frames);
    for (size_t track = 0; track < count; track++)
        for (size_t i = 0; tracks[track] && i < frames; i++)
            interleaved[i * count + track] = tracks[track][i];

    int tag = bits == 32 ? 3 : 1;
    blob chunks = JOIN(format_chunk(count, RATE, bits, tag),
                       riff_chunk("data", pcm(interleaved, count * frames, bits, tag)));
    if (body)
        chunks = JOIN(chunks, riff_chunk("axml", blob_text(adm_xml(body))),
                      chna_chunk(adm_object_rows((int)count)));
    return save(path, riff_file(chunks));
}

const char *still_objects(int count) {
    const char *body = "";
    for (int n = 1; n <= count; n++) {
        const char *block = formatted("<audioBlockFormat>%s</audioBlockFormat>",
                                      adm_cube(sin(n - 1), cos(n - 1), 0));
        body = formatted("%s%s", body, adm_object(n, "", "", block));
    }
    return body;
}

static pinna_status check_first(const char *const *paths, size_t pairs,
                                const pinna_settings *settings, pinna_report **report,
                                pinna_error *error) {
    (void)pairs;
    return pinna_check(paths[0], settings, report, error);
}

static json_t *figures;

void check_master(const char *path, const char *options) {
    assert_string_equal(measure(check_first, path, options), "");
    json_decref(figures);
    figures = json_loads(report_form(PINNA_REPORT_JSON), 0, NULL);
}

/* NULL past the last finding. */
static const char *word_of(size_t finding, const char *key) {
    return json_string_value(
        json_object_get(json_array_get(json_object_get(figures, "findings"), finding), key));
}

const char *found_rules(void) {
    const char *rules = "";
    for (size_t i = 0; word_of(i, "rule"); i++)
        if (strcmp(word_of(i, "rule"), "binaural-mode") != 0)
            rules = formatted("%s%s%s %s", rules, rules[0] ? ", " : "", word_of(i, "severity"),
                              word_of(i, "rule"));
    return rules;
}

static size_t index_of(const char *rule) {
    for (size_t i = 0; word_of(i, "rule"); i++)
        if (strcmp(word_of(i, "rule"), rule) == 0)
            return i;
    fail_msg("no finding of %s among: %s", rule, found_rules());
    abort();
}

const char *found_message(const char *rule) {
    return formatted("%s", word_of(index_of(rule), "message"));
}

double found_figure(const char *rule, const char *path) {
    return figure(formatted("findings/%zu/%s", index_of(rule), path));
}

float *const *render_surround(const char *path, const char *options) {
    pinna_scene *input = open_scene(path, options);
    const scene *model = &input->model;
    const kernels *cpu = kernels_find("auto");
    size_t frames = (size_t)model->frames;
    size_t stride = round_up_to(frames, KERNEL_WIDEST);
    float *tracks = zeros(model->track_count * stride);
    void *scratch = arena_alloc(&test_pool, AUDIO_INPUT_SCRATCH_BYTES, 1);
    assert_int_equal(audio_input_read(&input->audio, cpu, 0, frames, tracks, stride, NULL, scratch),
                     frames);

    float **channels = ARENA_NEW(&test_pool, float *, SURROUND_CHANNELS);
    for (size_t i = 0; i < SURROUND_CHANNELS; i++)
        channels[i] = zeros(frames);

    surround_renderer *renderer = surround_create(&test_pool, cpu, model);
    const float **inputs = ARENA_NEW(&test_pool, const float *, model->source_count);
    for (size_t first = 0; first < frames; first += SURROUND_MOST_FRAMES) {
        size_t count = MIN(frames - first, SURROUND_MOST_FRAMES);
        for (size_t i = 0; i < model->source_count; i++)
            inputs[i] = tracks + model->sources[i].feeds[0].track * stride + first;

        const float *const *piece = surround_render(renderer, inputs, (int64_t)first, count);
        for (size_t i = 0; i < SURROUND_CHANNELS; i++)
            memcpy(channels[i] + first, piece[i], count * sizeof(float));
    }
    return channels;
}
