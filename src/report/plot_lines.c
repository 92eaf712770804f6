#include "report/plot_lines.h"

#include "base/numeric.h"
#include "report/style.h"

/* A line of few points shows each. One of many is thinner, and so are many dots. */
enum { MOST_MARKED_POINTS = 24, MOST_BOLD_POINTS = 150 };

static bool has_point(const plot_line *line, size_t index) {
    return index < line->count && isfinite(line->x[index]) && isfinite(line->y[index]);
}

static void add_curve(const plot_line *line, const frame *axes, text *out) {
    if (line->is_scattered)
        return;

    /* SVG's M moves the pen, and its l draws a step from there. */
    long last_x = 0;
    long last_y = 0;
    text_add(out, "<path%s d=\"", line->count > MOST_BOLD_POINTS ? " class=\"dense\"" : "");
    for (size_t i = 0; i < line->count; i++) {
        if (!has_point(line, i))
            continue;

        long x = frame_x(axes, line->x[i]);
        long y = frame_y(axes, line->y[i]);
        if (i == 0 || !has_point(line, i - 1))
            text_add(out, "M%ld %ld", x, y);
        else if (x != last_x || y != last_y)
            text_add(out, "l%ld %ld", x - last_x, y - last_y);
        last_x = x;
        last_y = y;
    }
    text_add(out, "\"/>");
}

/* A stroke of almost no length with round ends is a dot, which stays round in a stretched layer. */
static void add_dots(const plot_line *line, const frame *axes, bool marks_all, text *out) {
    bool is_open = false;
    for (size_t i = 0; i < line->count; i++) {
        bool is_joined = (i > 0 && has_point(line, i - 1)) || has_point(line, i + 1);
        if (!has_point(line, i) || (is_joined && !marks_all))
            continue;
        if (!plot_axis_holds(&axes->x, line->x[i]) || !plot_axis_holds(&axes->y, line->y[i]))
            continue;

        if (!is_open)
            text_add(out, "<path class=\"%s\" d=\"",
                     line->count > MOST_BOLD_POINTS ? "specks" : "dots");
        is_open = true;
        text_add(out, "M%ld %ldh.1", frame_x(axes, line->x[i]), frame_y(axes, line->y[i]));
    }
    if (is_open)
        text_add(out, "\"/>");
}

void plot_lines_draw_one(const plot_line *line, const frame *axes, text *out) {
    add_curve(line, axes, out);
    add_dots(line, axes, line->is_scattered, out);
}

static bool has_band(const plot_line *line, size_t index) {
    if (!line->low || !line->high || index >= line->count)
        return false;
    return isfinite(line->x[index]) && isfinite(line->low[index]) && isfinite(line->high[index]);
}

/* Each unbroken run is one shape: out along its upper edge, and back along its lower. */
static void add_band(const plot_line *line, const frame *axes, text *out) {
    size_t start = 0;
    while (start < line->count) {
        size_t end = start;
        while (has_band(line, end))
            end++;

        if (end > start) {
            text_add(out, "<path class=\"shade\" d=\"M");
            for (size_t i = start; i < end; i++)
                text_add(out, "%ld %ld ", frame_x(axes, line->x[i]), frame_y(axes, line->high[i]));
            for (size_t i = end; i > start; i--)
                text_add(out, "%ld %ld ", frame_x(axes, line->x[i - 1]),
                         frame_y(axes, line->low[i - 1]));
            text_add(out, "z\"/>");
        }
        start = end + 1;
    }
}

/* A page may have more names than colours. A second line of one colour is then dashed. */
static bool is_dashed(const plot *picture, const size_t *colours, size_t index) {
    for (size_t i = 0; i < index; i++)
        if (colours[i] == colours[index] && !picture->lines[i].is_dashed)
            return true;
    return picture->lines[index].is_dashed;
}

/* Behind named lines the crowd is grey. Alone, it takes the colours in turn. */
static void add_crowd(const plot *picture, const frame *axes, text *out) {
    for (size_t i = 0; i < picture->crowd_count; i++) {
        const plot_line *line = &picture->crowd[i];
        size_t colour = picture->line_count > 0 ? STYLE_COLOURS - 1 : i % STYLE_COLOURS;
        text_add(out, "<g class=\"crowd c%zu\"><title>", colour);
        text_add_markup(out, line->name ? line->name : "");
        text_add(out, "</title>");
        plot_lines_draw_one(line, axes, out);
        text_add(out, "</g>\n");
    }
}

static void add_diagonal(const frame *axes, text *out) {
    double low = MAX(axes->x.low, axes->y.low);
    double high = MIN(axes->x.high, axes->y.high);
    text_add(out, "<path class=\"zero dense dashed\" d=\"M%ld %ldL%ld %ld\"/>\n",
             frame_x(axes, low), frame_y(axes, low), frame_x(axes, high), frame_y(axes, high));
}

