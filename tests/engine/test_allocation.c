/* The linker sends the library's own calls of malloc and its kin here. */
#include <jansson.h>
#include <unistd.h>

#include "support/heads.h"
#include "support/product.h"

static long calls, doomed_call = -1, outstanding, frees;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker's names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *memory, size_t size);
void __real_free(void *memory);

static bool grant(bool is_new) {
    bool granted = calls++ != doomed_call;
    outstanding += granted && is_new;
    return granted;
}

void *__wrap_malloc(size_t size) {
    return grant(true) ? __real_malloc(size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return grant(true) ? __real_calloc(count, size) : NULL;
}

void *__wrap_realloc(void *memory, size_t size) {
    return grant(!memory) ? __real_realloc(memory, size) : NULL;
}

void __wrap_free(void *memory) {
    outstanding -= memory != NULL;
    frees++;
    __real_free(memory);
}
/* With no huge pages nothing is packed, so that each allocation can be refused. */
int __wrap_madvise(void *start, size_t bytes, int advice) {
    (void)start, (void)bytes, (void)advice;
    return -1;
}
/* NOLINTEND(bugprone-reserved-identifier) */

static const pinna_settings *settings;

/* A job runs once for each allocation that is refused, which takes minutes under a sanitizer. So
 * only the other builds refuse every one. */
#ifdef PINNA_SANITIZED
enum { REFUSAL_STEP = 5 };
#else
enum { REFUSAL_STEP = 1 };
#endif

/* A job must fail cleanly whichever allocation is refused, and succeed when none is. */
static void fail_each_in_turn(pinna_status (*job)(pinna_error *)) {
#ifdef PINNA_STATIC_DEPENDENCIES
    /* The linker sends their calls here too, and soxr does not check what it gets. */
    skip();
#endif

    for (long doomed = 0, recovered = 0;; doomed += REFUSAL_STEP) {
        pinna_error error;
        long before = outstanding;
        unlink("result");
        calls = 0;
        doomed_call = doomed;
        pinna_status status = job(&error);
        doomed_call = -1;
        assert_int_equal(outstanding, before);
        if (calls <= doomed) {
            assert_int_equal(status, PINNA_OK);
            assert_true(recovered * REFUSAL_STEP < doomed / 3);
            return;
        }
        if (status == PINNA_OK) { /* a JSON string gets a second try */
            recovered++;
            continue;
        }
        assert_int_equal(status, PINNA_ERROR_MEMORY);
        assert_mentions(error.message, "out of memory");
        assert_int_not_equal(access("result", F_OK), 0);
    }
}

static pinna_status render_job(pinna_error *error) {
    pinna_scene *input = NULL;
    pinna_report *report = NULL;
    pinna_status status = pinna_scene_open("a.wav", settings, &input, error);
    if (status == PINNA_OK)
        status = pinna_render(input, "result", settings, &report, error);
    pinna_report_destroy(report);
    pinna_scene_close(input);
    return status;
}

static const char *described_path;

static pinna_status describe_job(pinna_error *error) {
    pinna_report *report = NULL;
    pinna_status status = pinna_describe(described_path, settings, &report, error);
    pinna_report_destroy(report);
    return status;
}

static pinna_status engine_job(pinna_error *error) {
    pinna_engine *engine = NULL;
    pinna_status status = pinna_engine_create(8000, 2, settings, &engine, error);
    pinna_engine_destroy(engine);
    return status;
}

static pinna_status config_job(pinna_error *error) {
    static const float pair[] = {1, 0.5F, 1, 0.5F};
    static const float direction_deg[] = {0, 0};
    pinna_responses responses = PINNA_RESPONSES_INIT;
    responses.sample_rate_hz = 8000;
    responses.count = 1;
    responses.frames = 2;
    responses.samples = pair;
    responses.directions_deg = direction_deg;

    pinna_engine_config config = PINNA_ENGINE_CONFIG_INIT;
    config.sample_rate_hz = 8000;
    config.sources = 4;
    config.ambisonic_order = 1;
    config.room = PINNA_ROOM_OFF;
    config.headphone_filter = &responses;

    pinna_engine *engine = NULL;
    pinna_status status = pinna_engine_create_from_config(&config, &engine, error);
    pinna_engine_destroy(engine);
    return status;
}

static pinna_status player_job(pinna_error *error) {
    pinna_scene *input = NULL;
    pinna_player *player = NULL;
    pinna_status status = pinna_scene_open("a.wav", settings, &input, error);
    if (status == PINNA_OK)
        status = pinna_player_open(input, settings, &player, error);
    pinna_player_close(player);
    pinna_scene_close(input);
    return status;
}

static pinna_settings *quiet_settings(const char *options) {
    pinna_settings *made = settings_of(options);
    pinna_settings_set_callbacks(made, NULL, NULL, NULL); /* keeping a warning allocates */
    return made;
}

TEST(every_allocation_may_fail) {
    hrtf_set set = toy_set(6, RATE);
    save_sofa("a.sofa", &set, (sofa_style){.data = AS_SPECTRA});
    const char *others =
        "<audioObject audioObjectID=\"AO_2\" "
        "audioObjectName=\"b\"><audioTrackUIDRef>ATU_2</audioTrackUIDRef><audioTrackUIDRef>ATU_3</"
        "audioTrackUIDRef></audioObject>";
    save_adm("a.wav",
             formatted("%s%s", adm_object(1, "", "", adm_block_at(0, 1, adm_polar(20, 0))), others),
             "1 ATU_1 AC_00031001_00 -;2 ATU_2 AT_00040001_01 -;3 ATU_3 AT_00010004_01 -;4 ATU_4 "
             "AT_00010001_01 -",
             noise(400, 0.1), 4, 100);
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    settings = quiet_settings("hrtf=a.sofa threads=1 block=4096 loudness=-20 limiter=on room=off");
    fail_each_in_turn(render_job);
    save("eq.txt", blob_text("GraphicEQ: 20 1; 900 2\n"));
    settings = quiet_settings("hrtf=a.sofa limiter=on headphone-eq=eq.txt");
    fail_each_in_turn(engine_job);
    settings = quiet_settings("hrtf=a.sofa room=off method=speakers");
    fail_each_in_turn(engine_job);
    settings = quiet_settings("hrtf=a.sofa room=off method=ambisonic order=1 decoder=speakers");
    fail_each_in_turn(engine_job);
    settings = quiet_settings("hrtf=a.sofa room=off");
    fail_each_in_turn(player_job);
    fail_each_in_turn(config_job);
    described_path = "a.wav";
    fail_each_in_turn(describe_job);
    described_path = "a.sofa";
    fail_each_in_turn(describe_job);
    save_wave("a.wav", noise(400, 0.1), 4, 100, RATE);
    settings = quiet_settings("layout=fuma blend=0 threads=1 block=4096");
    fail_each_in_turn(render_job);
    save("head.csv", blob_text("time,yaw\n0,1\n1,2\n"));
    save_wave("room.wav", noise(700, 0.1), 14, 50, 44100);
    settings = quiet_settings("layout=quad hrtf=a.sofa threads=1 block=4096 room=room.wav "
                              "head=head.csv compensation=pgc");
    fail_each_in_turn(render_job);
}

static pinna_status (*measuring)(const char *const *, size_t, const pinna_settings *,
                                 pinna_report **, pinna_error *);

static pinna_status measure_job(pinna_error *error) {
    pinna_report *report = NULL;
    const char *paths[] = {"a.wav", "b.wav"};
    pinna_status status = measuring ? measuring(paths, 1, settings, &report, error)
                                    : pinna_probe_analyse("b.wav", settings, &report, error);
    pinna_report_destroy(report);
    return status;
}

TEST(every_allocation_of_a_measurement_may_fail) {
    static const size_t clicks[] = {8000, 24000, 42400, 63200};
    const float *sound = noise(8400, 0.1);
    float *probe = zeros(130000);
    json_set_alloc_funcs(__real_malloc, __real_free); /* thousands of numbers, and all alike */
    save_wave("a.wav", sound, 2, 4200, 8000);
    save_wave("b.wav", sound, 2, 4200, 8001);
    settings = quiet_settings("hrtf=a.sofa threads=1 block=4096 room=off");
    measuring = pinna_compare;
    fail_each_in_turn(measure_job);
    measuring = pinna_fit;
    fail_each_in_turn(measure_job);
    for (size_t i = 0; i < COUNT_OF(clicks); i++)
        probe[2 * clicks[i]] = probe[2 * clicks[i] + 1] = 0.5F;
    save_wave("b.wav", probe, 2, 65000, 8000);
    measuring = NULL;
    fail_each_in_turn(measure_job);
}

static pinna_status listening_job(pinna_error *error) {
    pinna_report *report = NULL;
    const char *path = "answers.csv";
    pinna_status status = pinna_listen_analyse(&path, 1, settings, &report, error);
    pinna_report_destroy(report);
    return status;
}

TEST(every_allocation_of_a_listening_test_may_fail) {
    static const char *const tables[] = {
        "trial_id,rating_stimulus,rating_score\nx,reference,99\nx,a,5\ny,a,7\nx,reference,9\n",
        "listener,group,real,answer\nA,8,1,1\nA,8,0,1\nB,16,1,0\nB,16,0,0\nC,16,1,1\n",
        "listener,quality,condition,rating,room\nA,p,x,0,dry\nB,p,x,1,dry\nA,q,y,1,wet\n",
        "listener,condition,az,el,heard_azimuth,heard_elevation\nA,x,0,0,9,0\nB,y,0,0,0,0\n"};
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    settings = quiet_settings("");
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        save("answers.csv", blob_text(tables[i]));
        fail_each_in_turn(listening_job);
    }
    json_set_alloc_funcs(__real_malloc, __real_free);
}

