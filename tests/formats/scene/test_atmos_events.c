/* The events of a .atmos set. */
#include "support/atmos_sets.h"
#include "support/product.h"

static const char *one_object(const char *events, const float *samples) {
    return save_atmos_set("a", atmos_manifest("a", "", 1), events, samples, 1, RATE);
}

static const timeline *line_of(const char *events) {
    return &open_scene(one_object(events, NULL), "")->model.sources[0].line;
}

static const char *dolby_block(int start, int end, int ramp, const char *content) {
    return adm_block_at((double)start / RATE, (double)(end - start) / RATE,
                        formatted("%s<jumpPosition interpolationLength=\"%.9f\">1</jumpPosition>",
                                  content, (double)ramp / RATE));
}

static float *exact_in_24_bits(size_t count) {
    float *samples = noise(count, 0.1);
    for (size_t i = 0; i < count; i++)
        samples[i] = ldexpf(roundf(ldexpf(samples[i], 23)), -23);
    return samples;
}

static void assert_twins(const char *events, const char *blocks) {
    float *samples = exact_in_24_bits(RATE);
    stereo wanted = render(save_object(blocks, samples, RATE), "hrtf=sphere");
    assert_below(stereo_difference_db(render(one_object(events, samples), "hrtf=sphere"), wanted),
                 -90);
    assert_string_equal(warnings(), "");
}

TEST(a_random_set_renders_as_its_adm_twin) {
    /* The five decimals of ADM's times can say these exactly. */
    static const int lengths[] = {528, 1536, 1536, 4800, 9000};
    for (int trial = 0; trial < 4; trial++) {
        const char *events = "";
        const char *blocks = "";
        double x = 0;
        for (int start = 0; start < RATE;) {
            int end = start + lengths[(int)uniform(0, 5)];
            end = end + 528 > RATE ? RATE : end;
            int ramp = uniform(0, 1) < 0.5 ? 0 : 512;
            x = round_to(fmax(fmin(x + uniform(-0.3, 0.3), 1), -1), 3);
            double z = round_to(uniform(0, 0.1), 3);
            double gain_db = round_to(uniform(-1, 0), 1);

            events = formatted(
                "%s  - {ID: 10, samplePos: %d, pos: [%g, 1, %g], gain: %g, rampLength: %d}\n",
                events, start, x, z, gain_db, ramp);
            const char *values =
                formatted("%s<gain>%.9f</gain>", adm_cube(x, 1, z), gain_of_db(gain_db));
            blocks = formatted("%s%s", blocks, dolby_block(start, end, ramp ? ramp : 250, values));
            start = end;
        }
        assert_twins(events, blocks);
    }
}

TEST(size_snap_zones_and_the_head_lock_are_those_of_adm) {
    static const char *const pairs[][2] = {
        {"size: 0.3",
         "<width>0.3</width><depth>0.3</depth><height>0.3</height><diffuse>1</diffuse>"},
        {"size3D: [0.5, 0.2, 0]", "<width>0.5</width><depth>0.2</depth><diffuse>1</diffuse>"},
        {"size3D: false, decorr: 1", ""},
        {"size: 1, decorr: 0", "<width>1</width><depth>1</depth><height>1</height>"},
        {"snap: 1", "<channelLock>1</channelLock>"},
        {"headTrackMode: head relative", "<headLocked>1</headLocked>"},
        {"binauralRenderMode: off", "<headphoneVirtualise bypass=\"1\"/>"},
        {"elevation: false", "<zoneExclusion><zone minZ=\"0.4995\" maxZ=\"1\"/></zoneExclusion>"},
        {"zones: no back",
         "<zoneExclusion><zone maxY=\"-0.41934\" maxZ=\"0.499\"/></zoneExclusion>"},
        {"zones: screen only",
         "<zoneExclusion><zone maxY=\"0.83871\" maxZ=\"0.499\"/></zoneExclusion>"},
        {"zones: no sides", "<zoneExclusion><zone minY=\"-0.41934\" maxY=\"0.83871\" "
                            "maxZ=\"0.499\"/></zoneExclusion>"},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const char *values = formatted("%s%s", adm_cube(-0.8, -0.4, 0.3), pairs[i][1]);
        place wanted =
            first_waypoint(open_scene(save_object(dolby_block(0, RATE, 0, values), NULL, 0), ""), 0)
                ->place;
        const timeline *line =
            line_of(formatted("  - {ID: 10, pos: [-0.8, -0.4, 0.3], %s}\n", pairs[i][0]));
        assert_true(place_equal(&line->waypoints[0].place, &wanted));
    }
}

