/* A listening test's file, and a table of answers that is to be added to. */
#include "formats/file/text_file.h"
#include "live/listen/recipe.h"
#include "live/listen/sheet_text.h"
#include "support.h"

enum { MOST_TRIED_PANELS = 8 };

/* What was written for a trial must be found again, whatever names the test has. */
static void write_and_read_back(const test_plan *plan, const test_trial *trial, arena *pool) {
    trial_answer given = {
        .listener = "L1", .trial = trial, .number = 1, .options = "", .test_mark = "t1"};
    sheet_text table;
    REQUIRE(sheet_text_parse(&table, "", plan, "t1", pool, &(diag){0}));

    text content = {0};
    sheet_text_extend(&table, plan, &given, &content);
    REQUIRE(sheet_text_parse(&table, content.data, plan, "t1", pool, &(diag){0}));
    REQUIRE(table.record_count == answer_row_count(plan, trial));
    text_free(&content);
}

static void read_test(const char *path, arena *pool) {
    test_plan plan;
    if (!test_plan_read(&plan, path, pool, &(diag){0}))
        return;

    recipe *made = ARENA_NEW(pool, recipe, 1);
    for (size_t i = 0; i < plan.panel_count && i < MOST_TRIED_PANELS; i++)
        for (size_t k = 0; k < plan.panels[i].stimulus_count; k++)
            recipe_make(made, &plan, &plan.panels[i].stimuli[k], settings_or_defaults(NULL),
                        &(diag){0});

    test_schedule schedule;
    REQUIRE(schedule_draw(&schedule, &plan, 1, pool));
    REQUIRE(schedule.trial_count > 0 && schedule.trial_count == test_plan_trial_count(&plan));
    write_and_read_back(&plan, &schedule.trials[0], pool);
}

static void read_table(const char *content, arena *pool) {
    static const char test[] = "version = 1\ndesign = localisation\n[condition a]\n";
    test_plan plan;
    REQUIRE(test_plan_read(&plan, fuzz_file(test, strlen(test)), pool, &(diag){0}));

    sheet_text table;
    if (!sheet_text_parse(&table, content, &plan, "t1", pool, &(diag){0}))
        return;
    for (size_t i = 0; i < table.record_count; i++)
        REQUIRE(table.records[i].trial - 1 < test_plan_trial_count(&plan));

    test_trial trial = {.button_count = 1};
    trial_answer given = {
        .listener = "L1", .trial = &trial, .number = 1, .options = "", .test_mark = "t1"};
    text extended = {0};
    sheet_text_extend(&table, &plan, &given, &extended);
    REQUIRE(strncmp(extended.data, table.content, strlen(table.content)) == 0);
    text_free(&extended);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    arena pool = {0};
    const char *path = fuzz_file(data, size);
    read_test(path, &pool);

    const char *content = text_file_read(path, &pool, &(diag){0});
    if (content)
        read_table(content, &pool);
    arena_free(&pool);
    return 0;
}
