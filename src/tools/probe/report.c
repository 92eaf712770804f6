/* pinna_probe_analyse(): the four figures, and what each means. */
#include "pinna/analysis.h"

#include "base/arguments.h"
#include "base/numeric.h"
#include "report/page.h"
#include "tools/probe/measure.h"

/* Where the meaning of a figure changes. */
#define NO_ITD_US 50.0
#define FULL_ITD_US 500.0
#define SHORTEST_FILTER_S 0.0001
#define SHORTEST_ROOM_S 0.025
#define NO_HEIGHT_DB (-40.0)
#define FULL_HEIGHT_DB (-10.0)

/* What the plots leave out. */
#define HIGHEST_OF_RATE 0.47
#define LOWEST_LEVEL_DB (-60.0)
#define LOWEST_DECAY_DB (-80.0)
#define EARLIEST_MS (-2.0)

enum { DECAY_POINTS = 200, SIXTH_OCTAVE_AT_100_HZ = 12 };

typedef struct test_figure {
    const char *key;
    const char *name;
    double value;
    int decimals;
    bool is_count; /* an integer in the JSON */
    const char *unit;
    const char *meaning;
} test_figure;

static const char *meaning_of_itd(double itd_us) {
    if (itd_us < -NO_ITD_US)
        return "The right ear leads for a source on the left: the channels are swapped.";
    if (itd_us <= NO_ITD_US)
        return "There is no time difference, so this is panning, or panning with too little HRTF "
               "to move the peak. A head gives 600 to 800 us.";
    if (itd_us < FULL_ITD_US)
        return "That is only part of the 600 to 800 us that a head gives, as from a weakened or "
               "blended HRTF.";
    return "That is the delay round a head, so a full HRTF is at work.";
}

static const char *meaning_of_length(double length_s) {
    if (length_s < SHORTEST_FILTER_S)
        return "A click stays a click, so there is no filter: this is panning.";
    if (length_s < SHORTEST_ROOM_S)
        return "That is a short filter, such as an HRTF, with no room. Resampling alone also gives "
               "some tens of frames.";
    return "That is longer than any HRTF, so a room has been added.";
}

static const char *meaning_of_residual(double residual_db) {
    if (residual_db < NO_HEIGHT_DB)
        return "Front and overhead sound the same, so there is no cue for height.";
    if (residual_db < FULL_HEIGHT_DB)
        return "Front and overhead differ only a little, so the cue for height is weak.";
    return "Front and overhead differ strongly, as through a full HRTF; a difference in level "
           "alone would count too.";
}

static const char *meaning_of_coherence(double coherence) {
    if (coherence > 0.98)
        return "Both ears get the same waveform above 2 kHz, or one gets nothing: this is panning.";
    if (coherence > 0.9)
        return "The ears differ a little above 2 kHz, as with a small share of HRTF.";
    return "The ears get different waveforms above 2 kHz, as from an HRTF or a room.";
}

static void give_verdict(const probe_result *result, pinna_report *draft) {
    if (result->itd_us < -NO_ITD_US) {
        page_verdict(draft, PAGE_BOTH, TONE_BAD,
                     "The channels are swapped: the right ear leads for a source on the left.");
        return;
    }

    const char *method = "uses a full HRTF";
    if (result->itd_us <= NO_ITD_US)
        method = "pans, with no delay between the ears";
    else if (result->itd_us < FULL_ITD_US)
        method = "uses a weakened or blended HRTF";

    const char *height = "a strong cue";
    if (result->elevation_residual_db < NO_HEIGHT_DB)
        height = "no cue";
    else if (result->elevation_residual_db < FULL_HEIGHT_DB)
        height = "a weak cue";

    bool has_room = (double)result->response_frames / result->rate_hz >= SHORTEST_ROOM_S;
    page_verdict(draft, PAGE_BOTH, TONE_NEUTRAL,
                 "This renderer %s, adds %s room, and gives %s for height.", method,
                 has_room ? "a" : "no", height);
}

