/* A plot's lines and dots, as SVG. */
#ifndef PINNA_REPORT_PLOT_LINES_H
#define PINNA_REPORT_PLOT_LINES_H

#include "report/figure.h"

/* Draws the crowd, the lines and the marks. `colours` has one for each line. */
void plot_lines_draw(const plot *picture, const frame *axes, const size_t *colours, text *out);

/* The same in a figure, with the page's colours and a key. */
void plot_lines_add(figure *self, const frame *axes);

/* One line, for a layer that is open. A point with no neighbour is drawn as a dot. */
void plot_lines_draw_one(const plot_line *line, const frame *axes, text *out);

/* A whole figure. Nothing is added if there is nothing to draw. */
void plot_lines_add_figure(pinna_report *draft, const plot *picture);

#endif
