/* A listening test's file, and the order of its trials. */
#include "live/listen/recipe.h"
#include "live/listen/schedule.h"
#include "live/listen/survey.h"
#include "live/listening.h"

#define EXAMPLES PINNA_SOURCE "/examples/listening/"
#define SMALL_MUSHRA "[reference]\n[condition a]\n[item x]\nsound = noise\n"

/* The first error of reading the file and its stimuli's lines. Empty if there is none. */
static const char *check_file(const char *path, uint64_t *mark) {
    test_plan plan;
    pinna_error error = {0};
    diag log = {.error = &error};
    if (test_plan_read(&plan, path, &test_pool, &log))
        survey_recipes(&plan, settings_or_defaults(NULL), mark, &log);
    return formatted("%s", error.message);
}

static uint64_t mark_of(const char *path) {
    uint64_t mark = 0;
    assert_string_equal(check_file(path, &mark), "");
    return mark;
}

static recipe *recipe_of(const test_plan *plan, size_t panel, size_t index) {
    recipe *made = ARENA_NEW(&test_pool, recipe, 1);
    pinna_error error;
    if (!recipe_make(made, plan, &plan->panels[panel].stimuli[index], settings_or_defaults(NULL),
                     &(diag){.error = &error}))
        fail_msg("%s", error.message);
    return made;
}

TEST(each_mistake_is_told_with_its_line) {
    static const struct {
        const char *design;
        const char *lines;
        const char *message;
    } mistakes[] = {
        {"mushar", "", "line 2: \"design\" takes mushra|plausibility|saqi|localisation, not"},
        {"mushra", "[condtion a]", "line 6: a heading starts with one of"},
        {"mushra", "[item]", "line 6: this heading needs a name"},
        {"mushra", "[item a", "line 6: this heading has no closing ]"},
        {"mushra", "[item a]\n[item A]", "line 7: the name \"A\" is taken, on line 6"},
        {"mushra", "[item 003]\n[item 3]", "line 7: the analysis would take \"3\" for \"003\""},
        {"mushra", "[condition a b]\n[condition a_b]", "line 7: the analysis would take"},
        {"mushra", "[condition reference_]", "line 6: \"reference\" is the name of [reference]"},
        {"mushra", SMALL_MUSHRA "[condition anchor_7_kHz]", "line 10: Pinna makes"},
        {"mushra", "[condition Reference]", "line 6: \"reference\" is the name of [reference]"},
        {"mushra", "room = modes", "line 6: \"room\" is given already, on line 5"},
        {"mushra", "methd = direct", "line 6: a test has no \"methd\"; did you mean \"method\"?"},
        {"mushra", "format = s16", "line 6: the setting \"format\" has no use"},
        {"mushra", "repeats = 2", "line 6: a mushra test has no \"repeats\""},
        {"mushra", "[item a]\nseed = 2", "line 7: \"seed\" belongs above the first heading"},
        {"mushra", "seed = 1.5\n" SMALL_MUSHRA, "line 6: \"seed\" takes a whole number"},
        {"mushra", "[item a]\n[condition b]", "needs a [reference]"},
        {"mushra", SMALL_MUSHRA "[item y]", "line 10: nothing says what \"y\" plays"},
        {"mushra", SMALL_MUSHRA "file = a.wav", "line 10: line 9 names this section's sound"},
        {"mushra", SMALL_MUSHRA "[item y]\nsound = bels", "line 11: \"sound\" takes one of"},
        {"mushra", SMALL_MUSHRA "[condition b]\nblend = 2", "line 11: \"blend\" takes"},
        {"mushra", SMALL_MUSHRA "[condition b]\nbinaural = {item} b.wav",
         "line 11: there is no file x b.wav"},
        {"mushra", SMALL_MUSHRA "[condition b]\nfile = {itme}.wav", "line 11: {itme} is no item"},
        {"mushra", SMALL_MUSHRA "[condition b]\nfile = .", "line 11: . is no regular file"},
        {"mushra", SMALL_MUSHRA "[condition anchor 7 kHz]", "line 10: Pinna makes"},
        {"plausibility", "[item a]\n[loudspeaker 1]", "line 7: [loudspeaker 1] needs a \"port\""},
        {"plausibility", "[reference]\n[item a]\n[loudspeaker 1]\nport = a:b",
         "line 9: no port is used while [reference]"},
        {"saqi", "[reference]\n[factor room: dry]", "line 7: the factor \"room\" has only"},
        {"saqi", "[factor score: 1]", "line 6: a factor gets a column of its name"},
        {"saqi", "[quality width]", "line 6: [quality width] needs \"low\" and \"high\""},
        {"saqi", "[reference]\n[item a]\n[combination a + b]", "line 8: no items or levels"},
        {"localisation", "directions = 30,0 45\n[condition a]", "line 6: \"directions\" takes"},
        {"localisation", "directions = 0,120\n[condition a]", "line 6: \"directions\" takes"},
        {"localisation", "[condition a]\nposition = 1,2", "line 7: a localisation test takes"},
        {"localisation", "[condition a]\nbinaural = toy.sofa", "line 7: each direction needs"},
    };

    uint64_t mark = 0;
    for (size_t i = 0; i < COUNT_OF(mistakes); i++)
        assert_mentions(check_file(save_test(mistakes[i].design, mistakes[i].lines), &mark),
                        mistakes[i].message);

    assert_mentions(check_file(save("a.conf", blob_text("design = saqi\n")), &mark), "version = 1");
    assert_mentions(check_file(save("a.conf", blob_text("#\nversion = 2\nnew = 1\n")), &mark),
                    "line 2: it is of version 2");
}

