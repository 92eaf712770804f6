#include "engine/motion/trajectory_block.h"

#include "base/numeric.h"
#include "engine/distance.h"

/* This bounds the cost of a very fast source, whose steps grow larger instead of shorter. */
#define SHORTEST_STEP_S 0.0006
#define LONGEST_TRAILING_STEP_S 0.024
#define LONGEST_PLANNED_STEP_S 0.14

/* A change of blend from 0 to 1 gets as many steps as a turn of the head by this angle. */
#define BLEND_TRAVEL_DEG 60.0F

/* Any nearer, a source has spread so wide that its direction matters less and less. */
#define STEEPEST_DISTANCE_M (NEAR_CLOSEST_M / 2)

/* Up to this travel, the change of the ITD can be judged from the two ends alone. */
#define SHORT_TRAVEL_DEG (4 * STEP_DEG)

/* A fade after the filter is wrong unless it lasts for much longer than the ITD, and the error
 * clicks when a source is very fast. So it must last for this many of the shortest steps. */
enum { SHORTEST_LATE_FADE_STEPS = 4 };

/* Blocks are small if a trailing step holds this many. In larger ones, a step in each block costs
 * little. */
enum { FEWEST_TRAILING_BLOCKS = 4 };

/* The largest power of two of blocks that fits in a time; at least 1. */
static size_t blocks_within(double time_s, size_t block_frames, int rate_hz) {
    size_t whole_blocks = (size_t)(time_s * rate_hz) / block_frames;
    size_t blocks = power_of_two_from(whole_blocks + 1) / 2;
    return MAX(blocks, 1);
}

trajectory_block trajectory_block_of(int64_t start, size_t frames, int rate_hz, listener from,
                                     listener to) {
    size_t longest_step_blocks = blocks_within(LONGEST_TRAILING_STEP_S, frames, rate_hz);
    bool trails = longest_step_blocks >= FEWEST_TRAILING_BLOCKS;
    if (!trails)
        longest_step_blocks = blocks_within(LONGEST_PLANNED_STEP_S, frames, rate_hz);

    size_t shortest_step_frames = (size_t)(SHORTEST_STEP_S * rate_hz);
    float head_deg = rotation_distance_deg(from.head, to.head);
    float blend_deg = BLEND_TRAVEL_DEG * fabsf(to.blend - from.blend);

    return (trajectory_block){.start = start,
                              .frames = frames,
                              .shortest_step_frames = shortest_step_frames,
                              .shortest_late_fade_frames =
                                  SHORTEST_LATE_FADE_STEPS * shortest_step_frames,
                              .gentle_step_frames = (size_t)(GENTLE_STEP_S * rate_hz),
                              .longest_step_blocks = longest_step_blocks,
                              .trails = trails,
                              .from = {.head = from.head, .blend = from.blend},
                              .to = {.head = to.head, .blend = to.blend},
                              .listener_travel_deg = head_deg + blend_deg,
                              .clock = start};
}

void trajectory_block_walk(trajectory_block *self, vec3 from_m, vec3 to_m) {
    self->is_physical = true;
    self->from.position_m = from_m;
    self->to.position_m = to_m;
    self->walk_m = vec3_length(vec3_sub(to_m, from_m));
}

/* A move is measured against the least distance from the listener that it may reach. Across the
 * line of sight that gives its angle. Along it, a step of STEP_DEG changes the level by 0.2 dB. */
float trajectory_measure_leg(const trajectory_block *block, leg *current) {
    if (!place_has_position(&current->to))
        return 0;

    vec3 listener_m = {0};
    float walk_m = 0;
    if (!current->to.head_locked) {
        listener_m = block->to.position_m;
        walk_m = block->walk_m;
    }
    if (walk_m == 0 && current->travel_deg == 0)
        return 0;

    vec3 end_m = distance_point_m(&current->to);
    float move_m = 0;
    if (current->travel_deg > 0)
        move_m = vec3_length(vec3_sub(end_m, distance_point_m(&current->from)));

    float least_distance_m = vec3_length(vec3_sub(end_m, listener_m)) - move_m - walk_m;
    float deg_per_m = 1 / (MAX(least_distance_m, STEEPEST_DISTANCE_M) * RADIANS_PER_DEGREE);
    current->travel_deg = MAX(current->travel_deg, move_m * deg_per_m);

    size_t frames = current->end - current->first;
    return walk_m * deg_per_m * (float)frames / (float)block->frames;
}

