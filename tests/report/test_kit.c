#include <zlib.h>

#include "report/page.h"
#include "report/plot_axis.h"
#include "report/timecode_axis.h"
#include "support/pages.h"

#define HOSTILE "=<script>\033[2J\"'&\xFF"

static pinna_report *sealed(pinna_report *draft) {
    static pinna_report *last;
    pinna_report_destroy(last);
    diag log = {0};
    assert_true(report_seal(draft, &last, &log));
    return last;
}

static const char *html_of(pinna_report *draft) {
    return pinna_report_text(sealed(draft), PINNA_REPORT_HTML);
}

static size_t count_in(const char *whole, const char *part) {
    size_t count = 0;
    for (const char *at = strstr(whole, part); at; at = strstr(at + 1, part))
        count++;
    return count;
}

static const char *labels_of(const plot_axis *axis) {
    const char *labels = "";
    plot_tick tick;
    for (int i = 0; plot_axis_tick(axis, i, &tick); i++)
        labels = formatted("%s%s ", labels, tick.label);
    return labels;
}

TEST(angles_end_at_180_and_90_with_left_on_the_left) {
    const double angles[] = {-20, 35};
    plot picture = {.x_kind = AXIS_AZIMUTH, .y_kind = AXIS_ELEVATION};
    plot_add_line(&picture, NULL, angles, angles, 2);
    plot_axis x;
    plot_axis y;
    assert_true(plot_choose_axes(&picture, 6, &x, &y));
    assert_true(plot_axis_fraction(&x, 180) == 0 && plot_axis_fraction(&x, -180) == 1);
    assert_true(plot_axis_fraction(&y, -90) == 0 && plot_axis_fraction(&y, 90) == 1);
}

TEST(time_is_shown_as_a_clock) {
    static const struct {
        double times_s[2];
        const char *labels;
    } cases[] = {{{0, 170}, "0:00 0:30 1:00 1:30 2:00 2:30 "},
                 {{59.3, 60.3}, "0:59.4 0:59.6 0:59.8 1:00.0 1:00.2 "},
                 {{3000, 4300}, "50:00 55:00 1:00:00 1:05:00 1:10:00 "}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        plot picture = {.x_kind = AXIS_TIME};
        plot_add_line(&picture, NULL, cases[i].times_s, cases[i].times_s, 2);
        plot_axis x;
        plot_axis y;
        assert_true(plot_choose_axes(&picture, 6, &x, &y));
        assert_string_equal(labels_of(&x), cases[i].labels);
    }
}

TEST(any_points_lie_within_their_axes) {
    for (int round = 0; round < 500; round++) {
        double scale = pow(10, uniform(-4, 7));
        double xs[2] = {scale * uniform(0.1, 1), scale * uniform(0.1, 1)};
        double ys[2] = {scale * uniform(-1, 1), scale * uniform(-1, 1)};
        static const axis_kind kinds[] = {AXIS_NUMBER, AXIS_FREQUENCY, AXIS_TIME};
        plot picture = {.x_kind = kinds[round % 3]};
        size_t count = 1 + (size_t)round % 2;
        plot_add_line(&picture, NULL, xs, ys, count);

        plot_axis x;
        plot_axis y;
        plot_tick tick;
        assert_true(plot_choose_axes(&picture, 6, &x, &y));
        for (size_t i = 0; i < count; i++)
            assert_true(plot_axis_holds(&x, xs[i]) && plot_axis_holds(&y, ys[i]));
        assert_true(plot_axis_tick(&y, 1, &tick) && !plot_axis_tick(&y, 9, &tick));
    }
}

TEST(a_name_keeps_its_colour_and_a_plot_its_numbers) {
    const double x[] = {1, 2, 3};
    const double y[] = {0.5, NAN, -1234.5};
    plot first = {.title = "First", .x_label = "Step", .y_label = "dB"};
    plot second = {.title = "Second"};
    plot_add_line(&first, "one", x, y, 3);
    plot_add_line(&first, "two", x, x, 3);
    plot_add_line(&second, "two", x, y, 3)->is_scattered = true;

    pinna_report draft = report_begin();
    page_plot(&draft, PAGE_HTML, &first);
    page_plot(&draft, PAGE_HTML, &second);
    const char *html = html_of(&draft);
    assert_mentions(html, "<i class=\"c1 \"></i>two");
    assert_mentions(html, "<i class=\"c1 dots\"></i>two");
    assert_string_equal(embedded_file(html, "First", "text/csv").data,
                        "\"Step\",\"one: dB\",\"two: dB\"\n1,0.5,1\n2,,2\n3,-1234.5,3\n");
    assert_string_equal(embedded_file(html, "Second", "text/csv").data,
                        "\"Series\",\"x\",\"y\"\n\"two\",1,0.5\n\"two\",3,-1234.5\n");
}

