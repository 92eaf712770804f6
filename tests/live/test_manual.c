/* Runs the commands that the README and docs/ show, on small files of the names that they use. */
#include <glob.h>
#include <unistd.h>

#include "live/studio.h"
#include "support/atmos_sets.h"
#include "support/heads.h"
#include "support/scans.h"

#define MUSHRA_ANSWERS "listener,item,condition,score\nL01,x,reference,100\nL01,x,a,50\n"

static void make_album(void) {
    shell("rm -rf album binaural; mkdir album; for name in one 'two words' three; do cp master.wav "
          "\"album/$name.wav\"; done");
}

static void make_files(void) {
    char *here = getcwd(NULL, 0);
    /* For `parallel` and `xargs`, pinna must be a program; and ALSA's default device plays nowhere.
     */
    setenv("PATH",
           formatted("%.*s:%s", (int)(strrchr(PINNA_PROGRAM, '/') - PINNA_PROGRAM), PINNA_PROGRAM,
                     getenv("PATH")),
           1);
    setenv("HOME", here, 1);
    free(here);
    save(".asoundrc", blob_text("pcm.!default { type null }\n"));
    save_object(adm_block_at(0, 2, adm_polar(40, 10)), noise(RATE, 0.2), RATE);
    save_wave("ring.wav", noise(16 * 4800, 0.1), 16, 4800, RATE);
    save_wave("speech.wav", noise(4800, 0.1), 1, 4800, RATE);
    save_wave("surround.wav", noise(6 * 4800, 0.1), 6, 4800, RATE);
    save("turns.csv", blob_text("time,yaw,pitch,roll\n0,0,0,0\n1,60,0,0\n"));
    save("machines.txt", blob_text(":\n"));
    save("ParametricEQ.txt", blob_text("Filter 1: ON PK Fc 900 Hz Gain 3 dB Q 1\n"));
    toy_options();
    outcome made =
        shell("set -e; mv object.wav master.wav; cp toy.sofa mine.sofa; cp ring.wav hall.wav; "
              "mkdir build cipic\n"
              "ln -s \"$PINNA\" build/pinna; ffmpeg -v error -i surround.wav -c:a flac film.mkv\n"
              "pinna render master.wav --blend 0.3 -o other-render.wav; cp other-render.wav "
              "dolby-master.wav\n"
              "pinna probe make -o p.wav; pinna render p.wav --room off -o dolby-probe.wav\n"
              "echo file,head_width >cipic/measurements.csv\n"
              "for r in 7 8 9 10; do pinna hrtf fit toy.sofa --head-radius $r -o cipic/$r.sofa\n"
              "  echo $r.sofa,$((r + 6)) >>cipic/measurements.csv; done\n"
              "pinna hrtf sweep -o sweep.wav --length 5; cp sweep.wav centre.wav; echo "
              "file,azimuth,elevation >takes.csv\n"
              "for at in 0,0 90,0 180,0 -90,0 0,80; do pinna render sweep.wav --position $at "
              "--room off --hrtf toy.sofa --gain -9 --tail -o \"at$at.wav\"\n"
              "  echo \"\\\"at$at.wav\\\",$at\" >>takes.csv; done\n"
              "pinna mtb simulate sweep.wav --gain -12 --tail -o take.wav; echo file >ring.csv\n"
              "echo take.wav >>ring.csv");
    if (made.status)
        fail_msg("%s", made.err);
}

/* What the guides ask their readers to have. */
static void make_guides_files(void) {
    save_atmos_set("film", atmos_manifest("film", "L R", 0), "", noise(2 * 4800, 0.1), 2, 4800);
    save_wave("film.wav", noise(8 * 4800, 0.1), 8, 4800, RATE);
    save("raw.csv", blob_text("frequency,raw\n20,0\n1000,0\n3000,11\n8000,2\n20000,-3\n"));
    save("target.csv", blob_text("frequency,raw\n20,0\n1000,0\n3000,12\n8000,4\n20000,0\n"));
    save("answers.csv", blob_text(MUSHRA_ANSWERS));
    scan_save_obj("head.ply", scan_head());
    scan_save_obj("phone.obj", scan_as_from_phone(scan_head()));
    save("walk.csv", blob_text("time,yaw,pitch,roll,x,y,z\n0,0,0,0,0,0,0\n1,0,0,0,0.5,1,0\n"));

    outcome made = shell(
        "set -e; cp toy.sofa me.sofa; cp at0,0.wav seated.wav\n"
        "cp cipic/7.sofa other.sofa; cp cipic/8.sofa first.sofa; cp cipic/9.sofa second.sofa\n"
        "cp answers.csv monday.csv; sed s/L01/L02/ answers.csv >tuesday.csv\n"
        "printf 'file\\nseated.wav\\n' >seatings.csv\n"
        "pinna hrtf measure seatings.csv --sweep sweep.wav --as headphones -o phones.sofa\n"
        "ln -s '" PINNA_SOURCE "/examples' examples\n"
        "sed -n '/^```ini/,/^```$/{/^```/!p}' '" PINNA_SOURCE
        "/docs/guides/listening-test.md' >blend.conf");
    if (made.status)
        fail_msg("%s", made.err);
}