viewpoint trajectory_view_at(const trajectory_block *block, const leg *current, size_t frame) {
    viewpoint view = {.place = current->to, .listener = block->to};
    if (current->travel_deg > 0) {
        float progress = (float)(frame - current->first) / (float)(current->end - current->first);
        view.place = place_between(&current->from, &current->to, progress);
    }
    if (block->listener_travel_deg > 0 && frame < block->frames) {
        float progress = (float)frame / (float)block->frames;
        view.listener.head = rotation_between(block->from.head, block->to.head, progress);
        view.listener.blend = lerpf(block->from.blend, block->to.blend, progress);
    }
    if (block->walk_m > 0 && frame < block->frames) {
        float progress = (float)frame / (float)block->frames;
        view.listener.position_m =
            vec3_between(block->from.position_m, block->to.position_m, progress);
    }

    /* These sources then keep their viewpoint, and so their filters, while the head moves. */
    if (view.place.head_locked || !place_has_position(&view.place)) {
        view.listener.head = ROTATION_NONE;
        view.listener.position_m = (vec3){0};
    }
    return view;
}

size_t trajectory_steps(const trajectory_block *block, float travel_deg, size_t frames) {
    size_t gentle_steps = (size_t)(travel_deg / GENTLE_STEP_DEG) + 1;
    if (gentle_steps * block->gentle_step_frames <= frames)
        return gentle_steps;

    size_t wanted_steps = (size_t)(travel_deg / STEP_DEG) + 1;
    size_t most_steps = frames / block->shortest_step_frames + 1;
    return MIN(wanted_steps, most_steps);
}

/* Woodworth's ITD is proportional to a + sin a, where a is the lateral angle. This is the angle
 * that would give the same ITD if it kept the slope that it has in front, which is its steepest. */
static float itd_as_deg(const viewpoint *view) {
    polar angles = place_polar(&view->place);
    vec3 in_room = direction_of(angles.azimuth_deg, angles.elevation_deg);
    float sine = rotation_heard_from(view->listener.head, in_room).x;
    return (asinf(clampf(sine, -1, 1)) + sine) / (2 * RADIANS_PER_DEGREE);
}

size_t trajectory_steps_between(const trajectory_block *block, const viewpoint *from,
                                const viewpoint *to, float travel_deg, size_t frames) {
    size_t steps = trajectory_steps(block, travel_deg, frames);
    bool may_need_fewer = steps > 1 && travel_deg < SHORT_TRAVEL_DEG;
    if (!may_need_fewer)
        return steps;

    /* Away from the seat, a place's own direction says nothing of its ITD. */
    if (!vec3_is_zero(from->listener.position_m) || !vec3_is_zero(to->listener.position_m))
        return steps;

    /* It is the change of the ITD that limits a step. Where that is small, a step may be up to
     * twice the usual size. */
    float itd_change_deg = fabsf(itd_as_deg(to) - itd_as_deg(from));
    return trajectory_steps(block, clampf(itd_change_deg, travel_deg / 2, travel_deg), frames);
}

size_t trajectory_memory_frames(int rate_hz) {
    /* A late run waits up to one longest step for the grid, and its first whole step there starts
     * from another place than an earlier run's does. The third is a margin. */
    double longest_s = MAX(3 * LONGEST_TRAILING_STEP_S, LONGEST_PLANNED_STEP_S);
    return (size_t)(longest_s * rate_hz);
}
