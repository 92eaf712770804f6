/* A wrong argument to a public function is an error, never a crash. */
#include "base/sized_struct.h"
#include "support/heads.h"
#include "support/people.h"
#include "support/product.h"

static pinna_error error;
static pinna_report *report;

static void check_refused(pinna_status status, const char *argument) {
    assert_int_equal(status, PINNA_ERROR_ARGUMENT);
    assert_mentions(error.message, formatted("\"%s\" is NULL", argument));
    error = (pinna_error){""};
}

/* The call must also leave no report behind. */
#define assert_refused(call, argument)                                                             \
    do {                                                                                           \
        report = (pinna_report *)&error;                                                           \
        check_refused(call, argument);                                                             \
        assert_null(report);                                                                       \
    } while (0)

TEST(a_job_names_its_null_argument) {
    pinna_scene *input = open_scene(save_wave("a.wav", zeros(9), 1, 9, RATE), "");
    const char *const half[] = {"a.wav", NULL};
    assert_refused(pinna_render(NULL, "out.wav", NULL, &report, &error), "input");
    assert_refused(pinna_render(input, NULL, NULL, &report, &error), "path");
    assert_refused(pinna_describe(NULL, NULL, &report, &error), "path");
    assert_refused(pinna_compare(NULL, 1, NULL, &report, &error), "paths[0]");
    assert_refused(pinna_compare(half, 1, NULL, &report, &error), "paths[1]");
    assert_refused(pinna_fit(half, 1, NULL, &report, &error), "paths[1]");
    assert_refused(pinna_probe_make(NULL, NULL, &report, &error), "path");
    assert_refused(pinna_probe_analyse(NULL, NULL, &report, &error), "path");
    assert_refused(pinna_hrtf_evaluate(NULL, 1, NULL, &report, &error), "paths[0]");
    assert_refused(pinna_hrtf_train(NULL, "m", NULL, &report, &error), "table_path");
    assert_refused(pinna_hrtf_train("t.csv", NULL, NULL, &report, &error), "output_path");
    assert_refused(pinna_hrtf_fit(half, 2, "o.sofa", NULL, &report, &error), "paths[1]");
    assert_refused(pinna_hrtf_fit(NULL, 0, NULL, NULL, &report, &error), "output_path");
    assert_refused(pinna_hrtf_sweep(NULL, NULL, &report, &error), "output_path");
    assert_refused(pinna_hrtf_simulate(NULL, "o.sofa", NULL, &report, &error), "mesh_path");
    assert_refused(pinna_hrtf_measure(NULL, "o.sofa", NULL, &report, &error), "table_path");
    assert_refused(pinna_hrtf_measure("t.csv", NULL, NULL, &report, &error), "output_path");
    assert_refused(pinna_mtb_simulate(NULL, "o.wav", NULL, &report, &error), "input");
    assert_refused(pinna_mtb_simulate(input, NULL, NULL, &report, &error), "output_path");
    assert_refused(pinna_mtb_auralise(half, 1, "o.wav", NULL, &report, &error), "paths[1]");
    assert_refused(pinna_mtb_auralise(NULL, 0, NULL, NULL, &report, &error), "output_path");
    check_refused(pinna_write_demo(NULL, &error), "path");
    assert_int_equal(pinna_render(NULL, NULL, NULL, NULL, NULL), PINNA_ERROR_ARGUMENT);
}

TEST(a_count_out_of_range_is_refused) {
    const char *const pair[] = {"a.wav", "a.wav"};
    static const size_t counts[] = {0, SIZE_MAX, SIZE_MAX / 2 + 1};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        assert_int_equal(pinna_compare(pair, counts[i], NULL, NULL, NULL), PINNA_ERROR_ARGUMENT);
        assert_int_equal(pinna_fit(pair, counts[i], NULL, NULL, NULL), PINNA_ERROR_ARGUMENT);
        assert_int_equal(pinna_mtb_auralise(pair, counts[i], "o.wav", NULL, NULL, NULL),
                         PINNA_ERROR_ARGUMENT);
    }
}

TEST(settings_and_reports_take_a_null) {
    pinna_settings *settings = settings_of("");
    check_refused(pinna_settings_set(NULL, "blend", "1", &error), "settings");
    check_refused(pinna_settings_set(settings, NULL, "1", &error), "name");
    check_refused(pinna_settings_set(settings, "blend", NULL, &error), "value");
    check_refused(pinna_settings_load(NULL, "s.conf", &error), "settings");
    check_refused(pinna_settings_load(settings, NULL, &error), "path");
    pinna_settings_set_callbacks(NULL, NULL, NULL, NULL);

    assert_int_equal(pinna_describe("a.wav", NULL, &report, NULL), PINNA_OK);
    check_refused(pinna_report_save(NULL, PINNA_REPORT_JSON, "r.json", &error), "report");
    check_refused(pinna_report_save(report, PINNA_REPORT_JSON, NULL, &error), "path");
    assert_int_equal(pinna_report_save(report, (pinna_report_format)-1, "r", NULL),
                     PINNA_ERROR_ARGUMENT);
    assert_null(pinna_report_text(NULL, PINNA_REPORT_TEXT));
    assert_true(isnan(pinna_report_number(NULL, "frames")));
    assert_true(isnan(pinna_report_number(report, NULL)));
    pinna_report_destroy(report);
}

