/* Plays a master for page.js, which drives the page in Chromium. */
#include "live/studio.h"
#include "support/heads.h"

TEST(the_page_works_in_a_browser) {
    if (shell("command -v node && command -v chromium && test -d '" PINNA_SOURCE
              "/node_modules/playwright-core'")
            .status)
        skip();
    const char *first = adm_object(1, "", "", adm_block_at(0, 20, adm_polar(30, 0)));
    const char *name = strstr(first, "Object 1");
    const char *body = formatted("%.*s&lt;img src=x onerror=&quot;window.ran=1&quot;&gt;%s%s",
                                 (int)(name - first), first, name + strlen("Object 1"),
                                 adm_object(2, "", "", adm_block_at(0, 20, adm_polar(-110, 30))));
    toy_options();
    studio_open(RATE, 1024);
    save_adm("<b>two.wav", body, adm_object_rows(2), noise(40 * (size_t)RATE, 0.1), 2,
             20 * (size_t)RATE);
    player_start("play '<b>two.wav' --hrtf toy.sofa  --output jack --device none "
                 "--paused --ui 0");
    outcome run = shell("node '" PINNA_SOURCE
                        "/tests/live/page.js' http://127.0.0.1:%d/ \"$(command -v chromium)\"",
                        player_port("http://127.0.0.1:"));
    if (run.status)
        fail_msg("%s%s", run.out, run.err);
}

RUN_TESTS(STUDIO_CASE(the_page_works_in_a_browser))