TEST(an_event_inherits_its_id_and_its_time_from_the_one_before_it) {
    const char *events = "  - {ID: 10, samplePos: 0, pos: [-1, 1, 0], rampLength: 100}\n"
                         "  - {ID: 11, pos: [1, 1, 0], binauralRenderMode2: middle}\n"
                         "  - {samplePos: 24000, gain: -6}\n"
                         "  - {ID: 10, gain: -inf, rampLength: 7, rampLength: 2000}\n";
    const scene *model =
        &open_scene(save_atmos_set("a", atmos_manifest("a", "", 2), events, NULL, 2, RATE), "")
             ->model;

    assert_true(timeline_at(&model->sources[0].line, 24000).gain == 1);
    assert_near(timeline_at(&model->sources[0].line, 25000).gain, 0.5, 1e-6);
    assert_true(timeline_at(&model->sources[0].line, 26000).gain == 0);
    assert_near(timeline_at(&model->sources[1].line, 24250).gain, 0.501187, 1e-6);
    assert_int_equal(model->tracks[1].binaural_mode, PINNA_MODE_MID);
}

TEST(a_new_ramp_starts_from_where_the_last_has_got_to) {
    const timeline *line =
        line_of("  - {ID: 10, samplePos: 0, pos: [-1, 1, 0], rampLength: 20000}\n"
                "  - {samplePos: 10000, pos: [1, 1, 0], gain: -.inf}\n"
                "  - {samplePos: 15000, gain: 0}\n");
    assert_near(timeline_at(line, 15000).gain, 0.75, 1e-6);
    assert_near(line->waypoints[1].place.position[0], -0.5, 1e-6);
    assert_near(timeline_at(line, 25000).gain, 0.875, 1e-6);
}

TEST(an_event_with_no_new_target_leaves_a_ramp_alone) {
    const timeline *line = line_of("  - {ID: 10, samplePos: 0, pos: [0, 1, 0], rampLength: 20000}\n"
                                   "  - {samplePos: 10000, gain: -Infinity}\n"
                                   "  - {samplePos: 15000, rampLength: 32}\n"
                                   "  - {samplePos: 20000, binauralRenderMode: far}\n");
    for (int frame = 10000; frame < 30000; frame += 2500)
        assert_near(timeline_at(line, frame).gain, 1 - (frame - 10000) / 20000.0, 1e-6);
    assert_int_equal(timeline_at(line, 29000).place.mode, PINNA_MODE_FAR);
}

TEST(an_object_that_is_parked_fades_where_it_is_and_wakes_at_its_place) {
    const timeline *line =
        line_of("  - {ID: 10, samplePos: 0, pos: [1, -1, 0], rampLength: 4000, importance: 0.0}\n"
                "  - {samplePos: 10000, active: false, pos: [-2001, 2001, 0]}\n"
                "  - {samplePos: 20000, active: true, pos: [1, 1, 0]}\n"
                "  - {samplePos: 23000, gain: -1}\n");
    assert_string_equal(warnings(), "");
    assert_true(timeline_at(line, 0).gain == 1 && timeline_at(line, 15000).gain == 0);
    for (size_t i = 0; i < line->count; i++)
        assert_true(line->waypoints[i].place.position[0] == 1);
    assert_true(line->waypoints[2].place.position[1] == 1);
}

TEST(a_bed_plays_with_no_events_and_an_object_does_not) {
    const char *path = save_atmos_set("a", atmos_manifest("a", "L", 2),
                                      "  - {ID: 10, samplePos: 900, pos: [0, 1, 0]}\n"
                                      "  - {ID: 12, gain: 0}\n",
                                      NULL, 3, RATE);
    const pinna_scene *opened = open_scene(path, "");
    assert_true(first_waypoint(opened, 0)->gain == 1);
    assert_int_equal(first_waypoint(opened, 1)->start, 900);
    assert_mentions(warnings(), "track 3 is not rendered: no event gives it a position");
    assert_mentions(warnings(),
                    "a.atmos.metadata: line 4: the manifest has no track with the ID 12");
}

