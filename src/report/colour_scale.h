/* The colours that stand for a heat map's values. */
#ifndef PINNA_REPORT_COLOUR_SCALE_H
#define PINNA_REPORT_COLOUR_SCALE_H

#include <stdint.h>

#include "report/figure.h"
#include "report/heat_map.h"

/* Level 0 is blank. There is an odd number of others, so that one lies in the middle. */
enum { COLOUR_LEVELS = 64 };

typedef struct colour_scale {
    double low;
    double high;
    uint8_t palette[COLOUR_LEVELS][3]; /* red, green and blue */
} colour_scale;

colour_scale colour_scale_of(const heat_map *map);

/* A value beyond an end has that end's colour. */
uint8_t colour_scale_level(const colour_scale *self, double value);

/* Whether text on that level must be light. */
bool colour_scale_is_dark(const colour_scale *self, uint8_t level);

void colour_scale_add_bar(const colour_scale *self, const char *label, figure *out);

#endif
