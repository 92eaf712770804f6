/* The table of answers: nothing is lost, and nothing is doubled. */
#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "live/listen/sitting.h"
#include "live/listening.h"

enum { MARK = 0x1230000, TRIALS = 40, ROWS_PER_TRIAL = 2 };

static const test_trial TRIAL = {.buttons = {0, 1, 0}, .button_count = 3};
static pinna_error error;

static answer_sheet *open_sheet(const char *condition) {
    static answer_sheet sheet;
    const char *lines = formatted("anchors = none\n[reference]\n[condition %s]\n", condition);
    for (int i = 0; i < TRIALS; i++)
        lines = formatted("%s[item %d]\n", lines, i);

    remove("a.csv");
    answer_sheet_close(&sheet);
    sheet = (answer_sheet){0};
    assert_true(answer_sheet_open(&sheet, "a.csv", read_plan(save_test("mushra", lines)), MARK,
                                  &(diag){0}));
    return &sheet;
}

static sheet_outcome add(answer_sheet *sheet, const char *listener, size_t number) {
    trial_answer given = {.listener = listener,
                          .trial = &TRIAL,
                          .values = {40, 100},
                          .number = number,
                          .sitting = 1,
                          .seconds = 2.5,
                          .options = "",
                          .test_mark = sheet->test_mark};
    return answer_sheet_add(sheet, &given, &(diag){.error = &error});
}

static const char *refusal_of(const char *path, const test_plan *plan, uint64_t mark) {
    answer_sheet sheet = {0};
    assert_false(answer_sheet_open(&sheet, path, plan, mark, &(diag){.error = &error}));
    answer_sheet_close(&sheet);
    return error.message;
}

TEST(an_answer_is_saved_once_and_names_stay_text) {
    answer_sheet *sheet = open_sheet("=1+1, \"b\"");
    assert_string_equal(shell("ls -A | grep a.csv").out, "");

    assert_int_equal(add(sheet, "L1", 1), SHEET_SAVED);
    assert_int_equal(add(sheet, "L1", 1), SHEET_HAS_TRIAL);
    assert_int_equal(add(sheet, "L2", 1), SHEET_SAVED);

    assert_int_equal(table_row_count("a.csv"), 4);
    assert_mentions(load_file("a.csv").data, "listener,item,condition,score,");
    assert_mentions(load_file("a.csv").data, "\nL1,0,\"'=1+1, \"\"b\"\"\",40,1,");
    assert_mentions(load_file("a.csv").data, "\nL1,0,reference,100,2,");
    assert_string_equal(shell("ls -A | grep a.csv").out, "a.csv\n");
}

TEST(a_table_that_a_spreadsheet_has_saved_is_added_to_in_its_own_form) {
    answer_sheet *sheet = open_sheet("gr\xC3\xBCn");
    assert_int_equal(add(sheet, "L1", 1), SHEET_SAVED);

    /* It has a title, a column in front, semicolons, decimal commas, a code page and no last CR. */
    shell("(echo Results; sed '1s/^\\xEF\\xBB\\xBF//; s/,/;/g; s/2\\.5/2,5/; s/^/note;/' a.csv) | "
          "sed 's/$/\\r/' | head -c -2 | iconv -t windows-1252 >b.csv; mv b.csv a.csv");
    assert_int_equal(add(sheet, "l1", 1), SHEET_HAS_TRIAL);
    assert_int_equal(add(sheet, "L1", 2), SHEET_SAVED);

    const char *content = load_file("a.csv").data;
    assert_mentions(content, "\xEF\xBB\xBFResults\r\nnote;listener;item;");
    assert_mentions(content, "\r\nnote;L1;0;gr\xC3\xBCn;40;1;1;1;0;0;2,5;");
    assert_mentions(content, ";1\r\n;L1;0;gr\xC3\xBCn;40;1;2;1;0;0;2,5;");

    shell("echo ';Total;;;280;6;6;4' >>a.csv");
    assert_true(answer_sheet_refresh(sheet, &(diag){0}));
    assert_int_equal(sheet->table.record_count, 4);
}