static size_t big_endian_at(const char *at) {
    const uint8_t *bytes = (const uint8_t *)at;
    return (size_t)bytes[0] << 24 | (size_t)bytes[1] << 16 | (size_t)bytes[2] << 8 | bytes[3];
}

/* Checks the sum of each chunk on its way. */
static blob png_chunk(blob png, const char *name) {
    for (size_t at = 8; at < png.size;) {
        size_t size = big_endian_at(png.data + at);
        const char *start = png.data + at + 4;
        assert_int_equal(crc32(0, (const Bytef *)start, (uInt)size + 4),
                         big_endian_at(start + 4 + size));
        if (memcmp(start, name, 4) == 0)
            return (blob){.data = start + 4, .size = size};
        at += size + 12;
    }
    fail();
    return png;
}

TEST(a_heat_map_has_each_value_at_its_place) {
    const double azimuths_deg[] = {-90, 90};
    const double elevations_deg[] = {-45, 45};
    const double values[] = {0, NAN, 0.5, 1};
    plot picture = {.title = "Map", .x_kind = AXIS_AZIMUTH, .y_kind = AXIS_ELEVATION};
    heat_map map = {
        .columns = 2, .rows = 2, .values = values, .x = azimuths_deg, .y = elevations_deg};
    pinna_report draft = report_begin();
    page_heat_map(&draft, &picture, &map);
    const char *html = html_of(&draft);
    assert_mentions(embedded_file(html, "Map", "text/csv").data, "\",-90,90\n-45,0,\n45,0.5,1\n");

    blob png = embedded_file(html, "Map", "image/png");
    size_t row_bytes = 1 + big_endian_at(png_chunk(png, "IHDR").data);
    size_t height = big_endian_at(png_chunk(png, "IHDR").data + 4);
    uLongf size = (uLongf)(row_bytes * height);
    uint8_t *rows = arena_alloc(&test_pool, size, 1);
    blob packed = png_chunk(png, "IDAT");
    assert_int_equal(uncompress(rows, &size, (const Bytef *)packed.data, (uLong)packed.size), Z_OK);
    assert_int_equal(size, row_bytes * height);

    /* The only filter besides none adds the row above. */
    for (uint8_t *row = rows; row < rows + size; row += row_bytes)
        for (size_t i = 1; row[0] == 2 && i < row_bytes; i++)
            row[i] += (row - row_bytes)[i];

    /* Left and up is the highest value, and the ends and middle of viridis are published. */
    const char *palette = png_chunk(png, "PLTE").data;
    assert_memory_equal(palette + 3 * (size_t)rows[1], "\xFD\xE7\x25", 3);
    assert_memory_equal(palette + 3 * (size_t)rows[row_bytes - 1], "\x21\x91\x8C", 3);
    assert_memory_equal(palette + 3 * (size_t)rows[size - 1], "\x44\x01\x54", 3);
    assert_int_equal(rows[size - row_bytes + 1], 0);
    assert_int_equal(png_chunk(png, "tRNS").data[0], 0);
}

static void name_hostile(const void *context, double value, char label[PLOT_LABEL_BYTES]) {
    (void)context, (void)value;
    text_format(label, PLOT_LABEL_BYTES, "%s", HOSTILE);
}

static void add_every_plot(pinna_report *draft) {
    static const char *const names[] = {HOSTILE, HOSTILE};
    static const double values[] = {0, 1, 1, 0};
    plot_line crowd = {.name = HOSTILE, .x = values, .y = values, .count = 2};
    plot picture = {.title = HOSTILE,
                    .note = HOSTILE,
                    .x_label = HOSTILE,
                    .y_label = HOSTILE,
                    .x_names = names,
                    .x_name_count = 2,
                    .y_names = names,
                    .x_namer = name_hostile,
                    .crowd = &crowd,
                    .crowd_count = 1,
                    .crowd_name = HOSTILE};
    plot_add_line(&picture, HOSTILE, values, values, 2);
    plot_add_mark(&picture, (plot_mark){.label = HOSTILE});
    page_plot(draft, PAGE_BOTH, &picture);

    heat_map map = {.columns = 2, .rows = 2, .values = values, .value_label = HOSTILE};
    page_heat_map(draft, &picture, &map);
    page_heat_table(draft, &picture, &map, 1);

    lane_flag flag = {.label = HOSTILE};
    lane row = {
        .name = HOSTILE, .group = HOSTILE, .values = values, .flags = &flag, .flag_count = 1};
    page_lanes(draft, &picture,
               &(lane_set){.lanes = &row, .lane_count = 1, .step = 1, .step_count = 4, .high = 1});
    page_intervals(draft, &picture,
                   &(interval_set){.categories = names,
                                   .category_count = 1,
                                   .groups = names,
                                   .group_count = 1,
                                   .intervals = &(interval){.value = 1, .high = 2}});

    picture.x_namer = NULL;
    picture.x_kind = AXIS_CATEGORY;
    page_plot(draft, PAGE_BOTH, &picture);
}

