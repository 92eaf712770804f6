/* Plays a master, and then live inputs, for the scripts that drive the page in Chromium. */
#include <sys/wait.h>

#include "live/studio.h"
#include "platform/clock.h"
#include "support/heads.h"

enum { TRACKS = 13, SOUNDING_TRACKS = 2, SECONDS = 8 };

static void open_studio_or_skip(void) {
    if (shell("command -v node && command -v chromium && test -d '" PINNA_SOURCE
              "/node_modules/playwright-core'")
            .status)
        skip();

    toy_options();
    save("<b>toy.sofa", load_file("toy.sofa"));
    studio_open(RATE, 1024);
}

/* The player's terminal is read meanwhile. Once that is full, the player would stand still. */
static void run_script(const char *name) {
    save("script.sh",
         blob_text(formatted("exec node '" PINNA_SOURCE "/tests/live/%s' http://127.0.0.1:%d/ "
                             "\"$(command -v chromium)\" >script.txt 2>&1",
                             name, player_port("http://127.0.0.1:"))));
    pid_t script = process_start("sh script.sh");

    int status = 0;
    while (waitpid(script, &status, WNOHANG) == 0) {
        player_said();
        clock_sleep_s(0.1);
    }
    if (status != 0)
        fail_msg("%s", load_file("script.txt").data);
}

/* It starts at 01:00:00, and its first track has markup for a name. */
static void save_master(const char *path) {
    const char *first = adm_object(1, "", "", adm_block_at(0, SECONDS, adm_polar(30, 0)));
    const char *name = strstr(first, "Object 1");
    const char *body = formatted("%.*s&lt;img src=x onerror=&quot;window.ran=1&quot;&gt;%s",
                                 (int)(name - first), first, name + strlen("Object 1"));
    const char *references = "<audioObjectIDRef>AO_1001</audioObjectIDRef>";
    for (int i = 2; i <= TRACKS; i++) {
        const char *block = adm_block_at(0, SECONDS, adm_polar(170 - 25 * i, 30));
        body = formatted("%s%s", body, adm_object(i, "", "", block));
        references =
            formatted("%s<audioObjectIDRef>AO_%X</audioObjectIDRef>", references, 0x1000 + i);
    }
    body = formatted("<audioProgramme audioProgrammeID=\"APR_1001\" audioProgrammeName=\"Mix\" "
                     "start=\"01:00:00.00000\"><audioContentIDRef>ACO_1001</audioContentIDRef>"
                     "</audioProgramme><audioContent audioContentID=\"ACO_1001\" "
                     "audioContentName=\"All\">%s</audioContent>%s",
                     references, body);

    size_t frames = (size_t)SECONDS * RATE;
    float *samples = zeros(TRACKS * frames);
    for (size_t frame = 0; frame < frames; frame++)
        for (size_t track = 0; track < SOUNDING_TRACKS; track++)
            samples[TRACKS * frame + track] = (float)uniform(-0.1, 0.1);
    save_adm(path, body, adm_object_rows(TRACKS), samples, TRACKS, frames);
}

TEST(the_page_of_a_master_works_in_a_browser) {
    open_studio_or_skip();
    save_master("<b>master.wav");
    player_start("play '<b>master.wav' --hrtf '<b>toy.sofa' --room off --output jack "
                 "--device none --paused --ui 0");
    run_script("page.js");
}

TEST(so_does_that_of_live_inputs) {
    open_studio_or_skip();
    player_start("play --inputs 128 --hrtf toy.sofa --room off --device none --ui 0");
    run_script("page_inputs.js");
}

RUN_TESTS(STUDIO_CASE(the_page_of_a_master_works_in_a_browser),
          STUDIO_CASE(so_does_that_of_live_inputs))
