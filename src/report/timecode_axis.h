/* A plot's time, labelled as a studio names it. */
#ifndef PINNA_REPORT_TIMECODE_AXIS_H
#define PINNA_REPORT_TIMECODE_AXIS_H

#include "report/plot.h"
#include "scene/timecode.h"

/* Labels the x axis, whose values are seconds after the first sample, with timecode. A clock that
 * starts at 0 changes nothing. The plot keeps the pointer. */
void timecode_axis_set(plot *picture, const timecode_clock *clock);

#endif
