/* .atmos twins of real masters, and sets that other tools wrote. PINNA_CORPUS names their folder;
 * without it this is skipped.
 *
 * A twin is written from the master's XML as text, as Dolby's converter is said to write it: an
 * event for each block, with a ramp of 0. So it does not lean on Pinna's reading of ADM. */
#include "support/atmos_sets.h"
#include "support/product.h"

static const char *in_corpus(const char *name) {
    return formatted("%s/%s", getenv("PINNA_CORPUS"), name);
}

/* The text from each `opening` up to the next `closing`, in turn. NULL after the last. */
static const char *next_part(const char **rest, const char *opening, const char *closing) {
    const char *start = strstr(*rest, opening);
    if (!start)
        return NULL;
    start += strlen(opening);
    *rest = strstr(start, closing);
    return formatted("%.*s", (int)(*rest - start), start);
}

static double number_after(const char *xml, const char *opening, double otherwise) {
    const char *at = strstr(xml, opening);
    return at ? strtod(at + strlen(opening), NULL) : otherwise;
}

static void add_events(text *events, const char *channel, int id, const char *mode) {
    double frame = -1;
    const char *rest = channel;
    const char *block = next_part(&rest, "<audioBlockFormat ", "</audioBlockFormat>");
    for (; block; block = next_part(&rest, "<audioBlockFormat ", "</audioBlockFormat>")) {
        /* Blocks of one sample may round to the same one. */
        frame = fmax(frame + 1, ceil(number_after(block, "rtime=\"00:00:", 0) * RATE - 5e-4));
        double gain = number_after(block, "<gain>", 1);
        text_add(events, "  - ID: %d\n    samplePos: %.0f\n    rampLength: 0\n    gain: %.6f\n", id,
                 frame, 20 * log10(gain));
        text_add(events, "    binauralRenderMode: %s\n", mode);
        if (id >= 10)
            text_add(events, "    pos: [%.10f, %.10f, %.10f]\n    size: %.10f\n    decorr: %.0f\n",
                     number_after(block, "\"X\">", 0), number_after(block, "\"Y\">", 0),
                     number_after(block, "\"Z\">", 0), number_after(block, "<width>", 0),
                     number_after(block, "<diffuse>", 0));
    }
}

/* These masters list their channels in the order of their tracks. */
static const char *save_twin(const char *xml, const pinna_scene *master, const float *samples) {
    static const char *const modes[] = {"undefined", "off", "near", "middle", "far"};
    text events = {0};
    const char *bed = "";
    int objects = 0;

    for (size_t track = 0; track < master->model.track_count; track++) {
        const char *channel = next_part(&xml, "<audioChannelFormat ", "</audioChannelFormat>");
        const char *rest = channel;
        const char *label = next_part(&rest, "<speakerLabel>RC_", "<");
        add_events(&events, channel, label ? (int)track : 10 + objects,
                   modes[master->model.tracks[track].binaural_mode]);
        if (label)
            bed = formatted("%s %s", bed, label);
        else
            objects++;
    }

    const char *path =
        save_atmos_set("twin", atmos_manifest("twin", bed, (size_t)objects), events.data, samples,
                       master->model.track_count, (size_t)master->model.frames);
    text_free(&events);
    return path;
}

static void renders_as_its_twin(const char *name) {
    const char *path = in_corpus(formatted("adm/%s.wav", name));
    const pinna_scene *master = open_scene(path, "");
    assert_int_equal(master->audio.format, PCM_S24);

    /* Most of their tracks are silent, and would prove nothing. */
    size_t count = master->model.track_count * (size_t)master->model.frames;
    float *samples = noise(count, 0.05);
    blob file = load_file(path);
    save("master.wav",
         blob_patched(file, (size_t)master->audio.data_offset, pcm(samples, count, 24, 1)));

    const char *xml =
        memmem(file.data, file.size, "<audioFormatExtended", strlen("<audioFormatExtended"));
    const char *twin = save_twin(xml, master, samples);
    stereo wanted = render("master.wav", "");
    assert_below(stereo_difference_db(render(twin, ""), wanted), -100);
    assert_string_equal(warnings(), "");
}

TEST(masters_render_as_their_twins_do) {
    const char *const names[] = {"dolby_0", "dolby_2",  "dolby_3",   "dolby_4",
                                 "dolby_6", "protools", "stereo_bed"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        renders_as_its_twin(names[i]);
}

/* These came without audio, and all but one without events. */
static const scene *completed(const char *name, size_t channels, const char *metadata_name) {
    save_atmos_set(name, load_file(in_corpus(formatted("damf/%s.atmos", name))).data,
                   "  - {ID: 10, pos: [0, 1, 0]}\n", NULL, channels, 100);
    if (metadata_name)
        save(formatted("%s.atmos.metadata", name), load_file(in_corpus(metadata_name)));
    return &open_scene(formatted("%s.atmos", name), "")->model;
}

TEST(manifests_that_other_tools_wrote) {
    const scene *model = completed("harletty", 16, "damf/harletty.atmos.metadata");
    assert_int_equal(model->source_count, 16);
    assert_int_equal(model->tracks[0].type, PINNA_TRACK_LFE);
    assert_near(model->sources[0].line.waypoints[0].gain, 1.122018, 1e-6); /* 1 dB */
    assert_true(model->sources[1].line.waypoints[0].gain == 1);
    assert_string_equal(model->layout_reason,
                        "a home .atmos set by harletty, decoded from EAC3-JOC");

    assert_string_equal(completed("truehdd", 16, NULL)->layout_reason,
                        "a home .atmos set by truehdd 0.6.1");

    model = completed("conversion_tool_style", 13, NULL);
    assert_string_equal(model->tracks[8].name, "Composite Bed Lts");
    assert_string_equal(model->tracks[10].name, "Dialog ID 10");
}

int main(void) {
    const struct CMUnitTest tests[] = {CASE(masters_render_as_their_twins_do),
                                       CASE(manifests_that_other_tools_wrote)};
    return getenv("PINNA_CORPUS") ? cmocka_run_group_tests(tests, check_begin, check_end)
                                  : EXIT_SKIPPED;
}
