/* A plot as an SVG file, which has no page to lay out its title and its key. */
#include "report/plot.h"

#include "base/unicode.h"
#include "report/plot_lines.h"
#include "report/style.h"

/* Places and sizes in the picture's pixels, with y running downwards. */
enum {
    WIDTH = 640,
    MARGIN = 16,
    LEFT = 56,
    RIGHT = 616,
    TOP = 60,
    BOTTOM = 290,
    KEY_TOP = 350,
    KEY_ROW = 20,
    KEY_SWATCH = 26,
    KEY_GAP = 18,
    LETTER_WIDTH = 7
};

static void add_words(text *out, int x, int y, const char *attributes, const char *words) {
    text_add(out, "<text x=\"%d\" y=\"%d\"%s>", x, y, attributes);
    text_add_markup(out, words);
    text_add(out, "</text>\n");
}

/* Entries run on until a row is full. Returns the picture's height. */
static int add_key(const plot *self, text *out) {
    int x = MARGIN;
    int y = KEY_TOP;
    for (size_t i = 0; i < self->line_count; i++) {
        const char *name = self->lines[i].name ? self->lines[i].name : "";
        int entry_width = KEY_SWATCH + LETTER_WIDTH * (int)unicode_columns(name);
        if (x > MARGIN && x + entry_width > RIGHT) {
            x = MARGIN;
            y += KEY_ROW;
        }

        text_add(out, "<path class=\"c%zu\" d=\"M%d %dh%d\"/>", i, x, y - 4,
                 KEY_SWATCH - LETTER_WIDTH);
        add_words(out, x + KEY_SWATCH, y, "", name);
        x += entry_width + KEY_GAP;
    }
    return y + MARGIN;
}

void plot_to_svg(const plot *self, text *out) {
    frame axes;
    if (!frame_choose(self, &axes))
        return;

    /* The key comes last in the picture, but is laid out first because it sets the height. */
    text key = {0};
    int height = add_key(self, &key);

    text_add(out,
             "<svg xmlns=\"http://www.w3.org/2000/svg\" role=\"img\" viewBox=\"0 0 %d %d\"><title>",
             WIDTH, height);
    text_add_markup(out, self->title);
    text_add(out, "</title>\n");
    style_add_for_plots(out);
    text_add(out, "<rect width=\"%d\" height=\"%d\" rx=\"8\" style=\"fill:var(--paper)\"/>\n",
             WIDTH, height);
    add_words(out, MARGIN, 26, " style=\"fill:var(--ink);font-size:15px;font-weight:600\"",
              self->title);
    add_words(out, MARGIN, TOP - 14, "", axes.y.label);
    add_words(out, (LEFT + RIGHT) / 2, BOTTOM + 36, " class=\"x\"", axes.x.label);

    size_t colours[PLOT_MOST_LINES];
    for (size_t i = 0; i < PLOT_MOST_LINES; i++)
        colours[i] = i;
    text_add(out, "<svg x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" overflow=\"visible\">\n", LEFT,
             TOP, RIGHT - LEFT, BOTTOM - TOP);
    frame_add_x_ticks(&axes, out);
    frame_add_y_ticks(&axes, out);
    plot_lines_draw(self, &axes, colours, out);

    text_add(out, "</svg>\n%s</svg>\n", key.data ? key.data : "");
    if (key.failed)
        out->failed = true;
    text_free(&key);
}