static pinna_binaural_mode mode_of_bed(const char *object_mode) {
    const char *events = formatted("  - {ID: 0, samplePos: 0, binauralRenderMode: off}\n"
                                   "  - {ID: 10, pos: [0, 1, 0], binauralRenderMode: %s}\n",
                                   object_mode);
    const char *path = save_atmos_set("a", atmos_manifest("a", "L", 1), events, NULL, 2, RATE);
    return first_waypoint(open_scene(path, ""), 0)->place.mode;
}

TEST(the_constant_modes_of_decoders_do_not_take_the_hrtf_from_a_bed) {
    assert_int_equal(mode_of_bed("undefined"), PINNA_MODE_UNSET);
    assert_mentions(warnings(), "every bed channel has the binaural mode off");
    assert_int_equal(mode_of_bed("near"), PINNA_MODE_OFF);
    assert_string_equal(warnings(), "");
}

TEST(a_wrong_event_is_named_with_its_line) {
    static const char *const cases[][2] = {
        {"  - {ID: 10, gain: .inf}", "line 3: gain is \".inf\", and must be decibels"},
        {"  - {ID: 10, gain: nan}", "line 3: gain is \"nan\""},
        {"  - {ID: 10, pos: [0, 1]}", "line 3: pos must be three numbers"},
        {"  - {ID: 10, pos: [0, 1, x]}", "line 3: pos is \"x\""},
        {"  - {ID: 10, samplePos: -1}", "line 3: samplePos is \"-1\""},
        {"  - {ID: 10, active: maybe}", "line 3: active is \"maybe\""},
        {"  - {samplePos: 0}", "line 3: the first event has no ID"},
        {"  - {ID: 10, samplePos: 9}\n  - {samplePos: 8}", "line 4: the events of ID 10 go back"},
        {"  - {ID: 10, pos: [0, 1", "it is not valid YAML"},
        {"  - &a {ID: 10}\n  - *a", "line 4: YAML's aliases are not followed"},
        {"  - 10", "line 3: found a single value"},
        {"sampleRate: 96000", "line 3: its sampleRate is \"96000\", and the audio file's is 48000"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *message = refusal(one_object(cases[i][0], NULL), "");
        assert_mentions(message, "a.atmos.metadata: line");
        assert_mentions(message, cases[i][1]);
    }

    char deep[200] = "";
    memset(deep, '[', sizeof deep - 1);
    assert_mentions(refusal(one_object(formatted("  - x: %s", deep), NULL), ""), "nested deeper");
}

TEST(events_are_streamed_in_any_encoding) {
    enum { EVENTS = 4000 };
    text events = {0};
    text_add(&events, "\xEF\xBB\xBF"
                      "events:\r\n");
    for (int i = 0; i < EVENTS; i++)
        text_add(
            &events,
            "  - ID: 10 # \xC3\xA9\xE2\x82\xAC\r\n    samplePos: %d\r\n    pos: [%g, 1, 0]\r\n",
            10 * i, (double)i / EVENTS);
    one_object("", NULL);
    save("utf8", blob_text(events.data));
    text_free(&events);

    const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        assert_int_equal(shell("iconv -f UTF-8 -t %s utf8 >a.atmos.metadata", encodings[i]).status,
                         0);
        const scene *model = &open_scene("a.atmos", "")->model;
        assert_int_equal(model->tracks[0].blocks, EVENTS);
        assert_near(timeline_at(&model->sources[0].line, RATE - 1).place.position[0], 0.99975,
                    1e-6);
    }
}

RUN_TESTS(CASE(a_random_set_renders_as_its_adm_twin),
          CASE(size_snap_zones_and_the_head_lock_are_those_of_adm),
          CASE(an_event_inherits_its_id_and_its_time_from_the_one_before_it),
          CASE(a_new_ramp_starts_from_where_the_last_has_got_to),
          CASE(an_event_with_no_new_target_leaves_a_ramp_alone),
          CASE(an_object_that_is_parked_fades_where_it_is_and_wakes_at_its_place),
          CASE(a_bed_plays_with_no_events_and_an_object_does_not),
          CASE(the_constant_modes_of_decoders_do_not_take_the_hrtf_from_a_bed),
          CASE(a_wrong_event_is_named_with_its_line), CASE(events_are_streamed_in_any_encoding))