TEST(a_table_says_how_many_trials_are_due_and_can_do_without) {
    answer_sheet *sheet = open_sheet("a");
    assert_int_equal(add(sheet, "L1", 1), SHEET_SAVED);
    assert_string_equal(table_cell("a.csv", 1, "test_trials"), "40");

    shell("sed -i 's/,test_trials,/,/; s/,40,t/,t/' a.csv");
    assert_int_equal(add(sheet, "L1", 2), SHEET_SAVED);
    assert_string_equal(table_cell("a.csv", 3, "test"), sheet->test_mark);
}

TEST(a_table_of_anything_else_is_refused_and_left_alone) {
    answer_sheet *sheet = open_sheet("a");
    const test_plan *plan = sheet->plan;
    assert_int_equal(add(sheet, "L1", 1), SHEET_SAVED);
    assert_mentions(refusal_of("a.csv", plan, MARK + 0x10000),
                    "a.csv: line 2: this answer was given to another test");

    shell("sed 's/,1$/,2/' a.csv >later.csv; cut -d, -f1-3,5- a.csv >cut.csv; echo a,b >other.csv; "
          "mkdir -p folder.csv");
    assert_mentions(refusal_of("later.csv", plan, MARK), "line 2: this answer is of version \"2\"");
    assert_mentions(refusal_of("cut.csv", plan, MARK), "line 1: it has no column \"score\"");
    assert_mentions(refusal_of("other.csv", plan, MARK), "it is no table of answers");
    assert_mentions(refusal_of("folder.csv", plan, MARK), "it is no regular file");
    assert_mentions(refusal_of("nowhere/a.csv", plan, MARK), "cannot write in its folder");
    assert_mentions(refusal_of("test.conf", plan, MARK), "must end in .csv");

    shell("printf '# \"open' >>a.csv; printf '\\n,\"open' >>a.csv; cp a.csv before.csv");
    assert_int_equal(add(sheet, "L1", 2), SHEET_FAILED);
    assert_int_equal(shell("cmp a.csv before.csv").status, 0);
}

/* A limit on a file's size fails a write part of the way, as a full disk does. */
TEST(a_full_disk_leaves_the_table_whole_and_the_answer_can_be_sent_again) {
    answer_sheet *sheet = open_sheet("a");
    assert_int_equal(add(sheet, "L1", 1), SHEET_SAVED);
    blob before = load_file("a.csv");

    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE,
              &(struct rlimit){.rlim_cur = before.size + 90, .rlim_max = usual.rlim_max});
    sheet_outcome when_full = add(sheet, "L1", 2);
    setrlimit(RLIMIT_FSIZE, &usual);

    assert_int_equal(when_full, SHEET_FAILED);
    assert_mentions(error.message, "a.csv: cannot write it");
    assert_string_equal(load_file("a.csv").data, before.data);
    assert_int_equal(add(sheet, "L1", 2), SHEET_SAVED);
    assert_int_equal(table_row_count("a.csv"), 2 * ROWS_PER_TRIAL);
    assert_int_not_equal(access("a-kept-1.csv", F_OK), 0);
}

TEST(answers_that_a_spreadsheet_saves_over_are_kept) {
    static warning_list told;
    answer_sheet *sheet = open_sheet("a");
    sitting seat = {.sheet = sheet, .log = &(diag){.warnings = &told}};
    assert_int_equal(add(sheet, "L1", 1), SHEET_SAVED);
    shell("cp a.csv opened.csv");
    assert_int_equal(add(sheet, "L2", 1), SHEET_SAVED);

    shell("(head -1 a.csv; tail -n +2 a.csv | sort -r) >b.csv; mv b.csv a.csv");
    sitting_check_table(&seat);
    assert_int_equal(told.count, 0);

    shell("cp a.csv whole.csv; cp opened.csv a.csv");
    sitting_check_table(&seat);
    assert_mentions(told.lines[0], "a-kept-1.csv has the table as it was");
    assert_int_equal(table_row_count("a.csv"), ROWS_PER_TRIAL);

    remove("a.csv");
    assert_int_equal(add(sheet, "L3", 1), SHEET_SAVED);
    assert_int_equal(shell("cmp whole.csv a-kept-1.csv && cmp opened.csv a-kept-2.csv").status, 0);

    /* A trial that has lost one of its rows is still in the table. */
    shell("sed -i 2d a.csv");
    sitting_check_table(&seat);
    assert_int_equal(table_row_count("a-kept-3.csv"), ROWS_PER_TRIAL);
    shell("rm a-kept-*.csv");
}