TEST(a_file_as_people_save_it_is_the_same_test) {
    uint64_t clean = mark_of(save_test("mushra", "title = One\n" SMALL_MUSHRA));
    const char *untidy = "\xEF\xBB\xBF# A note\r\nVersion=1\r\n\r\nDesign = mushra # which\r\n"
                         "--hrtf = \"toy.sofa\"\r\n\thrtf_eq = none \r\nROOM = off\r\n"
                         "title = \"Two\" of us\r\n[ Reference ] # open\r\n[condition  a]\r\n"
                         "[ITEM x]\r\nsound = noise";

    assert_true(mark_of(save("untidy.conf", blob_text(untidy))) == clean);
    assert_string_equal(read_plan("untidy.conf")->title, "\"Two\" of us");
}

TEST(a_change_of_a_line_or_of_a_file_makes_another_test) {
    const char *lines = "[reference]\n[condition a]\n[item x]\nfile = x.wav\n";
    save_tone("x.wav", 500, 0.1);
    uint64_t first = mark_of(save_test("mushra", lines));
    assert_true(mark_of(save_test("mushra", formatted("%sgain = 1", lines))) != first);
    assert_true(mark_of(save_test("mushra", lines)) == first);

    save_tone("x.wav", 510, 0.1);
    assert_true(mark_of("test.conf") != first);
}

TEST(later_sections_win_and_paths_start_at_the_file) {
    shell("mkdir -p far/renders; touch far/x.wav 'far/renders/x other.wav'");
    test_plan *plan = read_plan(save(
        "far/t.conf", blob_text("version = 1\ndesign = mushra\nyaw = 10\nblend = 0,5\n"
                                "[condition a]\nyaw = 30\nblend =\n"
                                "[condition other]\nbinaural = renders/{item} {condition}.wav\n"
                                "[item x]\nfile = x.wav\nyaw = 20\nposition = 40,0\n"
                                "[reference]\n")));

    const recipe *reference = recipe_of(plan, 0, 0);
    assert_string_equal(reference->path, "far/x.wav");
    assert_near(reference->settings.yaw_deg, 20, 0);
    assert_near(reference->settings.blend, 0.5, 0);
    assert_near(recipe_of(plan, 0, 1)->settings.yaw_deg, 30, 0);
    assert_near(recipe_of(plan, 0, 1)->settings.blend, 1, 0);

    const recipe *ready_made = recipe_of(plan, 0, 2);
    assert_string_equal(ready_made->path, "far/renders/x other.wav");
    assert_string_equal(ready_made->settings.layout, "binaural");
    assert_true(isnan(ready_made->settings.position[0]));
}

TEST(the_examples_have_the_papers_designs) {
    static const struct {
        const char *path;
        size_t trials;
    } examples[] = {{EXAMPLES "mushra.conf", 7},
                    {EXAMPLES "plausibility.conf", 100},
                    {EXAMPLES "saqi.conf", 96},
                    {EXAMPLES "which-hrtf.conf", 48}};
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        mark_of(examples[i].path);
        assert_int_equal(test_plan_trial_count(read_plan(examples[i].path)), examples[i].trials);
    }

    assert_int_equal(read_plan(EXAMPLES "mushra.conf")->panels[0].stimulus_count, 5);

    /* The last has 16 microphones in the hall, and the source at the top right. */
    test_plan *saqi = read_plan(EXAMPLES "saqi.conf");
    assert_int_equal(recipe_of(saqi, 15, 0)->ring_microphones, 0);
    assert_int_equal(recipe_of(saqi, 15, 1)->ring_microphones, 16);
    assert_near(recipe_of(saqi, 15, 1)->settings.position[2], 16.6, 1e-9);
}

