#include "tools/measure/comparison.h"

#include "base/numeric.h"

#define SHALLOWEST_DIP_DB 1.0

/* A dip is the lowest point within a third of an octave on either side. */
enum { DIP_REACH_BANDS = 2 };

typedef enum interaural_cue { CUE_ILD, CUE_ITD, CUE_COHERENCE, CUES } interaural_cue;

typedef struct cue_columns {
    double hz[OCTAVES];
    double values[CUES][2][OCTAVES]; /* [cue][side][band] */
} cue_columns;

typedef struct cue_style {
    const char *keys[2]; /* in the JSON, for each side */
    const char *title;
    const char *y_label;
    double y_low;
    double y_high;
    int decimals; /* in a table; the JSON has one more */
} cue_style;

static const cue_style CUE_STYLES[CUES] = {
    [CUE_ILD] = {.keys = {"a_ild_db", "b_ild_db"},
                 .title = "Level difference between the ears",
                 .y_label = "Left over right (dB)",
                 .y_low = -3,
                 .y_high = 3,
                 .decimals = 1},
    [CUE_ITD] = {.keys = {"a_itd_us", "b_itd_us"},
                 .title = "Time difference between the ears",
                 .y_label = "Left leads by (\xC2\xB5s)",
                 .y_low = -200,
                 .y_high = 200,
                 .decimals = 0},
    [CUE_COHERENCE] = {.keys = {"a_coherence", "b_coherence"},
                       .title = "Coherence of the ears",
                       .y_label = "Peak correlation",
                       .y_low = 0,
                       .y_high = 1,
                       .decimals = 2}};

/* A dip with a flat bottom counts once, at its lowest band. */
static bool is_dip(const comparison *self, size_t band) {
    const double *curve_db = self->matched_db;
    size_t first = band - MIN(band, DIP_REACH_BANDS);
    size_t end = MIN(band + DIP_REACH_BANDS + 1, self->bands);
    for (size_t other = first; other < end; other++) {
        bool is_earlier_tie = other < band && curve_db[other] == curve_db[band];
        if (curve_db[other] < curve_db[band] || is_earlier_tie)
            return false;
    }
    return curve_db[band] <= -SHALLOWEST_DIP_DB;
}

/* Inserts it by depth. The shallowest drops out if the list is full. */
static void add_dip(comparison *self, size_t band) {
    size_t rank = self->dip_count;
    while (rank > 0 && self->matched_db[self->dips[rank - 1]] > self->matched_db[band])
        rank--;
    if (rank == MOST_DIPS)
        return;

    self->dip_count = MIN(self->dip_count + 1, MOST_DIPS);
    for (size_t i = self->dip_count - 1; i > rank; i--)
        self->dips[i] = self->dips[i - 1];
    self->dips[rank] = band;
}

void comparison_complete(comparison *self, const pairing *paired) {
    self->gap = pairing_gap(paired, &self->sides[0], &self->sides[1]);
    self->bands = paired->bands;
    for (size_t band = 0; band < self->bands; band++) {
        self->bands_hz[band] = sixth_octave_hz(band);
        self->matched_db[band] = NAN;
        if (self->gap.has_sound[band])
            self->matched_db[band] = self->gap.curve_db[band] - self->gap.level_db;
    }

    self->dip_count = 0;
    for (size_t band = 0; band < self->bands; band++)
        if (is_dip(self, band))
            add_dip(self, band);
}

static cue_columns columns_of(const comparison *self) {
    cue_columns columns;
    for (size_t band = 0; band < OCTAVES; band++) {
        columns.hz[band] = octave_hz(band);
        for (size_t side = 0; side < 2; side++) {
            ear_cues cues = self->sides[side].cues[band];
            columns.values[CUE_ILD][side][band] = cues.ild_db;
            columns.values[CUE_ITD][side][band] = cues.itd_us;
            columns.values[CUE_COHERENCE][side][band] = cues.coherence;
        }
    }
    return columns;
}

static json_t *dips_as_json(const comparison *self, pinna_report *draft) {
    json_t *dips = json_array();
    for (size_t i = 0; i < self->dip_count; i++) {
        json_t *dip = json_object();
        report_set(draft, dip, "hz", report_real(self->bands_hz[self->dips[i]], 1));
        report_set(draft, dip, "db", report_real(self->matched_db[self->dips[i]], 3));
        report_append(draft, dips, dip);
    }
    return dips;
}