TEST(a_scene_takes_a_null) {
    pinna_scene *opened = (pinna_scene *)&error;
    check_refused(pinna_scene_open(NULL, NULL, &opened, &error), "path");
    assert_null(opened);
    check_refused(pinna_scene_open("a.wav", NULL, NULL, &error), "out");
    assert_int_equal(pinna_scene_sample_rate_hz(NULL), 0);
    assert_int_equal(pinna_scene_frames(NULL), 0);
    assert_null(pinna_scene_track(NULL, 0));
}

TEST(an_engine_takes_a_null) {
    pinna_source source = PINNA_SOURCE_INIT;
    pinna_engine *engine = NULL;
    check_refused(pinna_engine_create(RATE, 1, NULL, NULL, &error), "out");
    assert_int_equal(pinna_engine_create(RATE, 1, settings_of(toy_options()), &engine, NULL),
                     PINNA_OK);
    assert_int_equal(pinna_engine_set_source(NULL, 0, &source, 0), PINNA_ERROR_ARGUMENT);
    assert_int_equal(pinna_engine_set_source(engine, 0, NULL, 0), PINNA_ERROR_ARGUMENT);
    assert_int_equal(pinna_engine_set_head(NULL, 0, 0, 0, 0), PINNA_ERROR_ARGUMENT);
    assert_int_equal(pinna_engine_set_head_quaternion(NULL, 1, 0, 0, 0, 0), PINNA_ERROR_ARGUMENT);
    assert_int_equal(pinna_engine_set_blend(NULL, 1, 0), PINNA_ERROR_ARGUMENT);
    assert_int_equal(pinna_engine_latency_frames(NULL), 0);
    source.struct_size = 0;
    assert_int_equal(pinna_engine_set_source(engine, 0, &source, 0), PINNA_ERROR_ARGUMENT);

    float *ears[] = {noise(999, 1), noise(999, 1), noise(999, 1), noise(999, 1)};
    pinna_engine_process(NULL, NULL, ears[0], NULL, 999);
    pinna_engine_process(engine, NULL, NULL, ears[1], 999);
    pinna_engine_process(engine, NULL, ears[2], ears[3], 999);
    for (size_t i = 0; i < COUNT_OF(ears); i++)
        assert_near(energy(ears[i], 999), 0, 0);
    pinna_engine_destroy(engine);
}

TEST(an_old_program_s_struct_leaves_later_fields_at_their_defaults) {
    struct {
        pinna_source first_release;
        float later_field;
    } grown = {PINNA_SOURCE_INIT, 7};
    pinna_source old = PINNA_SOURCE_INIT;
    old.gain = 0.5F;
    assert_true(sized_struct_read(&grown, sizeof grown, &old, sizeof old));
    assert_near(grown.first_release.gain, 0.5, 0);
    assert_near(grown.later_field, 7, 0);

    /* And a later program's struct is read as far as this release knows it. */
    grown.first_release.struct_size = sizeof grown;
    grown.first_release.gain = 0.25F;
    assert_true(sized_struct_read(&old, sizeof old, &grown, sizeof old));
    assert_near(old.gain, 0.25, 0);
}

static double itd_us_at(pinna_source source) {
    enum { FRAMES = 1024 };
    float *click = zeros(FRAMES);
    float *left = zeros(FRAMES);
    float *right = zeros(FRAMES);
    click[0] = 1;
    pinna_engine *engine = NULL;
    assert_int_equal(
        pinna_engine_create(RATE, 1, settings_of("hrtf=sphere room=off"), &engine, NULL), PINNA_OK);
    assert_int_equal(pinna_engine_set_source(engine, 0, &source, 0), PINNA_OK);
    pinna_engine_process(engine, (const float *[]){click}, left, right, FRAMES);
    pinna_engine_destroy(engine);
    return itd_us_of(left, right, FRAMES, RATE);
}

TEST(a_point_outside_the_cube_keeps_its_direction) {
    pinna_source far = PINNA_SOURCE_INIT;
    far.cartesian = true;
    memcpy(far.position, (float[]){-10, 2, 0}, sizeof far.position);
    pinna_source by_angle = PINNA_SOURCE_INIT;
    by_angle.position[0] = atan2f(10, 2) / RADIANS_PER_DEGREE;
    assert_near(itd_us_at(far), itd_us_at(by_angle), 5);
}

RUN_TESTS(CASE(a_job_names_its_null_argument), CASE(a_count_out_of_range_is_refused),
          CASE(settings_and_reports_take_a_null), CASE(a_scene_takes_a_null),
          CASE(an_engine_takes_a_null),
          CASE(an_old_program_s_struct_leaves_later_fields_at_their_defaults),
          CASE(a_point_outside_the_cube_keeps_its_direction))
