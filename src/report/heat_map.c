/* A heat map is a PNG that is stretched over the plot's area. Each pixel takes the nearest cell, so
 * the cells may lie at any spacing on any kind of axis, and the runs of equal pixels cost little.
 */
#include "report/heat_map.h"

#include <stdlib.h>
#include <string.h>

#include "base/numeric.h"
#include "report/colour_scale.h"
#include "report/data_url.h"
#include "report/plot_lines.h"

enum { WIDTH_PX = 720, HEIGHT_PX = 360, CELL_DIGITS = 4, MOST_UNBROKEN_ROWS = 24 };

#define NO_CELL SIZE_MAX

static double centre_of(const double *centres, size_t index) {
    return centres ? centres[index] : (double)index;
}

/* Finds the cell under each pixel, counted from the left or from the bottom. */
static void find_cells(const plot_axis *axis, const double *centres, size_t count, size_t *cells,
                       size_t pixels) {
    for (size_t pixel = 0; pixel < pixels; pixel++)
        cells[pixel] = NO_CELL;

    for (size_t cell = 0; cell < count; cell++) {
        double here = plot_axis_fraction(axis, centre_of(centres, cell));
        double before = here - 2;
        double after = here + 2;
        if (count > 1) {
            before = plot_axis_fraction(axis, centre_of(centres, cell > 0 ? cell - 1 : 1));
            after = plot_axis_fraction(axis, centre_of(centres, MIN(cell + 1, count - 1)));
        }

        /* A cell at an end reaches as far outwards as it does inwards. */
        if (count > 1 && cell == 0)
            before = 2 * here - after;
        if (count > 1 && cell == count - 1)
            after = 2 * here - before;

        double from = fmax(0, (here + fmin(before, after)) / 2) * (double)pixels;
        double to = fmin(1, (here + fmax(before, after)) / 2) * (double)pixels;
        for (long pixel = lround(fmin(from, (double)pixels)); pixel < lround(fmax(to, 0)); pixel++)
            cells[pixel] = cell;
    }
}

static void paint_line(const colour_scale *colours, const double *values,
                       const size_t columns[WIDTH_PX], uint8_t line[WIDTH_PX]) {
    for (size_t x = 0; x < WIDTH_PX; x++) {
        if (x > 0 && columns[x] == columns[x - 1])
            line[x] = line[x - 1];
        else if (columns[x] != NO_CELL)
            line[x] = colour_scale_level(colours, values[columns[x]]);
    }
}

static void add_image(const heat_map *map, const colour_scale *colours, const frame *axes,
                      text *out) {
    uint8_t *pixels = calloc(HEIGHT_PX, WIDTH_PX);
    if (!pixels) {
        out->failed = true;
        return;
    }

    size_t columns[WIDTH_PX];
    size_t rows[HEIGHT_PX];
    find_cells(&axes->x, map->x, map->columns, columns, WIDTH_PX);
    find_cells(&axes->y, map->y, map->rows, rows, HEIGHT_PX);
    for (size_t y = 0; y < HEIGHT_PX; y++) {
        size_t row = rows[HEIGHT_PX - 1 - y];
        uint8_t *line = pixels + y * WIDTH_PX;
        if (y > 0 && row == rows[HEIGHT_PX - y])
            memcpy(line, line - WIDTH_PX, WIDTH_PX);
        else if (row != NO_CELL)
            paint_line(colours, map->values + row * map->columns, columns, line);
    }

    indexed_image image = {.width = WIDTH_PX,
                           .height = HEIGHT_PX,
                           .pixels = pixels,
                           .palette = (const uint8_t *)colours->palette,
                           .colour_count = COLOUR_LEVELS};
    text_add(out, "<image width=\"100%%\" height=\"100%%\" preserveAspectRatio=\"none\" href=\"");
    data_url_add_png(out, &image);
    text_add(out, "\"/>\n");
    free(pixels);
}

/* The first row holds the x of each column, and the first column the y of each row. */
static void add_csv(figure *self, const heat_map *map, const frame *axes) {
    char corner[512];
    text_format(corner, sizeof corner, "%s; down: %s; across: %s",
                map->value_label ? map->value_label : "Value", axes->y.label, axes->x.label);
    figure_csv_word(self, corner);

    plot_axis across = axes->x;
    across.namer = NULL;
    for (size_t column = 0; column < map->columns; column++)
        figure_csv_place(self, &across, centre_of(map->x, column));
    figure_csv_end_row(self);

    for (size_t row = 0; row < map->rows; row++) {
        figure_csv_place(self, &axes->y, centre_of(map->y, row));
        for (size_t column = 0; column < map->columns; column++)
            figure_csv_number(self, map->values[row * map->columns + column], CELL_DIGITS);
        figure_csv_end_row(self);
    }
}

