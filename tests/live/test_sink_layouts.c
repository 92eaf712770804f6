/* The positions that a sink gives its channels. */
#include "scene/layout.h"
#include "support/product.h"

#ifdef PINNA_PIPEWIRE
#include <spa/debug/types.h>
#include <spa/param/audio/type-info.h>

#include "live/audio/pipewire/positions.h"
#include "live/desktop.h"

static struct spa_audio_info_raw format_of(const layout *speakers) {
    struct spa_audio_info_raw format = {0};
    diag log = {0};

    assert_true(positions_fill(&format, speakers->labels, &log));
    return format;
}

static const char *positions_of(const char *name) {
    struct spa_audio_info_raw format = format_of(layout_named(name));
    const char *names = "";

    for (size_t i = 0; i < format.channels; i++)
        names =
            formatted("%s %s", names,
                      spa_debug_type_find_short_name(spa_type_audio_channel, format.position[i]));
    return names + 1;
}

/* The order is that of WAVE's channel mask, or of ITU-R BS.2051. */
TEST(the_usual_layouts_have_the_usual_positions) {
    assert_string_equal(positions_of("mono"), "MONO");
    assert_string_equal(positions_of("quad"), "FL FR RL RR");
    assert_string_equal(positions_of("5.1"), "FL FR FC LFE RL RR");
    assert_string_equal(positions_of("6.1"), "FL FR FC LFE RC SL SR");
    assert_string_equal(positions_of("5.1.2"), "FL FR FC LFE RL RR TFL TFR");
    assert_string_equal(positions_of("7.1.4"), "FL FR FC LFE RL RR SL SR TFL TFR TRL TRR");
    assert_string_equal(positions_of("0+7+0"), "FL FR FC LFE SL SR RL RR");
}

TEST(no_layout_has_a_position_twice) {
    for (size_t i = 0; layout_at(i); i++) {
        struct spa_audio_info_raw format = format_of(layout_at(i));
        assert_int_equal(format.channels, layout_channels(layout_at(i)->labels));

        for (size_t later = 0; later < format.channels; later++)
            for (size_t earlier = 0; earlier < later; earlier++)
                assert_int_not_equal(format.position[earlier], format.position[later]);
    }
}

TEST(a_sound_field_is_refused) {
    desktop_isolate();
    outcome end = shell("pinna sink --layout ambix");

    assert_int_equal(end.status, 2);
    assert_mentions(end.err, "must be one of speakers");
}

RUN_TESTS(CASE(the_usual_layouts_have_the_usual_positions), CASE(no_layout_has_a_position_twice),
          CASE(a_sound_field_is_refused))
#else
int main(void) {
    return EXIT_SKIPPED;
}
#endif
