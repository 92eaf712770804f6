#include "report/timecode_axis.h"

#include <string.h>

/* A tick on a whole second needs no fraction. */
static void name_time(const void *context, double elapsed_s, char label[PLOT_LABEL_BYTES]) {
    char timecode[TIMECODE_BYTES];
    timecode_format(context, elapsed_s, timecode);
    if (text_ends_with(timecode, ".000"))
        *strrchr(timecode, '.') = '\0';
    text_format(label, PLOT_LABEL_BYTES, "%s", timecode);
}

void timecode_axis_set(plot *picture, const timecode_clock *clock) {
    if (!timecode_has_offset(clock))
        return;

    picture->x_label = "Timecode";
    picture->x_namer = name_time;
    picture->x_namer_context = clock;
}
