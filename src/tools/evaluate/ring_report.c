#include "tools/evaluate/ring_report.h"

#include "base/numeric.h"
#include "load/hrtf.h"
#include "report/page.h"

#define YAW_LABEL "The head's yaw (left is positive)"
#define RING_NAME "The ring"

enum { HEADINGS_BYTES = 256, WORDS_BYTES = 128 };

typedef struct reference_words {
    const char *name;
    const char *spectral_key;
    const char *itd_key;
    const char *ild_key;
} reference_words;

static const reference_words REFERENCES[RING_REFERENCES] = {
    [REFERENCE_IDEAL] = {.name = "A microphone at the ear",
                         .spectral_key = "third_octave_error_db",
                         .itd_key = "itd_error_us",
                         .ild_key = "ild_error_db"},
    [REFERENCE_HRTF] = {.name = "The HRTF",
                        .spectral_key = "hrtf_third_octave_gap_db",
                        .itd_key = "hrtf_itd_gap_us",
                        .ild_key = "hrtf_ild_gap_db"}};

static double rms(const double values[RING_YAWS]) {
    double squares = 0;
    for (size_t i = 0; i < RING_YAWS; i++)
        squares += values[i] * values[i];
    return sqrt(squares / RING_YAWS);
}

static double rms_difference(const double a[RING_YAWS], const double b[RING_YAWS]) {
    double differences[RING_YAWS];
    for (size_t i = 0; i < RING_YAWS; i++)
        differences[i] = a[i] - b[i];
    return rms(differences);
}

/* RMS over a whole turn of the head. */
typedef struct ring_errors {
    double spectral_db;
    double itd_us;
    double ild_db;
} ring_errors;

static ring_errors errors_against(const ring_evaluation *result, size_t reference) {
    const cues_by_yaw *cues = &result->references[reference];
    return (ring_errors){.spectral_db = rms(result->spectral_db[reference]),
                         .itd_us = rms_difference(result->ring.itd_us, cues->itd_us),
                         .ild_db = rms_difference(result->ring.ild_db, cues->ild_db)};
}

static void show_verdict(const ring_evaluation *result, pinna_report *draft) {
    size_t worst = 0;
    for (size_t i = 1; i < RING_TONES; i++)
        if (result->noise_db[i] > result->noise_db[worst])
            worst = i;

    ring_errors errors = errors_against(result, REFERENCE_IDEAL);
    page_verdict(
        draft, PAGE_BOTH, TONE_NEUTRAL,
        "The ring is off by %.1f dB in spectrum and %.0f \xC2\xB5s in ITD from a microphone at "
        "the ear, and its switching noise is at most %.0f dB.",
        errors.spectral_db, errors.itd_us, result->noise_db[worst]);

    char note[WORDS_BYTES];
    text_format(note, sizeof note, "At its worst, beside %g Hz", RING_TONES_HZ[worst]);
    const headline headlines[] = {
        {.label = "Spectral error",
         .value = errors.spectral_db,
         .decimals = 1,
         .unit = "dB",
         .note = "RMS, in third octaves"},
        {.label = "ITD error",
         .value = errors.itd_us,
         .unit = "\xC2\xB5s",
         .note = "RMS, from 200 to 1500 Hz"},
        {.label = "ILD error",
         .value = errors.ild_db,
         .decimals = 1,
         .unit = "dB",
         .note = "RMS, above 1.5 kHz"},
        {.label = "Switching noise", .value = result->noise_db[worst], .unit = "dB", .note = note}};
    for (size_t i = 0; i < COUNT_OF(headlines); i++)
        page_headline(draft, headlines[i]);
}

static void show_errors(const ring_evaluation *result, pinna_report *draft) {
    table cells = table_begin("The ring against|Third octaves (dB)|ITD (\xC2\xB5s)|ILD (dB)");
    for (size_t i = 0; i < RING_REFERENCES; i++) {
        const reference_words *words = &REFERENCES[i];
        ring_errors errors = errors_against(result, i);
        table_word(&cells, words->name);
        table_number(&cells, errors.spectral_db, 2);
        table_number(&cells, errors.itd_us, 0);
        table_number(&cells, errors.ild_db, 2);

        report_set(draft, draft->figures, words->spectral_key, report_real(errors.spectral_db, 2));
        report_set(draft, draft->figures, words->itd_key, report_real(errors.itd_us, 2));
        report_set(draft, draft->figures, words->ild_key, report_real(errors.ild_db, 2));
    }
    page_table(draft, PAGE_BOTH, &cells);
}

static void show_switching_noise(const ring_evaluation *result, pinna_report *draft) {
    table cells = table_begin("Tone (Hz)|Switching noise (dB)");
    for (size_t i = 0; i < RING_TONES; i++) {
        table_number(&cells, RING_TONES_HZ[i], 0);
        table_number(&cells, result->noise_db[i], 0);
    }
    page_table(draft, PAGE_BOTH, &cells);

    page_set_array(draft, draft->figures, "tones_hz", RING_TONES_HZ, RING_TONES, 0);
    page_set_array(draft, draft->figures, "switching_noise_db", result->noise_db, RING_TONES, 1);
}