static pinna_status train_job(pinna_error *error) {
    return pinna_hrtf_train("people.csv", "result", settings, NULL, error);
}

static pinna_status fit_job(pinna_error *error) {
    return pinna_hrtf_fit(NULL, 0, "result", settings, NULL, error);
}

static pinna_status sweep_job(pinna_error *error) {
    return pinna_hrtf_measure("takes.csv", "result", settings, NULL, error);
}

TEST(every_allocation_for_a_listener_may_fail) {
    assert_int_equal(
        shell("cp a.sofa b.sofa; cp a.sofa c.sofa; printf "
              "'file,x\\na.sofa,1\\nb.sofa,2\\nc.sofa,3' >people.csv;"
              "pinna hrtf train people.csv -o model --hrtf a.sofa; printf 'x\\n2' >me.csv;"
              "pinna hrtf sweep --rate 8000 --length 0.5; pinna render sweep.wav --blend 0 -o "
              "take.wav;"
              "printf 'file,az,el\\ntake.wav,0,0' >takes.csv")
            .status,
        0);
    settings = quiet_settings("hrtf=a.sofa");
    fail_each_in_turn(train_job);
    settings = quiet_settings("hrtf=a.sofa head-radius=9");
    fail_each_in_turn(fit_job);
    settings = quiet_settings("model=model measurements=me.csv");
    fail_each_in_turn(fit_job);
    settings = quiet_settings("sweep=sweep.wav");
    fail_each_in_turn(sweep_job);
}

