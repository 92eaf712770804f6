#include "report/figure.h"

#include <string.h>

#include "base/numeric.h"
#include "report/data_url.h"
#include "report/style.h"
#include "report/table.h"

enum { FILE_NAME_BYTES = 80, LONGEST_STEM_BYTES = 60, TALLEST_SCALED_REM = 24 };

figure figure_begin(pinna_report *draft, const plot *picture, bool is_long) {
    text *html = &draft->forms[PINNA_REPORT_HTML];
    text_add(html, "<figure class=\"%s%s\"><figcaption>",
             picture->shape == PLOT_WIDE ? "wide" : "half", is_long ? " long" : "");
    text_add_markup(html, picture->title);
    if (picture->note) {
        text_add(html, "<small>");
        text_add_markup(html, picture->note);
        text_add(html, "</small>");
    }
    text_add(html, "</figcaption>\n");
    return (figure){.draft = draft, .picture = picture, .html = html};
}

/* Such as "03-itd-round-the-horizon.csv". Only ASCII letters and digits come from the title. */
static void name_file(size_t number, const char *title, char name[FILE_NAME_BYTES]) {
    size_t length = text_format(name, FILE_NAME_BYTES, "%02zu", number);
    bool starts_word = true;
    for (const char *at = title; *at != '\0' && length < LONGEST_STEM_BYTES; at++) {
        char letter = *at;
        if (letter >= 'A' && letter <= 'Z')
            letter = (char)(letter - 'A' + 'a');

        bool is_kept = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9');
        if (is_kept)
            length += text_format(name + length, FILE_NAME_BYTES - length, "%s%c",
                                  starts_word ? "-" : "", letter);
        starts_word = !is_kept;
    }
    text_format(name + length, FILE_NAME_BYTES - length, ".csv");
}

static void add_numbers(figure *self) {
    pinna_report *draft = self->draft;
    char name[FILE_NAME_BYTES];
    draft->plot_count++;
    name_file(draft->plot_count, self->picture->title, name);
    text_add_bytes(&draft->plot_files, name, strlen(name) + 1);
    text_add_bytes(&draft->plot_files, self->csv.data, self->csv.length + 1);

    text_add(self->html, "<a class=\"csv\" download=\"%s\" href=\"", name);
    data_url_add(self->html, "text/csv;charset=utf-8", &self->csv);
    text_add(self->html, "\">Numbers as CSV</a>");
}

void figure_end(figure *self) {
    if (self->key.length > 0)
        text_add(self->html, "<ul class=\"key\">%s</ul>\n", self->key.data);
    if (self->csv.length > 0)
        add_numbers(self);
    text_add(self->html, "</figure>\n");

    if (self->key.failed || self->csv.failed)
        self->draft->failed = true;
    text_free(&self->key);
    text_free(&self->word);
    text_free(&self->csv);
}

static void add_axis_label(figure *self, const char *class, const char *label) {
    if (label[0] == '\0')
        return;
    text_add(self->html, "<div class=\"%s\">", class);
    text_add_markup(self->html, label);
    text_add(self->html, "</div>\n");
}

void figure_add_x_label(figure *self, const char *label) {
    add_axis_label(self, "axis across", label);
}

void figure_begin_area(figure *self, const frame *axes) {
    plot_shape shape = self->picture->shape;
    bool is_scaled = shape == PLOT_SQUARE || shape == PLOT_TO_SCALE;
    add_axis_label(self, "axis", axes->y.label);
    text_add(self->html,
             "<div class=\"area%s\" style=\"padding:0 %dpx %dpx %dpx\"><svg role=\"img\"",
             is_scaled ? " scaled" : "", frame_right_px(axes), frame_bottom_px(axes),
             frame_left_px(axes));

    if (is_scaled) {
        double aspect = 1;
        if (shape == PLOT_TO_SCALE)
            aspect = (axes->x.high - axes->x.low) / (axes->y.high - axes->y.low);
        text_add(self->html, " style=\"aspect-ratio:%.4f;max-width:%.1frem\"", aspect,
                 TALLEST_SCALED_REM * aspect);
    }

    text_add(self->html, " aria-label=\"");
    text_add_markup(self->html, self->picture->title);
    text_add(self->html, "\">\n");
}

void figure_end_area(figure *self, const frame *axes) {
    text_add(self->html, "</svg></div>\n");
    figure_add_x_label(self, axes->x.label);
}

size_t figure_colour_of(figure *self, const char *name) {
    if (!name)
        return 0;

    text *known = &self->draft->line_names;
    size_t index = 0;
    for (size_t at = 0; at < known->length; at += strlen(known->data + at) + 1) {
        if (strcmp(known->data + at, name) == 0)
            return index % STYLE_COLOURS;
        index++;
    }
    text_add_bytes(known, name, strlen(name) + 1);
    return index % STYLE_COLOURS;
}

void figure_add_key(figure *self, const char *name, size_t colour, const char *stroke) {
    if (!name)
        return;
    text_add(&self->key, "<li><i class=\"c%zu %s\"></i>", colour, stroke);
    text_add_markup(&self->key, name);
    text_add(&self->key, "</li>");
}

static void begin_cell(figure *self) {
    if (self->is_in_row)
        text_add_bytes(&self->csv, ",", 1);
    self->is_in_row = true;
}

void figure_csv_word(figure *self, const char *foreign) {
    self->word.length = 0;
    text_add_printable(&self->word, foreign ? foreign : "", 0);
    begin_cell(self);
    if (self->word.failed)
        self->csv.failed = true;
    else
        table_add_csv_word(&self->csv, self->word.data);
}

void figure_csv_number(figure *self, double value, int digits) {
    begin_cell(self);
    if (!isfinite(value))
        return;

    char number[32];
    size_t length = text_format(number, sizeof number, "%.*g", digits, value + 0.0);
    text_add_bytes(&self->csv, number, length);
}

void figure_csv_end_row(figure *self) {
    text_add_bytes(&self->csv, "\n", 1);
    self->is_in_row = false;
}

void figure_csv_axis(figure *self, const plot_axis *axis, const char *otherwise) {
    const char *label = axis->label[0] != '\0' ? axis->label : otherwise;
    if (axis->kind == AXIS_TIME) {
        figure_csv_word(self, "Time (s)");
    } else if (axis->kind == AXIS_AZIMUTH || axis->kind == AXIS_ELEVATION) {
        char heading[256];
        text_format(heading, sizeof heading, "%s, in degrees", label);
        figure_csv_word(self, heading);
    } else {
        figure_csv_word(self, label);
    }

    if (axis->namer)
        figure_csv_word(self, label);
}

void figure_csv_place(figure *self, const plot_axis *axis, double value) {
    if (axis->kind == AXIS_CATEGORY && value > axis->low && value < axis->high)
        figure_csv_word(self, axis->names[lround(value)]);
    else
        figure_csv_number(self, value, CSV_PLACE_DIGITS);

    if (axis->namer) {
        char label[PLOT_LABEL_BYTES] = "";
        axis->namer(axis->namer_context, value, label);
        figure_csv_word(self, label);
    }
}
