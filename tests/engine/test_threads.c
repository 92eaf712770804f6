#include <pthread.h>
#include <stdatomic.h>

#include "support/heads.h"
#include "support/product.h"

TEST(threads_change_no_sample) {
    enum { OBJECTS = 70, FRAMES = 24000 };
    const char *body = "";
    for (int n = 1; n <= OBJECTS; n++)
        body = formatted(
            "%s%s", body,
            adm_object(
                n, "", "",
                formatted("%s%s", adm_block_at(0, 0, adm_polar(9 * n, 0)),
                          adm_block_at(0, 0.5,
                                       formatted("%s<diffuse>%d</diffuse>",
                                                 adm_cube(uniform(-1, 1), 0.5, 0.3), n % 2)))));
    save_adm("a.wav", body, adm_object_rows(OBJECTS), noise((size_t)OBJECTS * FRAMES, 0.2), OBJECTS,
             FRAMES);
    render("a.wav", formatted("%s blend=0.7 format=s16 threads=1", toy_options()));
    blob wanted = load_file("out.wav");
    for (int threads = 2; threads <= 5; threads += 3) {
        render("a.wav", formatted("%s blend=0.7 format=s16 threads=%d", toy_options(), threads));
        assert_memory_equal(load_file("out.wav").data, wanted.data, wanted.size);
    }
}

/* Large enough to be shared. `middle` goes between the two halves of its channels. */
static const char *save_large(const char *middle, const char *last_block) {
    text body = {0}, blocks = {0};
    for (int n = 1; n <= 8; n++) {
        for (int i = 0; i < 1200; i++)
            text_add(&blocks,
                     "<audioBlockFormat rtime=\"00:00:00.%05d\" duration=\"00:00:00.00010\">\n"
                     "<position "
                     "coordinate=\"azimuth\">%d</position><objectDivergence>0.5</"
                     "objectDivergence></audioBlockFormat>",
                     10 * i, (n * 40 + i / 10) % 180);
        text_add(&blocks, "%s", n == 7 ? last_block : "");
        text_add(&body, "%s%s", adm_object(n, "", "", blocks.data), n == 4 ? middle : "");
        text_free(&blocks);
    }
    static float *sound;
    sound = sound ? sound : noise((size_t)8 * 6000, 0.1);
    save_adm("large.wav", body.data, adm_object_rows(8), sound, 8, 6000);
    text_free(&body);
    return "large.wav";
}

TEST(threads_read_the_same_xml) {
    text decoys = {0};
    for (int i = 0; i < 4000; i++)
        text_add(&decoys, "<audioChannelFormat audioChannelFormatID=\"AC_00031005\"/>\n");
    const char *middles[] = {"", formatted("<!-- %s -->", decoys.data),
                             adm_object(8, "", "", adm_block_at(0, 1, adm_polar(-90, 0)))};
    text_free(&decoys);
    for (size_t i = 0; i < COUNT_OF(middles); i++) {
        stereo wanted =
            render(save_large(middles[i], ""), formatted("%s threads=1", toy_options()));
        const char *warned = warnings();
        assert_below(stereo_difference_db(
                         render("large.wav", formatted("%s threads=2", toy_options())), wanted),
                     -299);
        assert_string_equal(warnings(), warned);
    }
    const char *complaint = refusal(save_large("", "<oops>"), "threads=1");
    assert_string_equal(refusal("large.wav", "threads=2"), complaint);
}

static void *load_ears(void *settings) {
    for (int i = 0; i < 5; i++) {
        pinna_engine *engine = NULL;
        if (pinna_engine_create(RATE, 1, settings, &engine, NULL) != PINNA_OK)
            return settings;
        pinna_engine_destroy(engine);
    }
    return NULL;
}

TEST(threads_may_load_sofa_files_at_once) {
    pinna_settings *settings = settings_of(toy_options());
    pthread_t threads[4];
    void *failed = NULL;
    for (size_t i = 0; i < 4; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, load_ears, settings), 0);
    for (size_t i = 0; i < 4; i++) {
        pthread_join(threads[i], &failed);
        assert_null(failed);
    }
}

/* The path if its file was refused for another reason than the first time. */
static void *open_again_and_again(void *path) {
    pinna_error first, next;
    for (int i = 0; i < 1500; i++) {
        pinna_scene *scene = NULL;
        pinna_scene_open(path, NULL, &scene, i ? &next : &first);
        if (i && strcmp(first.message, next.message) != 0)
            return path;
    }
    return NULL;
}

TEST(threads_that_open_files_at_once_get_their_own_errors) {
    const char *paths[] = {
        save("words.txt", blob_text("These words are no audio file at all.")),
        save("cut.aiff", JOIN(blob_text("FORM"), little(0, 4), blob_text("AIFF"), little(0, 8)))};
    pthread_t threads[2];
    void *failed[2];

    /* Each refused file would also be shown to ffprobe, which takes far longer. */
    const char *programs_path = formatted("%s", getenv("PATH"));
    setenv("PATH", "/nowhere", 1);
    for (size_t i = 0; i < 2; i++)
        assert_int_equal(pthread_create(&threads[i], NULL, open_again_and_again, (void *)paths[i]),
                         0);
    for (size_t i = 0; i < 2; i++)
        pthread_join(threads[i], &failed[i]);
    setenv("PATH", programs_path, 1);
    assert_true(!failed[0] && !failed[1]);
}

static atomic_bool finished;

static void *steer(void *engine) {
    pinna_source source = PINNA_SOURCE_INIT;
    for (int i = 0; i < 20000; i++) {
        source.position[0] = (float)i;
        source.jump = i % 3 == 0;
        pinna_engine_set_source(engine, 0, &source, 0);
        pinna_engine_set_head(engine, i, -i, 0, 0);
    }
    source = (pinna_source)PINNA_SOURCE_INIT;
    source.kind = PINNA_SOURCE_LEFT_EAR;
    pinna_engine_set_source(engine, 0, &source, 0);
    atomic_store(&finished, true);
    return NULL;
}

TEST(under_a_flood_of_changes_the_newest_wins) {
    pinna_engine *engine = NULL;
    pthread_t control;
    float ones[256], left[256], right[256];
    for (size_t i = 0; i < 256; i++)
        ones[i] = 1;
    assert_int_equal(pinna_engine_create(RATE, 1, settings_of(toy_options()), &engine, NULL),
                     PINNA_OK);
    assert_int_equal(pthread_create(&control, NULL, steer, engine), 0);
    for (int after = 0; after < 10; after += atomic_load(&finished)) {
        pinna_engine_process(engine, (const float *[]){ones}, left, right, 256);
        assert_below(energy(left, 256), 256 * 4);
    }
    pthread_join(control, NULL);
    pinna_engine_destroy(engine);
    assert_true(left[255] == 1 && right[255] == 0);
}

RUN_TESTS(CASE(threads_change_no_sample), CASE(threads_read_the_same_xml),
          CASE(threads_may_load_sofa_files_at_once),
          CASE(threads_that_open_files_at_once_get_their_own_errors),
          CASE(under_a_flood_of_changes_the_newest_wins))
