/* The command: its exit codes, and several masters at once. */
#include <unistd.h>

#include "support/atmos_sets.h"
#include "support/masters.h"

static void make_masters(void) {
    shell("rm -rf ./* && mkdir other");
    float *quiet = tone(RATE, 997, 0.1);
    float *loud = tone(RATE, 997, 0.5);
    save_tracks("quiet.wav", NULL, &quiet, 1, RATE, 24);
    save_tracks("other/quiet.wav", NULL, &quiet, 1, RATE, 24);
    save_tracks("loud.wav", NULL, &loud, 1, RATE, 24);
    save("broken.wav", blob_text("no audio"));
}

TEST(the_exit_code_is_the_verdict) {
    make_masters();
    outcome passed = shell("pinna check quiet.wav");
    assert_int_equal(passed.status, 0);
    assert_ptr_equal(strstr(passed.out, "PASS  quiet.wav"), passed.out);
    assert_mentions(passed.out, "estimate");
    assert_string_equal(passed.err, "");

    outcome failed = shell("pinna check loud.wav --quiet --report loud.html --csv loud.csv");
    assert_int_equal(failed.status, 3);
    assert_string_equal(failed.out, "");
    assert_mentions(load_file("loud.html").data, "Loudness over time");
    assert_mentions(load_file("loud.csv").data, "-9.0");

    assert_int_equal(shell("pinna check - <quiet.wav").status, 0);
    assert_int_equal(shell("pinna check broken.wav").status, 1);
    assert_int_equal(shell("pinna check").status, 2);
    assert_int_equal(shell("pinna check quiet.wav --profile cinema").status, 2);
}

TEST(nothing_of_the_listener_s_changes_a_verdict) {
    make_masters();
    const char *usual = shell("pinna check loud.wav --json").out;
    outcome saved = shell("mkdir pinna; echo 'gain = -20' >pinna/settings.conf; "
                          "export XDG_CONFIG_HOME=$PWD; pinna check loud.wav --json");
    assert_int_equal(saved.status, 3);
    assert_string_equal(saved.out, usual);

    assert_int_equal(shell("pinna check loud.wav --gain -20").status, 2);
    assert_int_equal(shell("pinna check loud.wav --mute 1").status, 2);
}

TEST(a_bad_file_does_not_stop_the_rest) {
    make_masters();
    outcome all = shell("pinna check broken.wav loud.wav quiet.wav --report pages --csv all.csv");
    assert_int_equal(all.status, 1);
    assert_mentions(all.err, "broken.wav");
    assert_mentions(all.out, "FAIL  loud.wav");
    assert_mentions(all.out, "1 passed, 1 failed, 1 could not be checked");
    assert_string_equal(shell("ls pages").out, "loud.check.html\nquiet.check.html\n");
    assert_string_equal(shell("cut -d, -f1,2,4 all.csv | tr -d '\"\\r'").out,
                        "input,verdict,integrated_lufs\nbroken.wav,unread,\nloud.wav,fail,-9.0\n"
                        "quiet.wav,pass,-23.0\n");

    outcome json = shell("pinna check loud.wav quiet.wav --json | tr -d ' \\n'");
    assert_mentions(json.out,
                    "{\"passed\":false,\"rejected\":1,\"checked\":2,\"skipped\":0,\"failed\":0");
    assert_int_equal(shell("pinna check loud.wav quiet.wav").status, 3);
    assert_int_equal(shell("pinna check other/quiet.wav quiet.wav").status, 0);
}

TEST(no_page_or_table_takes_another_file_s_place) {
    make_masters();
    outcome clash = shell("pinna check other/quiet.wav quiet.wav --report pages");
    assert_int_equal(clash.status, 1);
    assert_mentions(clash.err, "collide");
    assert_int_not_equal(access("pages", F_OK), 0);

    blob before = load_file("loud.wav");
    assert_int_equal(shell("pinna check loud.wav quiet.wav --report all.html").status, 2);
    assert_int_equal(shell("pinna check loud.wav quiet.wav --csv --json").status, 2);
    assert_int_equal(shell("pinna check loud.wav - <quiet.wav").status, 2);
    assert_int_equal(shell("pinna check --report loud.wav quiet.wav").status, 2);
    assert_int_equal(shell("pinna check --report loud.wav quiet.wav other/quiet.wav").status, 1);
    assert_int_equal(shell("pinna check loud.wav quiet.wav --csv=loud.wav").status, 1);
    assert_memory_equal(load_file("loud.wav").data, before.data, before.size);

    assert_int_equal(
        shell("pinna check quiet.wav --report new/ && test -s new/quiet.check.html").status, 0);
}

TEST(a_set_s_three_files_are_one_master) {
#ifndef PINNA_HAS_YAML
    skip();
#endif
    save_atmos_set("set", atmos_manifest("set", "C", 0), "", tone(RATE, 997, 0.1), 1, RATE);
    assert_mentions(shell("pinna check set.atmos*").out, "1 passed, 0 failed, 0 could not");
    assert_string_equal(shell("pinna check set.atmos* --csv | grep -c ''").out, "2\n");
}

RUN_TESTS(CASE(the_exit_code_is_the_verdict), CASE(nothing_of_the_listener_s_changes_a_verdict),
          CASE(a_bad_file_does_not_stop_the_rest),
          CASE(no_page_or_table_takes_another_file_s_place),
          CASE(a_set_s_three_files_are_one_master))
