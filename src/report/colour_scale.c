/* Both coloured scales change evenly in lightness, so that they show no edge where the values have
 * none. They are nine points each of viridis (van der Walt and Smith) and of Moreland's cool to
 * warm, joined by straight lines. */
#include "report/colour_scale.h"

#include "base/numeric.h"

enum { STOPS = 9, BAR_STEPS = 5, TOP_LEVEL = COLOUR_LEVELS - 1 };

static const uint32_t STOP_COLOURS[][STOPS] = {
    [HEAT_SEQUENTIAL] = {0x440154, 0x472D7B, 0x3B528B, 0x2C728E, 0x21918C, 0x28AE80, 0x5EC962,
                         0xADDC30, 0xFDE725},
    [HEAT_DIVERGING] = {0x3B4CC0, 0x6282EA, 0x8DB0FE, 0xB8D0F9, 0xDDDDDD, 0xF5C4AD, 0xF49A7B,
                        0xDE604D, 0xB40426},
    [HEAT_SHADED] = {0x202020, 0x3A3A3A, 0x545454, 0x6E6E6E, 0x888888, 0xA2A2A2, 0xBCBCBC, 0xD6D6D6,
                     0xF0F0F0}};

static void cover_values(const heat_map *map, colour_scale *self) {
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t i = 0; i < map->rows * map->columns; i++) {
        if (isfinite(map->values[i])) {
            low = MIN(low, map->values[i]);
            high = MAX(high, map->values[i]);
        }
    }
    if (low >= high) {
        low = isfinite(low) ? MIN(low, 0) : 0;
        high = MAX(high, low + 1);
    }
    if (map->scale == HEAT_DIVERGING) {
        high = MAX(fabs(low), fabs(high));
        low = -high;
    }

    plot_axis axis = plot_axis_covering(low, high, 2 * BAR_STEPS);
    self->low = axis.low;
    self->high = axis.high;
}

colour_scale colour_scale_of(const heat_map *map) {
    colour_scale self = {.low = map->low, .high = map->high};
    if (!(map->low < map->high))
        cover_values(map, &self);

    const uint32_t *stops = STOP_COLOURS[map->scale];
    for (size_t level = 1; level <= TOP_LEVEL; level++) {
        float along = (float)(level - 1) / (TOP_LEVEL - 1) * (STOPS - 1);
        size_t stop = MIN((size_t)along, STOPS - 2);
        for (size_t part = 0; part < 3; part++) {
            float from = (float)(stops[stop] >> (16 - 8 * part) & 0xFF);
            float to = (float)(stops[stop + 1] >> (16 - 8 * part) & 0xFF);
            self.palette[level][part] = (uint8_t)lroundf(lerpf(from, to, along - (float)stop));
        }
    }
    return self;
}

uint8_t colour_scale_level(const colour_scale *self, double value) {
    if (!isfinite(value))
        return 0;
    double fraction = (value - self->low) / (self->high - self->low);
    return (uint8_t)(1 + lround((TOP_LEVEL - 1) * fmax(0, fmin(fraction, 1))));
}

bool colour_scale_is_dark(const colour_scale *self, uint8_t level) {
    /* Black and white have equal contrast with a luminance of 0.18. */
    static const double weights[3] = {0.2126, 0.7152, 0.0722};
    double luminance = 0;
    for (size_t part = 0; part < 3; part++)
        luminance += weights[part] * pow(self->palette[level][part] / 255.0, 2.2);
    return luminance < 0.18;
}

void colour_scale_add_bar(const colour_scale *self, const char *label, figure *out) {
    text_add(out->html, "<div class=\"bar\" style=\"background:linear-gradient(90deg");
    for (size_t stop = 0; stop < STOPS; stop++) {
        const uint8_t *colour = self->palette[1 + (stop * (TOP_LEVEL - 1) + 4) / (STOPS - 1)];
        text_add(out->html, ",#%02x%02x%02x", colour[0], colour[1], colour[2]);
    }
    text_add(out->html, ")\"><svg>");

    frame axes = {.x = plot_axis_covering(self->low, self->high, BAR_STEPS + 1)};
    axes.x.low = self->low;
    axes.x.high = self->high;
    frame_add_x_ticks(&axes, out->html);
    text_add(out->html, "</svg></div>\n");
    figure_add_x_label(out, label ? label : "");
}