static void add_marks_csv(figure *self, const frame *axes) {
    figure_csv_word(self, "Point");
    figure_csv_axis(self, &axes->x, "x");
    figure_csv_axis(self, &axes->y, "y");
    figure_csv_end_row(self);

    for (size_t i = 0; i < self->picture->mark_count; i++) {
        const plot_mark *mark = &self->picture->marks[i];
        if (mark->kind != MARK_POINT)
            continue;
        figure_csv_word(self, mark->label);
        figure_csv_place(self, &axes->x, mark->x);
        figure_csv_place(self, &axes->y, mark->y);
        figure_csv_end_row(self);
    }
}

/* An axis whose ends the plot leaves open ends at the outermost cells' centres. An angle's axis
 * stays whole, and so shows what was not measured. */
static void fit_ends(axis_kind kind, const double *centres, size_t count, double *low,
                     double *high) {
    if (*low != *high)
        return;
    if (kind == AXIS_AZIMUTH || kind == AXIS_ELEVATION) {
        *high = kind == AXIS_AZIMUTH ? 180 : 90;
        *low = -*high;
        return;
    }

    double first = centre_of(centres, 0);
    double last = centre_of(centres, count - 1);
    double margin = first == last ? 0.5 : 0;
    *low = MIN(first, last) - margin;
    *high = MAX(first, last) + margin;
}

void page_heat_map(pinna_report *draft, const plot *picture, const heat_map *map) {
    if (map->columns == 0 || map->rows == 0 || report_has_failed(draft))
        return;

    plot fitted = *picture;
    fit_ends(fitted.x_kind, map->x, map->columns, &fitted.x_low, &fitted.x_high);
    fit_ends(fitted.y_kind, map->y, map->rows, &fitted.y_low, &fitted.y_high);
    fitted.y_is_fixed = true;

    frame axes;
    if (!frame_choose(&fitted, &axes))
        return;

    colour_scale colours = colour_scale_of(map);
    figure self = figure_begin(draft, &fitted, false);
    figure_begin_area(&self, &axes);
    frame_add_x_ticks(&axes, self.html);
    frame_add_y_ticks(&axes, self.html);
    add_image(map, &colours, &axes, self.html);
    plot_lines_add(&self, &axes);
    figure_end_area(&self, &axes);

    if (map->scale != HEAT_SHADED) {
        colour_scale_add_bar(&colours, map->value_label, &self);
        add_csv(&self, map, &axes);
    } else if (picture->mark_count > 0) {
        add_marks_csv(&self, &axes);
    }
    figure_end(&self);
}

static void add_heading(figure *self, const char *name) {
    text_add(self->html, "<th>");
    text_add_markup(self->html, name ? name : "");
    text_add(self->html, "</th>");
    figure_csv_word(self, name);
}

static void add_cell(figure *self, const colour_scale *colours, double value, int decimals) {
    figure_csv_number(self, value, CSV_VALUE_DIGITS);
    if (!isfinite(value)) {
        text_add(self->html, "<td></td>");
        return;
    }

    uint8_t level = colour_scale_level(colours, value);
    const uint8_t *colour = colours->palette[level];
    text_add(self->html, "<td style=\"background:#%02x%02x%02x;color:#%s\">%.*f</td>", colour[0],
             colour[1], colour[2], colour_scale_is_dark(colours, level) ? "fff" : "000", decimals,
             round_to(value, decimals));
}

void page_heat_table(pinna_report *draft, const plot *picture, const heat_map *map, int decimals) {
    colour_scale colours = colour_scale_of(map);
    figure self = figure_begin(draft, picture, map->rows > MOST_UNBROKEN_ROWS);
    figure_add_x_label(&self, picture->x_label ? picture->x_label : "");

    text_add(self.html, "<div class=\"cells\" tabindex=\"0\"><table><thead><tr>");
    add_heading(&self, picture->y_label);
    for (size_t column = 0; column < map->columns; column++)
        add_heading(&self, picture->x_names[column]);
    text_add(self.html, "</tr></thead>\n");
    figure_csv_end_row(&self);

    for (size_t row = 0; row < map->rows; row++) {
        text_add(self.html, "<tr>");
        add_heading(&self, picture->y_names[row]);
        for (size_t column = 0; column < map->columns; column++)
            add_cell(&self, &colours, map->values[row * map->columns + column], decimals);
        text_add(self.html, "</tr>\n");
        figure_csv_end_row(&self);
    }
    text_add(self.html, "</table></div>\n");

    colour_scale_add_bar(&colours, map->value_label, &self);
    figure_end(&self);
}