static bool is_command(const char *line) {
    static const char *const starts[] = {"    pinna ", "    build/pinna ", "    ffmpeg ",
                                         "    parallel ", "    find "};

    /* These need a PipeWire or the plug-ins, and the tests of those run them. */
    if (strstr(line, "pinna sink") || strstr(line, "lv2="))
        return false;

    for (size_t i = 0; i < COUNT_OF(starts); i++)
        if (!strncmp(line, starts[i], strlen(starts[i])))
            return true;
    return false;
}

static void run(const char *line) {
    /* Nobody has taken the guide's test, and the table must not be there while it runs. */
    if (strstr(line, "analyse blend-answers.csv"))
        save("blend-answers.csv", blob_text(MUSHRA_ANSWERS));

    bool runs_test = strstr(line, "pinna listen run") != NULL;
    if (runs_test)
        line = formatted("%s --ui 0", line);
    bool waits =
        runs_test ? !strstr(line, "--check") : strstr(line, "pinna play") && strstr(line, " --");

    outcome end;
    if (waits) {
        /* They wait for the listener. Free ports stand in for those that are shown. */
        const char *arguments = shell("echo '%s' | sed -E 's/^ *pinna //; s/#.*//; "
                                      "s/(--osc|--ui|--opentrack) [0-9]+/\\1 0/g' | tr -d '\\n'",
                                      line)
                                    .out;
        player_start("%s", arguments);
        player_type("q");
        end = player_end();
    } else if (strstr(line, "pinna hrtf simulate")) {
        end = shell("%s --cell 8", line);
    } else {
        end = shell("%s", line);
    }

    /* The small files here are not fit to deliver, and to say so is no failure. */
    if (end.status == 3 && strstr(line, "pinna check"))
        end.status = 0;
    if (end.status || strstr(end.err, "no effect"))
        fail_msg("%s\n%s", line, end.err);
}

TEST(every_command_runs) {
    glob_t pages;
    size_t count = 0;
    make_files();
    make_guides_files();
    studio_open(RATE, 1024);
    assert_int_equal(
        glob(PINNA_SOURCE "/{README,docs/*,docs/guides/*}.md", GLOB_BRACE, NULL, &pages), 0);
    for (size_t i = 0; i < pages.gl_pathc; i++) {
        char *rest = (char *)load_file(pages.gl_pathv[i]).data;
        make_album();
        for (char *line; (line = strsep(&rest, "\n"));) {
            if (is_command(line))
                run(line);
            count += is_command(line);
        }
    }
    globfree(&pages);
    assert_above(count, 25);
}

/* One master is broken at first, and one output is there already. */
static void assert_resumes(const char *batch) {
    make_album();
    shell("printf 'album/%%s.wav\\n' one 'two words' three >masters.txt; echo no >album/three.wav; "
          "echo kept >album/one.binaural.wav");
    assert_int_not_equal(shell("%s", batch).status, 0);
    assert_int_equal(read_stereo("album/two words.binaural.wav").frames, RATE);
    assert_int_not_equal(access("album/three.binaural.wav", F_OK), 0);
    assert_int_equal(shell("cp master.wav album/three.wav; %s", batch).status, 0);
    assert_int_equal(read_stereo("album/three.binaural.wav").frames, RATE);
    assert_string_equal(load_file("album/one.binaural.wav").data, "kept\n");
}

TEST(each_kind_of_batch_resumes) {
    char *lines = (char *)shell("grep '^    parallel' '" PINNA_SOURCE "/docs/catalogues.md'").out;
    size_t count = 0;
    for (char *line; (line = strsep(&lines, "\n")) && *line; count++)
        assert_resumes(line);
    assert_int_equal(count, 3);
    shell("sed -n '/^```sh/,/^```$/{/^```/!p}' '" PINNA_SOURCE
          "/docs/catalogues.md' >render.sbatch");
    assert_resumes("worst=0; for task in 0 1; do SLURM_ARRAY_TASK_COUNT=2 "
                   "SLURM_ARRAY_TASK_ID=$task sh render.sbatch || worst=1; done; exit $worst");
}

RUN_TESTS(STUDIO_CASE(every_command_runs), CASE(each_kind_of_batch_resumes))
