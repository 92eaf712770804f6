#include "tools/export/directions.h"

#include <assert.h>
#include <stdlib.h>

#include "base/numeric.h"

enum { FL, FR, FC, SL, SR, BL, BR, SPEAKERS };
enum { LEFT, RIGHT };

/* The right-hand speakers have their right ear first, and the centre is split. */
const hesuvi_channel HESUVI_ORDER[HESUVI_CHANNELS] = {
    {FL, LEFT},  {FL, RIGHT}, {SL, LEFT},  {SL, RIGHT}, {BL, LEFT},  {BL, RIGHT}, {FC, LEFT},
    {FR, RIGHT}, {FR, LEFT},  {SR, RIGHT}, {SR, LEFT},  {BR, RIGHT}, {BR, LEFT},  {FC, RIGHT}};

static void add(export_directions *out, int azimuth_deg, int elevation_deg) {
    assert(out->count < EXPORT_MOST_DIRECTIONS);
    out->angles_deg[2 * out->count] = (azimuth_deg + 360) % 360;
    out->angles_deg[2 * out->count + 1] = elevation_deg;
    out->count++;
}

void directions_of_hesuvi(export_directions *out) {
    static const int azimuths_deg[SPEAKERS] = {
        [FL] = 30, [FR] = -30, [FC] = 0, [SL] = 90, [SR] = -90, [BL] = 135, [BR] = -135};
    out->count = 0;
    for (size_t speaker = 0; speaker < SPEAKERS; speaker++)
        add(out, azimuths_deg[speaker], 0);
}

/* The front, the back, and each of these azimuths on both sides. */
static void add_mirrored_ring(export_directions *out, int elevation_deg, const int *azimuths_deg,
                              size_t count) {
    add(out, 0, elevation_deg);
    for (size_t i = 0; i < count; i++) {
        add(out, azimuths_deg[i], elevation_deg);
        add(out, -azimuths_deg[i], elevation_deg);
    }
    add(out, 180, elevation_deg);
}

void directions_of_room(export_directions *out) {
    static const int middle_deg[] = {15, 30, 45, 60, 75, 90, 110, 135};
    static const int upper_deg[] = {30, 45, 90, 110, 135};
    static const int top_deg[] = {90};
    static const int lower_deg[] = {45, 90, 135};

    out->count = 0;
    add_mirrored_ring(out, 0, middle_deg, COUNT_OF(middle_deg));
    add_mirrored_ring(out, 30, upper_deg, COUNT_OF(upper_deg));
    add_mirrored_ring(out, 60, top_deg, COUNT_OF(top_deg));
    add_mirrored_ring(out, -30, lower_deg, COUNT_OF(lower_deg));
    add(out, 0, 90);
    add(out, 0, -90);
}

/* The rings are smaller towards the poles, and need fewer points. */
static int azimuth_step_deg(int elevation_deg) {
    int height_deg = abs(elevation_deg);
    if (height_deg <= 30)
        return 5;
    if (height_deg <= 60)
        return 10;
    return height_deg < 90 ? 30 : 360;
}

void directions_of_sphere(export_directions *out) {
    out->count = 0;
    for (int elevation_deg = -90; elevation_deg <= 90; elevation_deg += 10)
        for (int azimuth_deg = 0; azimuth_deg < 360; azimuth_deg += azimuth_step_deg(elevation_deg))
            add(out, azimuth_deg, elevation_deg);
}