static void process_with(const char *options) {
    pinna_engine *engine = NULL;
    const float *input = noise(1000, 2), *inputs[] = {input, input, NULL};
    float left[1000], right[1000];
    pinna_source source = PINNA_SOURCE_INIT;
    pinna_engine *other = NULL;
    settings =
        quiet_settings(formatted("hrtf=sphere limiter=on distance-model=inverse %s", options));
    assert_int_equal(pinna_engine_create(RATE, 3, settings, &engine, NULL), PINNA_OK);
    assert_int_equal(pinna_engine_create(RATE, 3, settings, &other, NULL), PINNA_OK);
    assert_int_equal(pinna_engine_switch(engine, other, NULL), PINNA_OK);
    pinna_engine_destroy(other);

    calls = 0;
    frees = 0;
    for (size_t i = 0; i < 50; i++) {
        source.position[0] = source.extent[0] = (float)uniform(0, 360);
        source.position[2] = (float)uniform(0, 3);
        source.diffuse = (float)uniform(0, 1);
        pinna_engine_set_source(engine, i % 3, &source, 0.01);
        pinna_engine_set_head(engine, uniform(-90, 90), 0, 0, 0);
        assert_int_equal(pinna_engine_set_head_position(engine, uniform(-1, 1), 0, 0, 0), PINNA_OK);
        pinna_engine_set_blend(engine, uniform(0, 1), 0);
        pinna_engine_set_gain(engine, 1, uniform(0, 1), 0);
        if (i == 30)
            pinna_engine_reset(engine);
        pinna_engine_process(engine, inputs, left, right, 20 * i + 20);
    }
    assert_int_equal(calls + frees, 0);
    assert_above(energy(left, 1000), 1);
    pinna_engine_destroy(engine);
}

TEST(processing_allocates_nothing) {
    save("eq.txt", blob_text("Filter: ON HP Fc 50 Hz\n"));
    process_with("headphone-eq=eq.txt");
    process_with("method=speakers");
    process_with("method=ambisonic");
    process_with("distance-model=physical");
    process_with("distance-model=physical method=ambisonic order=1");
}

RUN_TESTS(CASE(every_allocation_may_fail), CASE(every_allocation_of_a_measurement_may_fail),
          CASE(every_allocation_of_a_listening_test_may_fail),
          CASE(every_allocation_for_a_listener_may_fail), CASE(processing_allocates_nothing))
