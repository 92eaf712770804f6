#include "support/product.h"

#include <sndfile.h>

#ifdef PINNA_PROGRAM
#include <sys/wait.h>
#endif

#include "settings/dialect.h"

static const char *warned = "";
static pinna_settings *settings;
static pinna_scene *opened_scene;
static pinna_report *last_report;

const char *warnings(void) {
    return warned;
}

static void keep_warning(void *user, const char *message) {
    (void)user;
    warned = formatted("%s%s\n", warned, message);
}

pinna_settings *settings_of(const char *options) {
    pinna_settings_destroy(settings);
    settings = pinna_settings_create();
    settings_set_dialect(settings, &OPTIONS_DIALECT); /* as a user of the command reads them */
    warned = "";
    pinna_settings_set_callbacks(settings, keep_warning, NULL, NULL);
    char *rest = arena_copy_text(&test_pool, options);
    for (char *option; (option = strtok_r(rest, " ", &rest));) {
        char *value = strchr(option, '=');
        pinna_error error;
        assert_non_null(value);
        *value = '\0';
        if (pinna_settings_set(settings, option, value + 1, &error) != PINNA_OK)
            fail_msg("%s", error.message);
    }
    return settings;
}

pinna_scene *open_scene(const char *path, const char *options) {
    pinna_error error;
    pinna_scene_close(opened_scene);
    if (pinna_scene_open(path, settings_of(options), &opened_scene, &error) != PINNA_OK)
        fail_msg("%s", error.message);
    return opened_scene;
}

const waypoint *first_waypoint(const pinna_scene *opened, size_t track) {
    for (size_t i = 0; i < opened->model.source_count; i++)
        if (opened->model.sources[i].feeds[0].track == track)
            return opened->model.sources[i].line.waypoints;
    fail_msg("track %zu is not played", track + 1);
    abort();
}

const char *refusal(const char *path, const char *options) {
    pinna_error error;
    pinna_scene_close(opened_scene);
    pinna_status status = pinna_scene_open(path, settings_of(options), &opened_scene, &error);
    save("kept.wav", blob_text("earlier work"));
    if (status == PINNA_OK)
        status = pinna_render(opened_scene, "kept.wav", settings, NULL, &error);
    assert_int_equal(status, PINNA_ERROR_INPUT);
    assert_string_equal(load_file("kept.wav").data, "earlier work");
    return formatted("%s", error.message);
}

stereo read_stereo(const char *path) {
    SF_INFO info = {0};
    SNDFILE *file = sf_open(path, SFM_READ, &info);
    assert_non_null(file);
    assert_int_equal(info.channels, 2);
    stereo sound = {{zeros((size_t)info.frames), zeros((size_t)info.frames)},
                    (size_t)info.frames,
                    info.samplerate,
                    info.format};
    float *interleaved = zeros(2 * sound.frames);
    assert_int_equal(sf_readf_float(file, interleaved, info.frames), info.frames);
    sf_close(file);
    for (size_t i = 0; i < 2 * sound.frames; i++)
        sound.ears[i % 2][i / 2] = interleaved[i];
    return sound;
}

const char *save_stereo(const char *path, stereo sound) {
    float *interleaved = zeros(2 * sound.frames);
    for (size_t i = 0; i < 2 * sound.frames; i++)
        interleaved[i] = sound.ears[i % 2][i / 2];
    return save_wave(path, interleaved, 2, sound.frames, sound.rate_hz);
}

double stereo_difference_db(stereo got, stereo wanted) {
    double error = 0, whole = 0;
    assert_int_equal(got.frames, wanted.frames);
    for (size_t ear = 0; ear < 2; ear++) {
        whole += energy(wanted.ears[ear], wanted.frames);
        for (size_t i = 0; i < got.frames; i++)
            error += pow((double)got.ears[ear][i] - wanted.ears[ear][i], 2);
    }
    return db_of_power(error / whole);
}

stereo render(const char *path, const char *options) {
    pinna_error error;
    pinna_scene *input = open_scene(path, formatted("format=f32 %s", options));
    pinna_report_destroy(last_report);
    if (pinna_render(input, "out.wav", settings, &last_report, &error) != PINNA_OK)
        fail_msg("%s", error.message);
    return read_stereo("out.wav");
}

double rendered(const char *key) {
    return pinna_report_number(last_report, key);
}

#ifdef PINNA_PROGRAM

outcome shell(const char *format, ...) {
    char line[4096];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(line, sizeof line, format, arguments);
    va_end(arguments);
    setenv("PINNA", PINNA_PROGRAM, 1);
    save(".script", blob_text(formatted("pinna() { \"$PINNA\" \"$@\"; }\n%s\n", line)));
    int status = system("bash -o pipefail .script >.out 2>.err </dev/null");
    return (outcome){WEXITSTATUS(status), load_file(".out").data, load_file(".err").data};
}

#else

/* A port has no command. What the case has checked up to here still counts. */
outcome shell(const char *format, ...) {
    (void)format;
    skip();
    return (outcome){.status = -1, .out = "", .err = ""};
}

#endif
