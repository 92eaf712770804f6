/* What every kind of plot has on a page: a caption, an area, a key, and its numbers as CSV. */
#ifndef PINNA_REPORT_FIGURE_H
#define PINNA_REPORT_FIGURE_H

#include "report/frame.h"
#include "report/report.h"

typedef struct figure {
    pinna_report *draft;
    const plot *picture;
    text *html;
    text key;
    text csv;
    text word;      /* room to clean one cell in */
    bool is_in_row; /* the CSV's last row has a cell already */
} figure;

/* A long one may be broken across printed pages. */
figure figure_begin(pinna_report *draft, const plot *picture, bool is_long);

/* Adds the key and the link to the numbers, and keeps those in the draft. */
void figure_end(figure *self);

/* The SVG of a frame, with the axes' labels round it. */
void figure_begin_area(figure *self, const frame *axes);
void figure_end_area(figure *self, const frame *axes);

/* A label under what was added last. */
void figure_add_x_label(figure *self, const char *label);

/* The same name has the same colour throughout a page. No name has the first. */
size_t figure_colour_of(figure *self, const char *name);

/* `stroke` is a class of the style sheet: "", "dashed" or "dots". */
void figure_add_key(figure *self, const char *name, size_t colour, const char *stroke);

/* The CSV, cell by cell. A number that is not finite is an empty cell. */
void figure_csv_word(figure *self, const char *foreign);
void figure_csv_number(figure *self, double value, int digits);
void figure_csv_end_row(figure *self);

/* The heading for an axis's values, with their unit, and one of those values. An axis with a
 * namer takes two cells. */
void figure_csv_axis(figure *self, const plot_axis *axis, const char *otherwise);
void figure_csv_place(figure *self, const plot_axis *axis, double value);

/* Significant digits. A place needs more, as for a frame late in a film. */
enum { CSV_VALUE_DIGITS = 5, CSV_PLACE_DIGITS = 8 };

#endif
