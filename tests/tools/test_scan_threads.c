#include "support/product.h"
#include "support/scans.h"

static hrtf_set simulated(int threads) {
    pinna_settings *settings = settings_of(formatted("cell=10 threads=%d", threads));
    assert_int_equal(pinna_hrtf_simulate("ball.obj", "ball.sofa", settings, NULL, NULL), PINNA_OK);
    return scan_read_set("ball.sofa");
}

TEST(threads_change_no_sample) {
    scan_save_obj("ball.obj", scan_ball(45));
    hrtf_set alone = simulated(1);
    hrtf_set shared = simulated(3);
    assert_memory_equal(alone.responses, shared.responses,
                        alone.count * 2 * alone.taps * sizeof(float));
}

RUN_TESTS(CASE(threads_change_no_sample))
