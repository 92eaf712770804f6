/* Tables of invented answers as people save them, and what is told of those that are amiss. */
#include "support/answers.h"

#define MUSHRA_HEADER "listener,item,condition,score\n"

static const char CLEAN[] = MUSHRA_HEADER "7,rain,reference,100\n7,rain,own set,60.5\n"
                                          "8,rain,reference,95\n8,rain,own set,70\n";

static const char *form_copy(pinna_report_format format) {
    return formatted("%s", report_form(format));
}

static blob as_utf16(const char *ascii) {
    blob wide = blob_text("\xFF\xFE");
    for (const char *at = ascii; *at; at++)
        wide = JOIN(wide, little((uint64_t)*at, 2));
    return wide;
}

TEST(a_spreadsheets_table_gives_the_same_result) {
    analyse(CLEAN);
    const char *wanted = form_copy(PINNA_REPORT_JSON);

    const blob variants[] = {
        blob_text("\xEF\xBB\xBFTest of May\r\n;;;;\r\nScore (0-100);Note;Condition;Item;Subject\r\n"
                  "70,0;;own set;rain;8\r\n;;;;\r\n 95 ;\"a;\nb\";reference;Rain ;8\r\n"
                  "60,5;;Own\xC2\xA0Set;rain;7\r\n100;;REFERENCE;rain;7"),
        as_utf16("listener\titem\tcondition\tscore\r\n7\train\treference\t100\r\n"
                 "7\train\town set\t60,5\r\nlistener\titem\tcondition\tscore\r\n"
                 "8\train\treference\t95\r\n8\train\town_set\t70\r\n"),
    };
    for (size_t i = 0; i < COUNT_OF(variants); i++) {
        assert_string_equal(analyse_files(save("other.csv", variants[i])), "");
        assert_string_equal(report_form(PINNA_REPORT_JSON), wanted);
    }
}

TEST(several_tables_are_one_test) {
    save("a.csv", blob_text(MUSHRA_HEADER "007,rain,reference,100\n8,rain,own set,70\n"));
    save("b.csv", blob_text("score;condition;item;listener\n60,5;own set;rain;7\n"
                            "95;reference;rain;8\n"));
    save("copy.csv", load_file("b.csv"));
    save("begun.csv", blob_text(MUSHRA_HEADER));

    assert_string_equal(analyse_files("a.csv b.csv a.csv copy.csv begun.csv"), "");
    assert_near(figure("listeners"), 2, 0);
    assert_near(figure("conditions/1/mean"), 65.25, 0);
    assert_mentions(warnings(), "b.csv: line 2: listener \"7\" is taken to be \"007\" of a.csv");
    assert_mentions(warnings(), "a.csv: it is given twice");
    assert_mentions(warnings(), "copy.csv: it is the same table as b.csv");
    assert_mentions(warnings(), "begun.csv: there are no rows");
    assert_near(figure("problem_count"), 1, 0);
}

TEST(the_order_of_rows_changes_nothing) {
    enum { ROWS = 48 };
    const char *rows[ROWS];
    for (int i = 0; i < ROWS; i++)
        rows[i] = formatted("P%d,q%d,c%d,%.2f\n", i / 4, i % 2, i / 2 % 2, uniform(-1, 1));

    /* Any step that shares no factor with the count visits every row. */
    const char *wanted = NULL;
    for (int step = 1; step < ROWS; step += 18) {
        text table = {0};
        text_add(&table, "listener,quality,condition,rating\n");
        for (int i = 1; i <= ROWS; i++)
            text_add(&table, "%s", rows[i * step % ROWS]);
        analyse_built(&table);

        if (!wanted)
            wanted = form_copy(PINNA_REPORT_JSON);
        assert_string_equal(report_form(PINNA_REPORT_JSON), wanted);
    }
}

