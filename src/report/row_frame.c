#include "report/row_frame.h"

void row_frame_begin_names(figure *self, size_t height_px, bool wraps) {
    text_add(self->html, "<div class=\"rows\"><div class=\"names%s\" style=\"height:%zupx\">\n",
             wraps ? " tall" : "", height_px);
}

void row_frame_add_name(figure *self, const char *name, bool is_quiet) {
    text_add(self->html, "<div%s title=\"", is_quiet ? " class=\"quiet\"" : "");
    text_add_markup(self->html, name);
    text_add(self->html, "\">");
    text_add_markup(self->html, name);
    text_add(self->html, "</div>\n");
}

/* Ends the names, and opens the area with a line under each row. */
void row_frame_begin_area(figure *self, const frame *axes, size_t row_count, size_t height_px) {
    text_add(
        self->html,
        "</div><svg role=\"img\" height=\"%zu\" style=\"width:calc(100%% - %dpx)\" aria-label=\"",
        height_px, frame_right_px(axes));
    text_add_markup(self->html, self->picture->title);
    text_add(self->html, "\">\n");

    frame beside_names = *axes;
    beside_names.is_beside_names = true;
    frame_add_x_ticks(&beside_names, self->html);
    frame_add_bands(axes, self->picture, self->html);

    for (size_t row = 0; row <= row_count; row++) {
        size_t y_px = row * height_px / row_count;
        text_add(self->html, "<line class=\"grid\" y1=\"%zu\" y2=\"%zu\" x2=\"100%%\"/>", y_px,
                 y_px);
    }
}

void row_frame_end_area(figure *self, const frame *axes) {
    frame_add_marks(axes, self->picture, self->html);
    text_add(self->html, "</svg></div>\n");
}
