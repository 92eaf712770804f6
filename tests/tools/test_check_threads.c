#include "support/masters.h"

/* More tracks than one group of the renderer's, some with faults. */
TEST(threads_change_no_figure) {
    enum { COUNT = 40 };
    float *tracks[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        tracks[i] = i % 3 ? noise(RATE, 0.1) : NULL;
    tracks[38] = tracks[1];
    memset(tracks[2] + 20000, 0, 1000 * sizeof(float));
    save_tracks("many.wav", still_objects(COUNT), tracks, COUNT, RATE, 24);

    check_master("many.wav", "threads=1");
    const char *json = formatted("%s", report_form(PINNA_REPORT_JSON));
    const char *page = formatted("%s", report_form(PINNA_REPORT_HTML));
    assert_mentions(found_rules(), "warning drop-out, warning duplicate");

    for (int threads = 2; threads <= 5; threads += 3) {
        check_master("many.wav", formatted("threads=%d", threads));
        assert_string_equal(report_form(PINNA_REPORT_JSON), json);
        assert_string_equal(report_form(PINNA_REPORT_HTML), page);
    }
}

RUN_TESTS(CASE(threads_change_no_figure))
