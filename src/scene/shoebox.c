/* Early reflections come from the image-source method (Allen and Berkley, 1979): each wall mirrors
 * the source, and the mirror images are mirrored in turn. An image's order is the number of walls
 * that its sound has met. All walls absorb alike, as much as gives the room its decay time. */
#include "scene/shoebox.h"

#include <stdlib.h>
#include <string.h>

#include "base/number.h"
#include "base/numeric.h"

#define SABINE_S_PER_M 0.161F
#define LEAST_ABSORPTION 0.01F /* bare concrete */
#define SMALLEST_M 1.5
#define LARGEST_M 200.0
#define LONGEST_DECAY_S 20.0
#define DECAY_NEPERS 13.8155F /* 60 dB of energy */
#define HIGHEST_EARS_M 1.5F

enum { HIGHEST_ORDER = 3 };

enum { CAUSE_BYTES = 192 };

static float volume_m3(const shoebox *room) {
    return room->size_m.x * room->size_m.y * room->size_m.z;
}

/* Sabine's decay time if the walls absorbed everything. */
static float deadest_s(const shoebox *room) {
    vec3 size = room->size_m;
    return SABINE_S_PER_M * volume_m3(room) /
           (2 * (size.x * size.y + size.y * size.z + size.z * size.x));
}

vec3 shoebox_seat_m(const shoebox *room) {
    /* It is off the centre, or opposite walls would echo together and flutter. */
    vec3 size = room->size_m;
    return (vec3){0.47F * size.x, 0.56F * size.y, MIN(0.42F * size.z, HIGHEST_EARS_M)};
}

float shoebox_source_distance_m(const shoebox *room) {
    /* The nearest wall is 0.44 of its side away. */
    return MIN(1, 0.4F * MIN(room->size_m.x, room->size_m.y));
}

bool shoebox_is_meant(const char *value) {
    if (strchr(value, '/') || text_ends_with(value, ".sofa") || text_ends_with(value, ".wav"))
        return false;

    double width_m = 0;
    const char *rest = number_scan(value, &width_m);
    return rest && (*rest == 'x' || *rest == 'X');
}

static bool refuse_form(const char *value, diag *log) {
    return FAIL(log, PINNA_ERROR_ARGUMENT,
                "{room} takes WxDxH@RT60 in metres and seconds, as in 9x7x4@1.2; not \"%s\"",
                value);
}

/* Reads the three sides at the start of `value`, and leaves `*rest` after the "@". */
static bool check_side(double side_m, char cause[CAUSE_BYTES]) {
    if (side_m >= SMALLEST_M && side_m <= LARGEST_M)
        return true;
    text_format(cause, CAUSE_BYTES, "a size of %g m is impossible; each side is %g to %g m", side_m,
                SMALLEST_M, LARGEST_M);
    return false;
}

/* `given_s` is the decay as the user wrote it, which may be beyond a float's range. */
static bool check_decay(const shoebox *room, double given_s, char cause[CAUSE_BYTES]) {
    double longest_s = fmin(deadest_s(room) / LEAST_ABSORPTION, LONGEST_DECAY_S);
    if (room->decay_s >= deadest_s(room) && room->decay_s <= longest_s)
        return true;

    /* The message rounds its limits inwards, so that both can be typed as they stand. */
    text_format(cause, CAUSE_BYTES,
                "a decay (RT60) of %g s is impossible at that size; it can be %.2f "
                "s, if the walls absorb everything, to %.1f s",
                given_s, deadest_s(room) + 0.005, longest_s - 0.05);
    return false;
}

bool shoebox_check(const shoebox *room, diag *log) {
    char cause[CAUSE_BYTES];
    if (!check_side(room->size_m.x, cause) || !check_side(room->size_m.y, cause) ||
        !check_side(room->size_m.z, cause) || !check_decay(room, room->decay_s, cause))
        return FAIL(log, PINNA_ERROR_ARGUMENT, "%s", cause);
    return true;
}