static json_t *cues_as_json(const comparison *self, pinna_report *draft) {
    cue_columns columns = columns_of(self);
    json_t *cues = json_object();
    page_set_array(draft, cues, "bands_hz", columns.hz, OCTAVES, 0);
    for (size_t kind = 0; kind < CUES; kind++) {
        const cue_style *style = &CUE_STYLES[kind];
        for (size_t side = 0; side < 2; side++)
            page_set_array(draft, cues, style->keys[side], columns.values[kind][side], OCTAVES,
                           style->decimals + 1);
    }
    return cues;
}

void comparison_set_figures(const comparison *self, pinna_report *draft, json_t *object) {
    report_set(draft, object, "level_db", report_real(self->gap.level_db, 3));
    report_set(draft, object, "rms_db", report_real(self->gap.rms_db, 3));
    report_set(draft, object, "rms_4k_12k_db", report_real(self->gap.rms_4k_12k_db, 3));
    report_set(draft, object, "dips", dips_as_json(self, draft));

    page_set_array(draft, object, "bands_hz", self->bands_hz, self->bands, 1);
    page_set_array(draft, object, "a_db", self->sides[0].levels_db, self->bands, 3);
    page_set_array(draft, object, "b_db", self->sides[1].levels_db, self->bands, 3);
    page_set_array(draft, object, "difference_db", self->gap.curve_db, self->bands, 3);
    report_set(draft, object, "interaural", cues_as_json(self, draft));
}

plot comparison_gap_plot(const comparison *self, const char *title) {
    plot picture = {.title = title,
                    .x_kind = AXIS_FREQUENCY,
                    .y_label = "Difference (dB)",
                    .y_low = -2,
                    .y_high = 2};
    plot_add_line(&picture, self->names[1], self->bands_hz, self->matched_db, self->bands);
    return picture;
}

void comparison_plot_spectra(const comparison *self, pinna_report *draft, const char *title) {
    double first_db[SIXTH_OCTAVES];
    double second_db[SIXTH_OCTAVES];
    for (size_t band = 0; band < self->bands; band++) {
        first_db[band] = NAN;
        second_db[band] = NAN;
        if (self->gap.has_sound[band]) {
            first_db[band] = self->sides[0].levels_db[band];
            second_db[band] = self->sides[1].levels_db[band] - self->gap.level_db;
        }
    }

    plot picture = {
        .title = title, .x_kind = AXIS_FREQUENCY, .y_label = "Level in a sixth octave (dBFS)"};
    plot_add_line(&picture, self->names[0], self->bands_hz, first_db, self->bands);
    plot_add_line(&picture, self->names[1], self->bands_hz, second_db, self->bands);

    /* The first then shows through, where the two are alike. */
    picture.lines[1].is_dashed = true;
    page_plot(draft, PAGE_HTML, &picture);
}

void comparison_show_cues(const comparison *self, pinna_report *draft, page_forms forms,
                          const char *headings) {
    cue_columns columns = columns_of(self);
    for (size_t kind = 0; kind < CUES; kind++) {
        const cue_style *style = &CUE_STYLES[kind];
        plot picture = {.title = style->title,
                        .x_kind = AXIS_FREQUENCY,
                        .x_low = octave_hz(0) / sqrt(2),
                        .x_high = octave_hz(OCTAVES - 1) * sqrt(2),
                        .y_label = style->y_label,
                        .y_low = style->y_low,
                        .y_high = style->y_high};
        for (size_t side = 0; side < 2; side++)
            plot_add_line(&picture, self->names[side], columns.hz, columns.values[kind][side],
                          OCTAVES);
        picture.lines[1].is_dashed = true;
        page_plot(draft, PAGE_HTML, &picture);
    }

    table cells = table_begin(headings);
    for (size_t band = 0; band < OCTAVES; band++) {
        table_number(&cells, columns.hz[band], 0);
        for (size_t kind = 0; kind < CUES; kind++)
            for (size_t side = 0; side < 2; side++)
                table_number(&cells, columns.values[kind][side][band], CUE_STYLES[kind].decimals);
    }
    page_table(draft, forms, &cells);
}
