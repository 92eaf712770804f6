/* PortAudio, on ALSA devices that a settings file in HOME makes up. */
#include <unistd.h>

#include "live/studio.h"
#include "support/heads.h"

static void give_alsa(const char *devices) {
    char *here = getcwd(NULL, 0);
    save(".asoundrc", blob_text(devices));
    setenv("HOME", here, 1);
    setenv("JACK_DEFAULT_SERVER", "pinna-none", 1);
    free(here);
}

TEST(a_file_device_gets_the_render) {
    give_alsa("pcm.capture { type file; slave.pcm { type null }; file \"heard.raw\"; format raw }");
    const char *path = save_object(adm_block_at(0, 1, adm_polar(60, 0)), noise(4800, 0.2), 4800);
    stereo wanted = render(path, formatted("%s block=128", toy_options()));
    assert_mentions(shell("pinna play --list-devices").out, "capture");
    outcome end =
        shell("pinna play %s --device capt --hrtf toy.sofa --hrtf-eq none --room off", path);
    assert_int_equal(end.status, 0);
    blob raw = load_file("heard.raw");
    const float *heard = (const float *)raw.data;
    double energies[2] = {0};
    for (size_t i = 0; i < raw.size / sizeof(float); i++)
        energies[i % 2] += heard[i] * heard[i];
    for (size_t ear = 0; ear < 2; ear++)
        assert_near(db_of_power(energies[ear] / energy(wanted.ears[ear], wanted.frames)), 0, 0.05);
}

TEST(a_missing_device_gets_one_clear_line) {
    give_alsa("");
    const char *path = save_wave("mono.wav", noise(100, 0.1), 1, 100, RATE);
    outcome end = shell("pinna play %s --device nonesuch", path);
    assert_int_equal(end.status, 1);
    assert_mentions(end.err, "there is no audio device \"nonesuch\"");
    assert_ptr_equal(strchr(end.err, '\n'), end.err + strlen(end.err) - 1);
}

RUN_TESTS(CASE(a_file_device_gets_the_render), CASE(a_missing_device_gets_one_clear_line))