static bool parse_size(const char *value, vec3 *size_m, const char **rest, diag *log) {
    static const char *const separators[] = {"xX", "xX", "@"};
    double sides_m[3] = {0};
    const char *at = value;

    for (size_t i = 0; i < 3; i++) {
        at = number_scan(at, &sides_m[i]);
        if (!at || *at == '\0' || !strchr(separators[i], *at))
            return refuse_form(value, log);
        char cause[CAUSE_BYTES];
        if (!check_side(sides_m[i], cause))
            return FAIL(log, PINNA_ERROR_ARGUMENT, "{room %s}: %s", value, cause);
        at++;
    }

    *size_m = (vec3){(float)sides_m[0], (float)sides_m[1], (float)sides_m[2]};
    *rest = at;
    return true;
}

bool shoebox_parse(const char *value, shoebox *room, diag *log) {
    vec3 size_m = {0};
    const char *rest = NULL;
    if (!parse_size(value, &size_m, &rest, log))
        return false;

    double decay_s = 0;
    if (!number_parse(rest, &decay_s))
        return refuse_form(value, log);

    /* An absurd decay is brought within a float's range, and is then refused. */
    *room = (shoebox){.size_m = size_m, .decay_s = (float)fmax(fmin(decay_s, 1e6), -1)};

    char cause[CAUSE_BYTES];
    if (!check_decay(room, decay_s, cause))
        return FAIL(log, PINNA_ERROR_ARGUMENT, "{room %s}: %s", value, cause);
    return true;
}

/* An image's coordinate along one axis, whose walls are at 0 and `size`. `index` counts rooms from
 * the real one, and every second room is mirrored. */
static float image_of(float source, float size, int index) {
    bool is_mirrored = index % 2 != 0;
    return (float)index * size + (is_mirrored ? size - source : source);
}

size_t shoebox_reflections(const shoebox *room, vec3 direction, float distance_m, float earliest_s,
                           float latest_s, reflection out[SHOEBOX_MOST_REFLECTIONS]) {
    vec3 size = room->size_m;
    vec3 listener = shoebox_seat_m(room);
    vec3 source = vec3_add(listener, vec3_scale(direction, distance_m));
    float wall_gain = expf(-deadest_s(room) / room->decay_s / 2); /* Eyring */

    const int side = 2 * HIGHEST_ORDER + 1;
    size_t count = 0;
    for (int i = 0; i < side * side * side; i++) {
        int x = i % side - HIGHEST_ORDER;
        int y = i / side % side - HIGHEST_ORDER;
        int z = i / side / side - HIGHEST_ORDER;
        int order = abs(x) + abs(y) + abs(z);
        if (order == 0 || order > HIGHEST_ORDER)
            continue;

        vec3 image = {image_of(source.x, size.x, x), image_of(source.y, size.y, y),
                      image_of(source.z, size.z, z)};
        vec3 ray = vec3_sub(image, listener);
        float length_m = vec3_length(ray);
        float delay_s = (length_m - distance_m) / (float)SPEED_OF_SOUND_M_S;

        if (delay_s >= earliest_s && delay_s <= latest_s) {
            out[count] = (reflection){.direction = vec3_unit(ray),
                                      .delay_s = delay_s,
                                      .gain = powf(wall_gain, (float)order) * distance_m / length_m,
                                      .distance_m = length_m};
            count++;
        }
    }
    return count;
}

float shoebox_mixing_s(const shoebox *room) {
    /* About where the images of the third order begin to run out. */
    return clampf(2 * cbrtf(volume_m3(room)) / (float)SPEED_OF_SOUND_M_S, 0.01F, 0.15F);
}

float shoebox_tail_energy(const shoebox *room) {
    /* There is one image for each room's volume of space. Their number at a distance grows with its
     * square and the energy of each falls with it, so only the walls make the sum decay. */
    float energy_per_s = 4 * PI_F * (float)SPEED_OF_SOUND_M_S / volume_m3(room);
    float decay_per_s = DECAY_NEPERS / room->decay_s;
    float direct_s = shoebox_source_distance_m(room) / (float)SPEED_OF_SOUND_M_S;

    return energy_per_s / decay_per_s * expf(-decay_per_s * (shoebox_mixing_s(room) + direct_s));
}