/* The JSON and the CSV get the same columns under the same names. */
static void list_by_yaw(const ring_evaluation *result, pinna_report *draft) {
    const struct {
        const char *key;
        const double *values;
    } columns[] = {{"yaw_deg", result->yaws_deg},
                   {"itd_us", result->ring.itd_us},
                   {"ideal_itd_us", result->references[REFERENCE_IDEAL].itd_us},
                   {"hrtf_itd_us", result->references[REFERENCE_HRTF].itd_us},
                   {"ild_db", result->ring.ild_db},
                   {"ideal_ild_db", result->references[REFERENCE_IDEAL].ild_db},
                   {"hrtf_ild_db", result->references[REFERENCE_HRTF].ild_db},
                   {"third_octave_error_db", result->spectral_db[REFERENCE_IDEAL]},
                   {"hrtf_third_octave_gap_db", result->spectral_db[REFERENCE_HRTF]}};

    json_t *by_yaw = json_object();
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        page_set_array(draft, by_yaw, columns[i].key, columns[i].values, RING_YAWS, 2);
    report_set(draft, draft->figures, "by_yaw", by_yaw);

    char headings[HEADINGS_BYTES];
    size_t used = 0;
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        used += text_format(headings + used, sizeof headings - used, "%s%s", i > 0 ? "|" : "",
                            columns[i].key);

    table csv = table_begin(headings);
    for (size_t yaw = 0; yaw < RING_YAWS; yaw++)
        for (size_t i = 0; i < COUNT_OF(columns); i++)
            table_number(&csv, columns[i].values[yaw], 2);
    page_csv(draft, &csv);
}

static plot yaw_plot(const char *title, const char *unit) {
    return (plot){.title = title, .x_kind = AXIS_AZIMUTH, .x_label = YAW_LABEL, .y_label = unit};
}

static void plot_by_yaw(const ring_evaluation *result, pinna_report *draft) {
    const double *yaws_deg = result->yaws_deg;
    plot itd = yaw_plot("ITD from 200 to 1500 Hz", "\xC2\xB5s");
    plot ild = yaw_plot("ILD above 1.5 kHz", "dB");
    plot spectral = yaw_plot("The ring's spectral difference from each reference", "dB");
    spectral.note = "The RMS difference over third octaves and both ears.";
    spectral.shape = PLOT_WIDE;
    spectral.y_high = 1;

    plot_add_line(&itd, RING_NAME, yaws_deg, result->ring.itd_us, RING_YAWS);
    plot_add_line(&ild, RING_NAME, yaws_deg, result->ring.ild_db, RING_YAWS);
    for (size_t i = 0; i < RING_REFERENCES; i++) {
        const char *name = REFERENCES[i].name;
        plot_add_line(&itd, name, yaws_deg, result->references[i].itd_us, RING_YAWS);
        plot_add_line(&ild, name, yaws_deg, result->references[i].ild_db, RING_YAWS);
        plot_add_line(&spectral, name, yaws_deg, result->spectral_db[i], RING_YAWS);

        /* The dashes let the ring show through where it is right. */
        itd.lines[1 + i].is_dashed = true;
        ild.lines[1 + i].is_dashed = true;
    }

    page_heading(draft, "As the head turns");
    page_plot(draft, PAGE_HTML, &itd);
    page_plot(draft, PAGE_HTML, &ild);
    page_plot(draft, PAGE_HTML, &spectral);
}

static void plot_spectra(const ring_evaluation *result, pinna_report *draft) {
    static const char *const titles[2] = {"The left ear", "The right ear"};
    double hz[EVALUATE_THIRDS];
    double low_db = INFINITY;
    double high_db = -INFINITY;
    for (size_t band = 0; band < EVALUATE_THIRDS; band++) {
        hz[band] = evaluate_third_hz(band);
        for (size_t ear = 0; ear < 2; ear++) {
            double ring_db = result->ring_front.db[ear][band];
            double hrtf_db = result->hrtf_front.db[ear][band];
            low_db = fmin(low_db, fmin(ring_db, hrtf_db));
            high_db = fmax(high_db, fmax(ring_db, hrtf_db));
        }
    }

    page_heading(draft, "Facing the front");
    for (size_t ear = 0; ear < 2; ear++) {
        plot picture = {.title = titles[ear],
                        .note = "Each with its diffuse-field EQ.",
                        .x_kind = AXIS_FREQUENCY,
                        .y_label = "dB",
                        .y_low = low_db,
                        .y_high = high_db};
        plot_add_line(&picture, RING_NAME, hz, result->ring_front.db[ear], EVALUATE_THIRDS);
        plot_add_line(&picture, REFERENCES[REFERENCE_HRTF].name, hz, result->hrtf_front.db[ear],
                      EVALUATE_THIRDS);
        page_plot(draft, PAGE_HTML, &picture);
    }
}

void ring_report_fill(const ring_evaluation *result, const pinna_settings *settings,
                      pinna_report *draft) {
    char word[32];
    char options[WORDS_BYTES];
    dialect_format(&OPTIONS_DIALECT, options, sizeof options,
                   "{layout mtb} {microphones %g} {mtb-method %s}", (double)settings->microphones,
                   settings_choice(settings, "mtb-method", word));
    report_set(draft, draft->figures, "method", report_string(options));

    char title[WORDS_BYTES];
    text_format(title, sizeof title, "A ring of %g microphones under a turning head",
                (double)settings->microphones);
    const char *hrtf_path = load_hrtf_path(settings);
    page_begin(draft, title);
    show_verdict(result, draft);
    page_fact(draft, PAGE_BOTH, "Options", "%s", options);
    page_fact(draft, PAGE_BOTH, "HRTF", "%s", hrtf_path ? hrtf_path : "sphere");

    show_errors(result, draft);
    show_switching_noise(result, draft);
    page_paragraph(draft, PAGE_BOTH,
                   "Errors are RMS over a whole turn of the head. Switching noise is the energy "
                   "more than 100 Hz from a tone while the head turns at 90 degrees a second. "
                   "Localisation is not predicted: the model listens for a pinna with its head "
                   "still, and a ring has no pinna.");

    list_by_yaw(result, draft);
    plot_by_yaw(result, draft);
    plot_spectra(result, draft);
}