void plot_lines_draw(const plot *picture, const frame *axes, const size_t *colours, text *out) {
    frame_add_bands(axes, picture, out);

    frame_begin_layer(true, out);
    if (picture->has_diagonal)
        add_diagonal(axes, out);
    add_crowd(picture, axes, out);
    for (size_t i = 0; i < picture->line_count; i++) {
        text_add(out, "<g class=\"c%zu%s\">", colours[i],
                 is_dashed(picture, colours, i) ? " dashed" : "");
        add_band(&picture->lines[i], axes, out);
        add_curve(&picture->lines[i], axes, out);
        text_add(out, "</g>\n");
    }
    frame_end_layer(out);

    /* A dot on the area's edge stays whole. */
    frame_begin_layer(false, out);
    for (size_t i = 0; i < picture->line_count; i++) {
        const plot_line *line = &picture->lines[i];
        bool is_sparse = line->count <= MOST_MARKED_POINTS && picture->shape != PLOT_TO_SCALE;
        text_add(out, "<g class=\"c%zu\">", colours[i]);
        add_dots(line, axes, line->is_scattered || is_sparse, out);
        text_add(out, "</g>\n");
    }
    frame_end_layer(out);

    frame_add_marks(axes, picture, out);
}

void plot_lines_add(figure *self, const frame *axes) {
    const plot *picture = self->picture;
    size_t colours[PLOT_MOST_LINES] = {0};
    for (size_t i = 0; i < picture->line_count; i++) {
        const plot_line *line = &picture->lines[i];
        colours[i] = figure_colour_of(self, line->name);

        const char *stroke = is_dashed(picture, colours, i) ? "dashed" : "";
        figure_add_key(self, line->name, colours[i], line->is_scattered ? "dots" : stroke);
    }
    if (picture->line_count > 0 && picture->crowd_count > 0)
        figure_add_key(self, picture->crowd_name, STYLE_COLOURS - 1, "");
    plot_lines_draw(picture, axes, colours, self->html);
}

/* The named lines, and then the crowd. */
static const plot_line *line_at(const plot *picture, size_t index) {
    if (index < picture->line_count)
        return &picture->lines[index];
    return &picture->crowd[index - picture->line_count];
}

static bool have_same_x(const plot_line *a, const plot_line *b) {
    if (a->count != b->count)
        return false;
    for (size_t i = 0; i < a->count; i++)
        if (a->x[i] != b->x[i])
            return false;
    return true;
}

/* A column for each line, which is what a spreadsheet plots. */
static void add_csv_columns(figure *self, const frame *axes, size_t line_count) {
    const plot *picture = self->picture;
    const char *unit = axes->y.label[0] != '\0' ? axes->y.label : "y";
    figure_csv_axis(self, &axes->x, "x");
    for (size_t i = 0; i < line_count; i++) {
        const char *name = line_at(picture, i)->name;
        text heading = {0};
        text_add(&heading, "%s%s%s", name ? name : "", name ? ": " : "", unit);
        if (heading.failed)
            self->csv.failed = true;
        figure_csv_word(self, heading.data);
        text_free(&heading);
    }
    figure_csv_end_row(self);

    const plot_line *first = line_at(picture, 0);
    for (size_t point = 0; point < first->count; point++) {
        figure_csv_place(self, &axes->x, first->x[point]);
        for (size_t i = 0; i < line_count; i++)
            figure_csv_number(self, line_at(picture, i)->y[point], CSV_VALUE_DIGITS);
        figure_csv_end_row(self);
    }
}

/* A row for each point. */
static void add_csv_points(figure *self, const frame *axes, size_t line_count, bool has_bands) {
    figure_csv_word(self, "Series");
    figure_csv_axis(self, &axes->x, "x");
    figure_csv_axis(self, &axes->y, "y");
    if (has_bands) {
        figure_csv_word(self, "Low");
        figure_csv_word(self, "High");
    }
    figure_csv_end_row(self);

    for (size_t index = 0; index < line_count; index++) {
        const plot_line *line = line_at(self->picture, index);
        for (size_t i = 0; i < line->count; i++) {
            if (!has_point(line, i))
                continue;

            figure_csv_word(self, line->name);
            figure_csv_place(self, &axes->x, line->x[i]);
            figure_csv_number(self, line->y[i], CSV_VALUE_DIGITS);
            if (has_bands) {
                figure_csv_number(self, has_band(line, i) ? line->low[i] : NAN, CSV_VALUE_DIGITS);
                figure_csv_number(self, has_band(line, i) ? line->high[i] : NAN, CSV_VALUE_DIGITS);
            }
            figure_csv_end_row(self);
        }
    }
}

static void add_csv(figure *self, const frame *axes) {
    const plot *picture = self->picture;
    size_t line_count = picture->line_count + picture->crowd_count;
    bool has_bands = false;
    bool shares_x = line_count > 0;
    for (size_t i = 0; i < line_count; i++) {
        const plot_line *line = line_at(picture, i);
        if (line->low && line->high)
            has_bands = true;
        if (line->is_scattered || !have_same_x(line, line_at(picture, 0)))
            shares_x = false;
    }

    if (shares_x && !has_bands && picture->shape != PLOT_TO_SCALE)
        add_csv_columns(self, axes, line_count);
    else
        add_csv_points(self, axes, line_count, has_bands);
}

void plot_lines_add_figure(pinna_report *draft, const plot *picture) {
    frame axes;
    if (!frame_choose(picture, &axes))
        return;

    figure self = figure_begin(draft, picture, false);
    figure_begin_area(&self, &axes);
    frame_add_x_ticks(&axes, self.html);
    frame_add_y_ticks(&axes, self.html);
    plot_lines_add(&self, &axes);
    figure_end_area(&self, &axes);
    add_csv(&self, &axes);
    figure_end(&self);
}