TEST(foreign_text_stays_text_in_every_part) {
    pinna_report draft = report_begin();
    page_begin(&draft, HOSTILE);
    page_subject(&draft, HOSTILE);
    page_verdict(&draft, PAGE_BOTH, TONE_BAD, "%s", HOSTILE);
    page_headline(&draft,
                  (headline){.label = HOSTILE, .words = HOSTILE, .unit = HOSTILE, .note = HOSTILE});
    page_fact(&draft, PAGE_BOTH, HOSTILE, "%s", HOSTILE);
    page_finding(&draft, PAGE_BOTH, TONE_CAUTION, HOSTILE, "%s", HOSTILE);
    add_every_plot(&draft);

    const pinna_report *report = sealed(&draft);
    const char *html = pinna_report_text(report, PINNA_REPORT_HTML);
    assert_null(strstr(html, "<script"));
    assert_null(strstr(html, "\"'&"));
    assert_null(strpbrk(html, "\033\xFF"));
    assert_null(strpbrk(pinna_report_text(report, PINNA_REPORT_TEXT), "\033\xFF"));

    assert_int_equal(count_in(html, "download=\"0"), 6);
    for (int i = 1; i <= 6; i++) {
        const char *csv =
            embedded_file(html, formatted("\"%02d-script-2j.csv", i), "text/csv").data;
        assert_mentions(csv, "\"'=<script>?[2J\"\"'&?");
        assert_null(strstr(csv, "\"="));
    }
}

TEST(items_that_follow_one_another_form_one_list) {
    pinna_report draft = report_begin();
    page_fact(&draft, PAGE_BOTH, "One", "1");
    page_fact(&draft, PAGE_BOTH, "Two", "2");
    page_finding(&draft, PAGE_BOTH, TONE_BAD, "Track 3", "It clips.");
    page_fact(&draft, PAGE_BOTH, "Three", "3");

    const pinna_report *report = sealed(&draft);
    assert_string_equal(
        pinna_report_text(report, PINNA_REPORT_TEXT),
        "One         1\nTwo         2\n\nfault    Track 3: It clips.\n\nThree       3\n");
    assert_int_equal(count_in(pinna_report_text(report, PINNA_REPORT_HTML), "<dl "), 2);
    assert_int_equal(count_in(pinna_report_text(report, PINNA_REPORT_HTML), "</dl>"), 2);
}

TEST(each_of_many_lanes_is_drawn_once) {
    static const double levels[] = {-60, -30, 0};
    lane lanes[128];
    for (size_t i = 0; i < COUNT_OF(lanes); i++)
        lanes[i] = (lane){.name = formatted("Lane %zu.", i), .values = i % 2 ? levels : NULL};

    pinna_report draft = report_begin();
    lane_set set = {.lanes = lanes, .lane_count = 128, .step = 1, .step_count = 3, .low = -60};
    page_lanes(&draft, &(plot){.title = "Lanes", .x_kind = AXIS_TIME}, &set);
    const char *html = html_of(&draft);
    for (size_t i = 0; i < COUNT_OF(lanes); i++)
        assert_int_equal(count_in(html, formatted(">Lane %zu.<", i)), 1);
    assert_int_equal(count_in(html, "class=\"quiet\""), 64);
    assert_near(number_at(embedded_file(html, "Lanes", "text/csv").data, 1, 128), -30, 0);
}

/* On a phone the lanes are 200 pixels wide, and a timecode with frames takes 70. */
TEST(timecodes_under_lanes_do_not_collide_on_a_phone) {
    static const double levels[] = {-60, -30, 0};
    const timecode_clock clock = {.start_s = 3598, .rate = FRAME_RATE_24};
    plot picture = {.title = "Lanes", .x_kind = AXIS_TIME, .x_high = 12};
    timecode_axis_set(&picture, &clock);

    pinna_report draft = report_begin();
    const lane only = {.name = "L", .values = levels};
    lane_set set = {.lanes = &only, .lane_count = 1, .step = 4, .step_count = 3, .low = -60};
    page_lanes(&draft, &picture, &set);

    const char *html = html_of(&draft);
    assert_mentions(html, ">00:59:58:00<");
    assert_in_range(count_in(html, "<text class=\"x\""), 2, 3);
}

RUN_TESTS(CASE(angles_end_at_180_and_90_with_left_on_the_left), CASE(time_is_shown_as_a_clock),
          CASE(any_points_lie_within_their_axes),
          CASE(a_name_keeps_its_colour_and_a_plot_its_numbers),
          CASE(a_heat_map_has_each_value_at_its_place), CASE(foreign_text_stays_text_in_every_part),
          CASE(items_that_follow_one_another_form_one_list), CASE(each_of_many_lanes_is_drawn_once),
          CASE(timecodes_under_lanes_do_not_collide_on_a_phone))