TEST(yes_and_no_have_many_spellings) {
    analyse("Listener,Real (0/1),Answer\nA,TRUE,yes\nA,1.0,Y\nA,WAHR,no\nA,real,1\n"
            "A,false,Yes\nA,simulated,FAUX\nA,0,2\n");
    assert_near(figure("by_listener/0/real_trials"), 4, 0);
    assert_near(figure("by_listener/0/hits"), 3, 0);
    assert_near(figure("by_listener/0/simulated_trials"), 2, 0);
    assert_near(figure("by_listener/0/false_alarms"), 1, 0);
    assert_mentions(warnings(), "line 8: answer is \"2\", which is neither");
}

TEST(a_bad_row_is_named_and_changes_no_figure) {
    analyse(CLEAN);
    const char *wanted = form_copy(PINNA_REPORT_CSV);

    static const char *const cases[][3] = {
        {"9,rain,own set,101", "impossible", "score is 101, which is outside 0 to 100"},
        {"7,rain,own set,-1", "impossible", "score is -1"},
        {"7,rain,other,#DIV/0!", "impossible", "score is \"#DIV/0!\", which is not a number"},
        {"7,rain,own set,60,5", "impossible", "the row has 5 cells"},
        {"7,wind,own set,", "missing", "score is missing"},
        {"7,rain,own set,NA", "missing", "score is missing"},
        {",rain,own set,10", "missing", "the row names no listener"},
        {"Mean,rain,own set,10", "doubtful", "\"Mean\" is taken to be no listener"},
        {"#p9,rain,own set,10", "doubtful", "the row starts with #"},
        {"8,rain,own set,70", "doubled",
         "listener 8 has rated \"own set\" for \"rain\" before, in answers.csv, line 5"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        analyse(formatted("%s%s\n", CLEAN, cases[i][0]));
        assert_string_equal(report_form(PINNA_REPORT_CSV), wanted);
        assert_int_equal(length_of("problems"), 1);
        assert_string_equal(word("problems/0/kind"), cases[i][1]);
        assert_mentions(warnings(), formatted("answers.csv: line 6: %s", cases[i][2]));
    }

    analyse("listener,condition,azimuth,elevation,heard_azimuth,heard_elevation\n"
            "1,a,0,0,0,0\n1,a,0,0,0,95\n1,a,400,0,0,0\n");
    assert_near(figure("conditions/0/trials"), 1, 0);
    assert_mentions(warnings(), "line 3: heard_elevation is 95");
    assert_mentions(warnings(), "line 4: azimuth is 400");
}

TEST(a_repeated_rating_counts_as_its_mean) {
    analyse(formatted("%s8,rain,own set,80\n", CLEAN));
    assert_near(figure("conditions/1/mean"), (60.5 + 75) / 2, 0);
    assert_mentions(warnings(), "70 and 80 count once, as their mean");

    analyse("listener,item,condition,score,trial\n1,x,reference,90,1\n1,x,reference,100,2\n");
    assert_near(figure("conditions/0/mean"), 95, 0);
    assert_string_equal(warnings(), "");
}

TEST(a_slip_in_a_name_is_told_from_both_sides) {
    analyse(formatted("%s9,rain,reference,100\n9,rain,own ste,10\n", CLEAN));
    assert_near(figure("conditions/1/mean"), 65.25, 0);
    assert_mentions(warnings(), "line 7: condition \"own ste\" has ratings from only 1 of the 3");
    assert_mentions(warnings(),
                    "listener 9 ends here, and lacks 1 rating: \"own set\" for \"rain\"");
    assert_int_equal(length_of("problems"), 2);
}

/* The listener is right in the first `right` trials. `numbering` heads the trials' numbers. */
static void save_sitting(const char *path, const char *numbering, int trials, int right) {
    text table = {0};
    text_add(&table, "listener,real,answer,%s\n", numbering);
    for (int i = 0; i < trials; i++)
        text_add(&table, "A,%d,%d,%d\n", i % 2, i < right ? i % 2 : 1 - i % 2, i + 1);
    save(path, blob_text(table.data));
    text_free(&table);
}

TEST(a_backup_counts_once_and_a_second_sitting_twice) {
    static const char *const numberings[] = {"trial", "unknown"};
    for (size_t i = 0; i < COUNT_OF(numberings); i++) {
        save_sitting("whole.csv", numberings[i], 20, 15);
        save_sitting("backup.csv", numberings[i], 12, 15);
        save_sitting("again.csv", numberings[i], 20, 14);

        assert_string_equal(analyse_files("whole.csv backup.csv"), "");
        assert_near(figure("trials"), 20, 0);
        assert_mentions(warnings(), "backup.csv: line 2: listener A has 12 answers a second time");

        assert_string_equal(analyse_files("whole.csv again.csv"), "");
        assert_near(figure("trials"), 40, 0);
        assert_mentions(warnings(), "whole.csv, line 2; all the answers count, as one person's");
    }
}

TEST(many_problems_leave_room_for_other_warnings) {
    text table = {0};
    text_add(&table, "listener,real,answer\nA,1,1\nA,0,0\n");
    for (int i = 0; i < 100; i++)
        text_add(&table, "B,1,\n");
    analyse_built(&table);

    assert_int_equal(length_of("problems"), 100);
    assert_mentions(warnings(), "80 more problems");
    assert_mentions(warnings(), "too few trials");
    assert_mentions(report_form(PINNA_REPORT_HTML), "answers.csv, line 103");
}

static const char *refusal_of(const char *table) {
    return analyse_files(save("bad.csv", blob_text(table)));
}

TEST(a_table_that_would_mislead_is_refused) {
    assert_mentions(refusal_of("a,b\n1,2\n"), "bad.csv: no line names the columns of a listening");
    assert_mentions(refusal_of("listener;item;score\n1;a;2\n"),
                    "a MUSHRA test, but no column is headed condition");
    assert_mentions(refusal_of("listener,item,condition,score (1-5)\n1,a,b,2\n"), "score (1-5)");
    assert_mentions(refusal_of("listener,real,answer,answer\n1,1,1,1\n"), "two columns for answer");
    assert_mentions(refusal_of("listener,item,condition,score,real,answer\n1,a,b,2,1,1\n"),
                    "both a MUSHRA test and a plausibility test");
    assert_mentions(refusal_of(MUSHRA_HEADER "1,a,b,\n"), "bad.csv: there is no answer");
    assert_mentions(refusal_of(formatted("%slistener,condition,item,score\n9,b,a,3\n", CLEAN)),
                    "line 6: another table begins here");

    /* On a scale from -3 to 3, the ratings that fit would be just the small ones. */
    text table = {0};
    text_add(&table, "listener,quality,condition,rating\n");
    for (int i = 0; i < 21; i++)
        text_add(&table, "%d,distance,a,%d\n", i, i % 7 - 3);
    assert_mentions(refusal_of(table.data),
                    "12 of its 21 rows cannot be used, the first on line 2");
    text_free(&table);

    text_add(&table, MUSHRA_HEADER);
    for (int i = 0; i < 129; i++)
        text_add(&table, "1,a,%d,50\n", i);
    assert_mentions(refusal_of(table.data),
                    "line 130: condition \"128\" is one more than the limit");
    text_free(&table);

    save("a.csv", blob_text(CLEAN));
    save("b.csv", blob_text("listener,real,answer\n1,1,1\n"));
    assert_mentions(
        analyse_files("a.csv b.csv"),
        "b.csv: it has the answers of a plausibility test, and a.csv those of a MUSHRA");
}

TEST(webmushra_listeners_are_told_apart) {
    analyse(
        "session_test_id,name,session_uuid,trial_id,rating_stimulus,rating_score,rating_time,"
        "rating_comment\n"
        "t,anon,u1,training,reference,5,900,\n"
        "t,anon,u1,trial1,reference,100,52,\"good, I think\"\nt,anon,u1,trial1,anchor35,20,52,\n"
        "t,anon,u2,trial1,reference,70,61,\nt,anon,u2,trial1,anchor35,40,61,\n");
    assert_string_equal(word("design"), "mushra");
    assert_int_equal(length_of("excluded"), 1);
    assert_string_equal(word("excluded/0"), "u2");
    assert_near(figure("conditions/1/mean"), 20, 0);
    assert_mentions(warnings(), "line 2: \"training\" is taken to be practice");

    /* With no session_uuid: two alike in the questionnaire, one sent twice, and one with a name. */
    analyse("session_test_id,email,age,trial_id,rating_stimulus,rating_score,rating_time,"
            "rating_comment\n"
            "t,,30,trial1,reference,100,52,\nt,,30,trial1,C1,20,52,\n"
            "t,,30,trial1,C1,40,61,\nt,,30,trial1,reference,100,61,\n"
            "t,,30,trial1,C1,40,61,\nt,,30,trial1,reference,100,61,\n"
            "t,bo,30,trial1,C1,90,70,\nt,bo,30,trial1,reference,10,70,\n");
    assert_near(figure("listeners"), 2, 0);
    assert_near(figure("conditions/1/mean"), 30, 0);
    assert_string_equal(word("excluded/0"), "bo");
    assert_mentions(warnings(), "line 6: listener session 2 has rated \"C1\"");
}

TEST(our_own_tables_tell_their_circumstances) {
    static const char header[] = "listener,real,answer,stand_in,drop_outs,test,version\n";
    analyse(formatted("%sA,1,1,1,0,t0123456789ab,1\nA,0,1,1,2,t0123456789ab,1\n"
                      "B,1,1,1,0,tba9876543210,1\nB,0,0,1,0,tba9876543210,1\n",
                      header));
    assert_mentions(warnings(), "line 3: the sound dropped out");
    assert_mentions(warnings(), "line 4: this answer is to test tba9876543210");
    assert_int_equal(length_of("problems"), 2);
    assert_mentions(report_form(PINNA_REPORT_TEXT), "The test had no real loudspeakers");

    assert_mentions(refusal_of(formatted("%sA,1,1,0,0,t0123456789ab,2\n", header)),
                    "line 2: this answer is of version 2");
    analyse(formatted("%sA,1,1,0,0,pilot,2\nA,0,1,0,0,pilot,2\n", header));
}

/* Three listeners who guess, in 40 trials each. */
static const char *guessed_rows(int stand_in, const char *fingerprint) {
    const char *rows = "";
    for (int listener = 0; listener < 3; listener++)
        for (int trial = 0; trial < 40; trial++)
            rows = formatted("%sL%d,%d,%d,%d,1,%s\n", rows, listener, trial % 2,
                             trial < 20 + listener, stand_in, fingerprint);
    return rows;
}

TEST(stand_ins_never_make_a_simulation_plausible) {
    static const char header[] = "listener,real,answer,stand_in,tracked,test\n";
    const char *real = guessed_rows(0, "t0123456789ab");
    const char *pilot = guessed_rows(1, "tba9876543210");

    analyse(formatted("%s%s", header, pilot));
    assert_null(strstr(report_form(PINNA_REPORT_JSON), "\"plausible\": true"));
    assert_mentions(report_form(PINNA_REPORT_TEXT), "no test");

    analyse(formatted("%s%s%s", header, pilot, real));
    assert_mentions(report_form(PINNA_REPORT_JSON), "\"plausible\": true");
    assert_near(figure("trials"), 120, 0);
    assert_mentions(warnings(), "line 2: the answers to a test that had no loudspeakers, 120");
    assert_int_equal(length_of("problems"), 1);
}

TEST(answers_without_the_tracker_are_told) {
    static const char rows[] = "listener,item,condition,score,tracked,test\n"
                               "A,x,reference,100,0,t0123456789ab\n";
    analyse(formatted("%sA,y,reference,100,0,t0123456789ab\n", rows));
    assert_int_equal(length_of("problems"), 0);
    analyse(formatted("%sA,y,reference,100,1,t0123456789ab\n", rows));
    assert_mentions(warnings(), "line 2: listener A had no head tracking for 1 of 2 answers");

    analyse("listener,real,answer,tracked,test\nA,1,1,0,t0123456789ab\nA,0,1,0,t0123456789ab\n");
    assert_mentions(warnings(), "no head tracking for 2 of 2");
}

/* A has all the six trials, and B and C have two. */
static const char *two_who_stop(const char *header, bool is_mushra) {
    const char *rows = formatted("listener,trial,test_trials,test,%s\n", header);
    for (int row = 0; row < 10; row++) {
        int trial = row < 6 ? row + 1 : row % 2 + 1;
        const char *cells =
            is_mushra ? formatted("%d,reference,100", trial) : formatted("%d,1", trial % 2);
        rows = formatted("%s%c,%d,6,t0123456789ab,%s\n", rows, "AAAAAABBCC"[row], trial, cells);
    }
    return rows;
}

TEST(listeners_who_stop_early_are_known_even_if_most_do) {
    analyse(two_who_stop("real,answer", false));
    assert_near(figure("listeners"), 1, 0);
    assert_mentions(warnings(), "line 9: listener B has stopped after trial 2 of 6");
    analyse(two_who_stop("item,condition,score", true));
    assert_near(figure("listeners"), 1, 0);

    analyse("listener,trial,test_trials,test,item,condition,score\n"
            "A,1,7,t0123456789ab,x,reference,100\n");
    assert_near(figure("listeners"), 1, 0);
    assert_mentions(warnings(), "listener A has stopped after trial 1 of 7");
}

TEST(names_stay_text) {
    analyse(MUSHRA_HEADER "1,x,'=SUM(A1),50\n1,x,<script>\x1B[2J%s,40\n");
    assert_string_equal(word("conditions/0/name"), "=SUM(A1)");
    assert_mentions(report_form(PINNA_REPORT_CSV), "\"'=SUM(A1)\"");
    assert_mentions(report_form(PINNA_REPORT_TEXT), "<script>?[2J%s");
    assert_null(strstr(report_form(PINNA_REPORT_HTML), "<script>"));
}

TEST(the_command_never_writes_over_answers) {
    save("a.csv", blob_text(CLEAN));
    save("b.csv", blob_text(CLEAN));
    outcome slip = shell("pinna listen analyse --csv a.csv b.csv");
    assert_int_equal(slip.status, 1);
    assert_mentions(slip.err, "a.csv: it holds a test's answers");
    assert_int_equal(load_file("a.csv").size, strlen(CLEAN));

    /* Its own results may be replaced, whatever their design. */
    static const char *const tables[] = {
        CLEAN, "listener,real,answer\n1,1,1\n1,0,1\n",
        "listener,quality,condition,rating\n1,distance,a,0\n",
        "listener,condition,azimuth,elevation,heard_azimuth,heard_elevation\n1,a,0,0,0,0\n", CLEAN};
    for (size_t i = 0; i < COUNT_OF(tables); i++) {
        save("a.csv", blob_text(tables[i]));
        outcome run = shell("pinna listen analyse a.csv --csv out.csv --report out.html");
        assert_int_equal(run.status, 0);
    }
    assert_mentions(shell("cat out.csv").out, "\"own set\",65.250");

    assert_int_equal(shell("pinna listen analyse").status, 2);
    assert_int_equal(pinna_listen_analyse(NULL, 1, NULL, NULL, NULL), PINNA_ERROR_ARGUMENT);
}

RUN_TESTS(CASE(a_spreadsheets_table_gives_the_same_result), CASE(several_tables_are_one_test),
          CASE(the_order_of_rows_changes_nothing), CASE(yes_and_no_have_many_spellings),
          CASE(a_bad_row_is_named_and_changes_no_figure),
          CASE(a_repeated_rating_counts_as_its_mean),
          CASE(a_slip_in_a_name_is_told_from_both_sides),
          CASE(a_backup_counts_once_and_a_second_sitting_twice),
          CASE(many_problems_leave_room_for_other_warnings),
          CASE(a_table_that_would_mislead_is_refused), CASE(webmushra_listeners_are_told_apart),
          CASE(our_own_tables_tell_their_circumstances),
          CASE(stand_ins_never_make_a_simulation_plausible),
          CASE(answers_without_the_tracker_are_told),
          CASE(listeners_who_stop_early_are_known_even_if_most_do), CASE(names_stay_text),
          CASE(the_command_never_writes_over_answers))