static test_schedule schedule_of(const test_plan *plan, const char *code) {
    test_schedule schedule;
    assert_true(schedule_draw(&schedule, plan, schedule_seed_of(plan, code), &test_pool));
    return schedule;
}

TEST(each_pair_comes_once_and_half_of_each_loudspeaker_is_real) {
    test_plan *plan = read_plan(EXAMPLES "plausibility.conf");

    for (int listener = 1; listener <= 20; listener++) {
        test_schedule schedule = schedule_of(plan, formatted("L%d", listener));
        size_t hearings[105] = {0};
        size_t real_counts[5] = {0};
        for (size_t i = 0; i < schedule.trial_count; i++) {
            const test_trial *trial = &schedule.trials[i];
            hearings[trial->panel]++;
            real_counts[trial->panel % 5] += trial->buttons[0] == PANEL_REAL;
        }

        for (size_t panel = 0; panel < plan->panel_count; panel++)
            assert_int_equal(hearings[panel], plan->panels[panel].is_for_training ? 0 : 1);
        for (size_t i = 0; i < COUNT_OF(real_counts); i++)
            assert_int_equal(real_counts[i], 10);
        assert_true(plan->panels[schedule.training[0].panel].is_for_training);
    }
}

/* With 2,000 listeners, a count that should be 400 has a standard deviation of 18. */
TEST(each_condition_is_as_likely_on_each_button) {
    test_plan *plan = read_plan(EXAMPLES "mushra.conf");
    size_t counts[5][5] = {{0}};
    size_t first_items[7] = {0};

    for (int listener = 0; listener < 2000; listener++) {
        test_trial first = schedule_of(plan, formatted("L%d", listener)).trials[0];
        assert_int_equal(first.buttons[0], PANEL_REFERENCE);
        first_items[first.panel]++;
        for (size_t i = 0; i < 5; i++)
            counts[i][first.buttons[1 + i]]++;
    }

    for (size_t i = 0; i < 5; i++)
        for (size_t k = 0; k < 5; k++)
            assert_near(counts[i][k], 400, 75);
    for (size_t i = 0; i < COUNT_OF(first_items); i++)
        assert_near(first_items[i], 2000.0 / 7, 65);
}

/* A table of version 1 resumes only if its test is still drawn and marked as it was. */
TEST(the_order_and_the_mark_never_change) {
    static const char *const files[] = {
        "design = mushra\nsound = rain\n[reference]\n[condition a]\n[item x]\n[item y]\n[item z]",
        "design = plausibility\nsound = rain\n[reference]\n[item x]\n[item y]\n[loudspeaker 1]\n"
        "[loudspeaker 2]",
        "design = saqi\nsound = rain\n[reference]\n[item x]\n[item y]\n[quality distance]\n"
        "[quality naturalness]",
        "design = localisation\ndirections = 0,0 9,0 20,0\nrepeats = 2\n[condition a]"};
    const char *found = "";

    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const char *path = save("a.conf", blob_text(formatted("version = 1\n%s", files[i])));
        test_schedule schedule = schedule_of(read_plan(path), "L01");
        found = formatted("%s%llx %zu:", found, (unsigned long long)mark_of(path), schedule.seed);

        for (size_t k = 0; k < schedule.trial_count; k++) {
            const test_trial *trial = &schedule.trials[k];
            found = formatted("%s %zu%zu", found, trial->panel, trial->quality);
            for (size_t button = 0; button < trial->button_count; button++)
                found = formatted("%s%d", found, trial->buttons[button]);
        }
        found = formatted("%s\n", found);
    }
    assert_string_equal(found, "a00155dae95b4e55 57199268: 2001302 1003102 0003021\n"
                               "ee0710bdc99d409c 57199268: 201 100 301 000\n"
                               "42ccb3a15ced04d5 57199268: 0001 0101 1101 1001\n"
                               "dcef40e266969d20 57199268: 200 100 000 200 000 100\n");
}

RUN_TESTS(CASE(each_mistake_is_told_with_its_line), CASE(a_file_as_people_save_it_is_the_same_test),
          CASE(a_change_of_a_line_or_of_a_file_makes_another_test),
          CASE(later_sections_win_and_paths_start_at_the_file),
          CASE(the_examples_have_the_papers_designs),
          CASE(each_pair_comes_once_and_half_of_each_loudspeaker_is_real),
          CASE(each_condition_is_as_likely_on_each_button),
          CASE(the_order_and_the_mark_never_change))
