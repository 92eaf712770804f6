/* A real scan. PINNA_CORPUS names its folder; without it this is skipped. */
#include "hrtf/checks/cues.h"
#include "support/product.h"
#include "support/scans.h"

TEST(a_real_head_gives_a_human_itd_and_no_warning) {
    const char *path = formatted("%s/mesh/tub_head.ply", getenv("PINNA_CORPUS"));
    assert_int_equal(pinna_hrtf_simulate(path, "me.sofa", settings_of("cell=6"), NULL, NULL),
                     PINNA_OK);
    assert_string_equal(warnings(), "");

    hrtf_set set = scan_read_set("me.sofa");
    size_t leftmost = 0;
    for (size_t i = 0; i < set.count; i++)
        if (set.directions[i].x < set.directions[leftmost].x)
            leftmost = i;

    cue_meter meter;
    assert_true(cue_meter_init(&meter, &test_pool, set.rate_hz));
    ear_cues cues = cue_meter_measure(&meter, hrtf_set_response(&set, leftmost, 0),
                                      hrtf_set_response(&set, leftmost, 1), set.taps);
    assert_between(cues.itd_s, 620e-6, 820e-6);
}

int main(void) {
    if (!getenv("PINNA_CORPUS"))
        return EXIT_SKIPPED;

    const struct CMUnitTest tests[] = {CASE(a_real_head_gives_a_human_itd_and_no_warning)};
    return cmocka_run_group_tests(tests, check_begin, check_end);
}
