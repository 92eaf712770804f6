/* The 5.1 render against the EBU's reference renderer. PINNA_CORPUS names the folder of its inputs
 * and outputs; without it this is skipped. */

#include "formats/audio/riff/riff.h"
#include "support/masters.h"

/* Some of these files last 1 ms, which is as long as Pinna's shortest fade. So they are slowed. */
enum { SLOWER = 1000, FADE_FRAMES = RATE / 1000 };

static const char *in_corpus(const char *folder, const char *name) {
    return formatted("%s/%s/%s.wav", getenv("PINNA_CORPUS"), folder, name);
}

typedef struct audio {
    float *interleaved;
    size_t channels;
    size_t frames;
} audio;

static audio read_audio(const char *path) {
    pinna_scene *input = open_scene(path, "layout=5.1");
    audio whole = {.channels = input->audio.channels, .frames = (size_t)input->audio.frames};
    whole.interleaved = zeros(whole.channels * whole.frames);

    const uint8_t *bytes = (const uint8_t *)load_file(path).data + input->audio.data_offset;
    assert_int_equal(input->audio.format, PCM_S24);
    for (size_t i = 0; i < whole.channels * whole.frames; i++, bytes += 3)
        whole.interleaved[i] =
            (float)(bytes[0] + 256 * bytes[1] + 65536 * (int8_t)bytes[2]) * 0x1p-23F;
    return whole;
}

static blob payload_of(const char *path, chunk where) {
    return blob_of(load_file(path).data + where.offset, (size_t)where.size);
}

/* Every time in it is under a second, and so is moved by dropping three zeros. */
static const char *save_slowed(const char *path) {
    audio fast = read_audio(path);
    const riff_map *chunks = open_scene(path, "")->audio.chunks;
    save("fast.xml", payload_of(path, chunks->axml));
    const char *xml = shell("sed -E 's/00:00:00\\.00([0-9])([0-9]*)/00:00:0\\1.\\20/g; "
                            "s/Length=\"0\\.00([0-9])/Length=\"\\1./g' fast.xml")
                          .out;

    float *slow = zeros(fast.frames * SLOWER);
    for (size_t i = 0; i < fast.frames * SLOWER; i++)
        slow[i] = fast.interleaved[i / SLOWER];
    return save("slow.wav",
                riff_file(JOIN(format_chunk(1, RATE, 32, 3),
                               riff_chunk("data", pcm(slow, fast.frames * SLOWER, 32, 3)),
                               riff_chunk("axml", blob_text(xml)),
                               riff_chunk("chna", payload_of(path, chunks->chna)))));
}

/* Frame i of the reference is compared with frame `first + i * step`, outside `from` to `to`. */
static double worst_error(const char *name, float *const *got, size_t first, size_t step,
                          size_t from, size_t to) {
    audio wanted = read_audio(in_corpus("adm-as-5.1", name));
    double worst = 0;
    for (size_t i = 0; i < wanted.frames; i++)
        for (size_t channel = 0; channel < 6 && (i < from || i >= to); channel++)
            worst = fmax(worst, fabs((double)got[channel][first + i * step] -
                                     wanted.interleaved[6 * i + channel]));
    print_message("%s: %.1f dBFS\n", name, 20 * log10(worst + 1e-10));
    return worst;
}

static double error_of(const char *name, size_t skipped_from, size_t skipped_to) {
    return worst_error(name, render_surround(in_corpus("adm", name), ""), 0, 1, skipped_from,
                       skipped_to);
}

TEST(objects_and_beds_are_rendered_as_the_reference_renders_them) {
    assert_below(error_of("ebu_channel_routing", 0, 0), 1e-6);
    assert_below(error_of("ebu_silent_before_after", 0, 0), 1e-6);

    /* An object jumps half way through, and Pinna fades. */
    assert_below(error_of("ebu_test_bwf", 6000, 6000 + FADE_FRAMES), 1e-6);
}

TEST(blocks_are_timed_as_the_reference_times_them) {
    const char *const names[] = {"ebu_interpolation_length", "ebu_object_delay", "ebu_zero_size"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        float *const *got = render_surround(save_slowed(in_corpus("adm", names[i])), "");

        /* By the end of the fade, a ramp of 12 frames has gone 0.4% of its way further. */
        assert_below(worst_error(names[i], got, FADE_FRAMES, SLOWER, 0, 0), 0.2 * 0.0041);
    }
}

TEST(ambisonics_is_decoded_as_the_reference_decodes_it) {
    assert_below(error_of("ebu_hoa_routing", 0, 0), 1e-4);
}

/* The decorrelators differ, so only the levels can agree. */
TEST(a_diffuse_object_has_the_reference_s_levels) {
    audio wanted = read_audio(in_corpus("adm-as-5.1", "ebu_diffuse"));
    float *const *got = render_surround(in_corpus("adm", "ebu_diffuse"), "");
    for (size_t channel = 0; channel < 6; channel++) {
        double wanted_energy = 0;
        for (size_t i = 0; i < wanted.frames; i++)
            wanted_energy += pow(wanted.interleaved[6 * i + channel], 2);
        double error_db =
            db_of_power(energy(got[channel], wanted.frames)) - db_of_power(wanted_energy);
        print_message("diffuse, channel %zu: %.2f dB\n", channel + 1, error_db);
        assert_near(error_db, 0, 0.5);
    }
}

TEST(dolby_s_samples_are_too_loud_and_otherwise_sound) {
    check_master(in_corpus("adm", "dolby_3"), "");
    assert_string_equal(found_rules(), "error loudness");
    assert_int_equal(figure("warning_count"), 0);

    check_master(in_corpus("adm", "dolby_0"), "");
    assert_mentions(found_message("binaural-mode"), "tracks 1-2");
}

int main(void) {
    if (!getenv("PINNA_CORPUS"))
        return EXIT_SKIPPED;

    const struct CMUnitTest tests[] = {
        CASE(objects_and_beds_are_rendered_as_the_reference_renders_them),
        CASE(blocks_are_timed_as_the_reference_times_them),
        CASE(ambisonics_is_decoded_as_the_reference_decodes_it),
        CASE(a_diffuse_object_has_the_reference_s_levels),
        CASE(dolby_s_samples_are_too_loud_and_otherwise_sound)};
    return cmocka_run_group_tests(tests, check_begin, check_end);
}