static void show_test(const test_figure *test, pinna_report *draft, table *csv) {
    double value = round_to(test->value, test->decimals);
    if (test->is_count)
        report_set(draft, draft->figures, test->key, json_integer((json_int_t)value));
    else
        report_set(draft, draft->figures, test->key, report_real(value, test->decimals));

    page_paragraph(draft, PAGE_TERMINAL, "%s: %.*f%s%s. %s", test->name, test->decimals, value,
                   test->unit ? " " : "", test->unit ? test->unit : "", test->meaning);
    page_fact(draft, PAGE_HTML, test->name, "%s", test->meaning);

    table_word(csv, test->key);
    table_number(csv, value, test->decimals);
    table_word(csv, test->meaning);
}

static void show_tests(const probe_result *result, pinna_report *draft) {
    double length_s = (double)result->response_frames / result->rate_hz;
    const test_figure tests[] = {{.key = "itd_us",
                                  .name = "ITD from the left",
                                  .value = result->itd_us,
                                  .unit = "\xC2\xB5s",
                                  .meaning = meaning_of_itd(result->itd_us)},
                                 {.key = "response_frames",
                                  .name = "Response length",
                                  .value = (double)result->response_frames,
                                  .is_count = true,
                                  .unit = result->response_frames > 1 ? "frames" : "frame",
                                  .meaning = meaning_of_length(length_s)},
                                 {.key = "elevation_residual_db",
                                  .name = "Elevation residual",
                                  .value = result->elevation_residual_db,
                                  .decimals = 1,
                                  .unit = "dB",
                                  .meaning = meaning_of_residual(result->elevation_residual_db)},
                                 {.key = "coherence",
                                  .name = "Coherence",
                                  .value = result->coherence,
                                  .decimals = 3,
                                  .meaning = meaning_of_coherence(result->coherence)}};

    for (size_t i = 0; i < COUNT_OF(tests); i++)
        page_headline(draft, (headline){.label = tests[i].name,
                                        .value = tests[i].value,
                                        .decimals = tests[i].decimals,
                                        .unit = tests[i].unit});

    table csv = table_begin("test|value|meaning");
    for (size_t i = 0; i < COUNT_OF(tests); i++)
        show_test(&tests[i], draft, &csv);
    page_csv(draft, &csv);

    report_set(draft, draft->figures, "sample_rate", json_integer(result->rate_hz));
    report_set(draft, draft->figures, "offset_frames", json_integer(result->offset_frames));
}

/* The left ear's mean power in a bin, from 900 to 1100 Hz. */
static double level_at_1_khz_db(const ear_spectra *ears) {
    double power = creal(band_sum(ears, ears->left, 900, 1100));
    return db_of_power(power * ears->bin_hz / 200);
}

/* One ear's mean power in a bin of a sixth octave. */
static double band_level_db(const ear_spectra *ears, size_t ear, size_t band) {
    double width_hz = sixth_octave_hz(band) * (exp2(1.0 / 12) - exp2(-1.0 / 12));
    double power = creal(sixth_octave_sum(ears, ear_spectra_powers(ears, ear), band));
    return db_of_power(power * ears->bin_hz / width_hz);
}

