/* The area of a plot, as SVG: its grid, its ticks' labels and its marks.
 *
 * Text must stay legible on a phone, so the area has no viewBox, which would scale it. Labels are
 * placed in percent, and lie outside the area, in a margin that the page leaves. Data go into a
 * layer that is stretched over the area, and whose strokes keep their width. */
#ifndef PINNA_REPORT_FRAME_H
#define PINNA_REPORT_FRAME_H

#include "report/plot_axis.h"

/* A layer is this many units across and down. */
enum { FRAME_UNITS = 2000 };

typedef struct frame {
    plot_axis x;
    plot_axis y;
    bool is_beside_names; /* of rows, which take a third of a phone's width */
} frame;

/* False if there is nothing to draw. */
bool frame_choose(const plot *picture, frame *out);

/* A value's place in a layer's units. One far outside the area is brought nearer. */
long frame_x(const frame *self, double value);
long frame_y(const frame *self, double value);

/* The grid's lines, with their labels. */
void frame_add_x_ticks(const frame *self, text *out);
void frame_add_y_ticks(const frame *self, text *out);

/* The margins that the labels need. */
int frame_left_px(const frame *self);
int frame_right_px(const frame *self);
int frame_bottom_px(const frame *self);

/* A layer that is cut shows nothing outside the area. */
void frame_begin_layer(bool is_cut, text *out);
void frame_end_layer(text *out);

/* Bands lie behind the data. The other marks, and all their labels, lie in front. */
void frame_add_bands(const frame *self, const plot *picture, text *out);
void frame_add_marks(const frame *self, const plot *picture, text *out);

#endif
