/* The frame of a plot with named rows. The names are a column of HTML beside the area, so that the
 * browser cuts or wraps them. These are called in order. */
#ifndef PINNA_REPORT_ROW_FRAME_H
#define PINNA_REPORT_ROW_FRAME_H

#include "report/figure.h"

void row_frame_begin_names(figure *self, size_t height_px, bool wraps);
void row_frame_add_name(figure *self, const char *name, bool is_quiet);
void row_frame_begin_area(figure *self, const frame *axes, size_t row_count, size_t height_px);
void row_frame_end_area(figure *self, const frame *axes);

#endif