static bool show_spectra(const probe_result *result, arena *pool, pinna_report *draft, diag *log) {
    /* The first line sets the reference level. */
    static const struct {
        const char *name;
        probe_click click;
        size_t ear;
    } lines[] = {{"Front", CLICK_FRONT, 0},
                 {"Overhead", CLICK_ABOVE, 0},
                 {"Left, near ear", CLICK_LEFT, 0},
                 {"Left, far ear", CLICK_LEFT, 1}};

    double hz[SIXTH_OCTAVES];
    size_t count = 0;
    for (size_t band = SIXTH_OCTAVE_AT_100_HZ; band < SIXTH_OCTAVES; band++) {
        if (sixth_octave_hz(band) >= HIGHEST_OF_RATE * result->rate_hz)
            break;
        hz[count] = sixth_octave_hz(band);
        count++;
    }

    plot picture = {.title = "The responses to the clicks",
                    .note = "Against the frontal click at 1 kHz.",
                    .x_kind = AXIS_FREQUENCY,
                    .y_label = "Level (dB)",
                    .y_low = -5,
                    .y_high = 5};
    double levels_db[COUNT_OF(lines)][SIXTH_OCTAVES];
    double reference_db = 0;
    for (size_t line = 0; line < COUNT_OF(lines); line++) {
        ear_spectra ears;
        if (!probe_spectra(result, lines[line].click, pool, &ears, log))
            return false;
        if (line == 0)
            reference_db = level_at_1_khz_db(&ears);

        for (size_t i = 0; i < count; i++) {
            size_t band = SIXTH_OCTAVE_AT_100_HZ + i;
            double level_db = band_level_db(&ears, lines[line].ear, band) - reference_db;
            levels_db[line][i] = level_db > LOWEST_LEVEL_DB ? level_db : NAN;
        }
        plot_add_line(&picture, lines[line].name, hz, levels_db[line], count);
    }
    page_plot(draft, PAGE_BOTH, &picture);
    return true;
}

/* The energy decay curve, by Schroeder's integration from the end backwards. */
static void show_decay(const probe_result *result, pinna_report *draft) {
    const probe_response *front = &result->responses[CLICK_FRONT];
    double times_ms[DECAY_POINTS];
    double decay_db[DECAY_POINTS];
    double energy = 0;
    size_t frame = front->frames;
    for (size_t i = 0; i < DECAY_POINTS; i++) {
        size_t point = DECAY_POINTS - 1 - i;
        while (frame > front->frames * point / DECAY_POINTS) {
            frame--;
            energy += probe_power_at(front, frame);
        }
        times_ms[point] = 1000 * ((double)frame - (double)result->peak_frame) / result->rate_hz;
        decay_db[point] = db_of_power(energy);
    }

    double total_db = db_of_power(energy);
    for (size_t point = 0; point < DECAY_POINTS; point++) {
        if (times_ms[point] > EARLIEST_MS)
            decay_db[point] = fmax(decay_db[point] - total_db, LOWEST_DECAY_DB);
        else
            decay_db[point] = NAN;
    }

    plot picture = {.title = "Energy still to come after the frontal click",
                    .x_label = "Time (ms)",
                    .y_label = "Share (dB)",
                    .y_low = LOWEST_DECAY_DB,
                    .y_high = 0};
    plot_add_line(&picture, NULL, times_ms, decay_db, DECAY_POINTS);
    page_plot(draft, PAGE_HTML, &picture);
}

static bool analyse(stereo_input *recording, const char *path, arena *pool, pinna_report *draft,
                    diag *log) {
    probe_result result;
    if (!probe_measure(recording, pool, &result, log))
        return false;

    page_begin(draft, "What this renderer does");
    page_subject(draft, path);
    give_verdict(&result, draft);
    show_tests(&result, draft);
    page_paragraph(draft, PAGE_BOTH, "The probe is in %s, with a delay of %lld frames.", path,
                   (long long)result.offset_frames);
    page_warnings(draft, log->warnings);
    if (!show_spectra(&result, pool, draft, log))
        return false;
    show_decay(&result, draft);
    page_end(draft, log->warnings);
    return true;
}

static bool fill(const char *const *paths, size_t count, const pinna_settings *settings,
                 pinna_report *draft, diag *log) {
    (void)count;
    (void)settings;
    const char *path = paths[0];
    log->file = path;

    arena pool = {0};
    stereo_input recording = {0};
    bool is_analysed = stereo_open(&recording, path, 0, log);
    if (is_analysed)
        is_analysed = analyse(&recording, path, &pool, draft, log);
    stereo_close(&recording);
    arena_free(&pool);
    return is_analysed;
}

pinna_status pinna_probe_analyse(const char *path, const pinna_settings *settings,
                                 pinna_report **report, pinna_error *error) {
    CLEAR_RESULT(report);
    if (!IS_GIVEN(path, error))
        return PINNA_ERROR_ARGUMENT;

    return page_make_report(fill, &path, 1, settings, report, error);
}