TEST(a_code_that_was_changed_in_the_table_does_not_resume_in_another_order) {
    static warning_list told;
    answer_sheet *sheet = open_sheet("a");
    sitting seat = {
        .plan = sheet->plan, .sheet = sheet, .options = "", .log = &(diag){.warnings = &told}};
    assert_null(sitting_admit(&seat, "L1"));
    seat.screen.trial = seat.schedule.trials[0];
    assert_null(sitting_save(&seat, (double[PANEL_MOST_STIMULI]){40, 100}));
    assert_null(sitting_admit(&seat, "L1"));
    assert_int_equal(sitting_answered_count(&seat), 1);

    shell("sed -i 's/^L1,/L01,/' a.csv");
    const char *refusal = sitting_admit(&seat, "L01");
    assert_non_null(refusal);
    assert_mentions(told.lines[told.count - 1], "a.csv: line 2: the seed of L01 is");

    /* A seed that a spreadsheet has rounded says nothing. */
    shell("sed -i 's/^L01,/L1,/; s/,%zu,/,1.2E+08,/' a.csv", schedule_seed_of(sheet->plan, "L1"));
    assert_null(sitting_admit(&seat, "L1"));
    sitting_close(&seat);
    shell("rm a-kept-*.csv");
}

/* It answers each trial under its own code and under a shared one, and tells of each through the
 * pipe once it is saved. */
static pid_t start_writer(answer_sheet *sheet, const char *code, int pipe_fd) {
    pid_t child = fork();
    if (child != 0)
        return child;

    for (size_t number = 1; number <= TRIALS; number++) {
        while (add(sheet, code, number) == SHEET_FAILED || add(sheet, "S1", number) == SHEET_FAILED)
            continue;
        if (write(pipe_fd, "", 1) != 1)
            _exit(1);
    }
    _exit(0);
}

static size_t count_rows_of(const answer_sheet *sheet, const char *code, size_t number) {
    size_t count = 0;
    for (size_t i = 0; i < sheet->table.record_count; i++) {
        const sheet_record *record = &sheet->table.records[i];
        count += strcmp(record->listener, code) == 0 && record->trial == number;
    }
    return count;
}

TEST(processes_share_a_table_while_one_is_killed_again_and_again) {
    answer_sheet *sheet = open_sheet("a");
    int unread[2];
    assert_int_equal(pipe(unread), 0);
    pid_t steady = start_writer(sheet, "L1", unread[1]);

    for (size_t told_count = 4; told_count <= TRIALS; told_count += 4) {
        int told[2];
        char byte = 0;
        assert_int_equal(pipe(told), 0);
        pid_t victim = start_writer(sheet, "L2", told[1]);
        close(told[1]);
        for (size_t i = 0; i < told_count; i++)
            assert_int_equal(read(told[0], &byte, 1), 1);

        usleep((useconds_t)uniform(0, 1500));
        kill(victim, SIGKILL);
        waitpid(victim, NULL, 0);
        close(told[0]);
        assert_true(answer_sheet_refresh(sheet, &(diag){0}));
        assert_int_equal(count_rows_of(sheet, "L2", told_count), ROWS_PER_TRIAL);
    }

    waitpid(steady, NULL, 0);
    assert_true(answer_sheet_refresh(sheet, &(diag){0}));
    assert_int_equal(table_row_count("a.csv"), 3 * TRIALS * ROWS_PER_TRIAL);
    for (size_t number = 1; number <= TRIALS; number++) {
        assert_int_equal(count_rows_of(sheet, "L1", number), ROWS_PER_TRIAL);
        assert_int_equal(count_rows_of(sheet, "S1", number), ROWS_PER_TRIAL);
    }
}

RUN_TESTS(CASE(an_answer_is_saved_once_and_names_stay_text),
          CASE(a_table_that_a_spreadsheet_has_saved_is_added_to_in_its_own_form),
          CASE(a_table_says_how_many_trials_are_due_and_can_do_without),
          CASE(a_table_of_anything_else_is_refused_and_left_alone),
          CASE(a_full_disk_leaves_the_table_whole_and_the_answer_can_be_sent_again),
          CASE(answers_that_a_spreadsheet_saves_over_are_kept),
          CASE(a_code_that_was_changed_in_the_table_does_not_resume_in_another_order),
          CASE(processes_share_a_table_while_one_is_killed_again_and_again))
