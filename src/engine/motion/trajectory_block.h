/* What all sources have in common in one block: its time, how the listener moves during it, and
 * how long a step may be. trajectory.h explains the terms. */
#ifndef PINNA_ENGINE_MOTION_TRAJECTORY_BLOCK_H
#define PINNA_ENGINE_MOTION_TRAJECTORY_BLOCK_H

#include "engine/motion/legs.h"
#include "engine/routing.h"

/* A step is *gentle* if it lasts so long that its sidebands lie near their tone and are masked. It
 * may then be larger than STEP_DEG. Its dip is 0.2 dB at 8 kHz. */
#define GENTLE_STEP_S 0.015
#define GENTLE_STEP_DEG 2.0F

typedef struct trajectory_block {
    int64_t start; /* in the scene */
    size_t frames;
    size_t shortest_step_frames;
    size_t shortest_late_fade_frames; /* a shorter slow step is faded before its filters */
    size_t gentle_step_frames;
    size_t longest_step_blocks; /* of a slow step; a power of two */
    bool trails;                /* the blocks are small, so slow steps trail and are not planned */
    listener from;              /* at the block's start */
    listener to;                /* at its end */
    float listener_travel_deg;  /* the head's turn, and an angle for the change of blend */
    int64_t clock;              /* the same as `start`, but it runs on through a seek or a pause */

    /* Under the physical law of distance, travel is as the listener sees it. */
    bool is_physical;
    float walk_m; /* how far the listener goes in the block */
} trajectory_block;

/* Its clock is set to `start`, and the listener is put at the seat. */
trajectory_block trajectory_block_of(int64_t start, size_t frames, int rate_hz, listener from,
                                     listener to);

/* Makes it physical, with the listener going from one position to the other. */
void trajectory_block_walk(trajectory_block *self, vec3 from_m, vec3 to_m);

/* In a physical block: raises a leg's travel to what the listener sees, which is far more if the
 * source is close. Returns the travel that the listener's own walk adds to that. */
float trajectory_measure_leg(const trajectory_block *block, leg *current);

/* The viewpoint at a frame within the leg or at its end. Frames count from the block's start, and
 * a planned step's lie beyond its end, which holds only while the listener is still. */
viewpoint trajectory_view_at(const trajectory_block *block, const leg *current, size_t frame);

/* How many steps that much travel needs in `frames`; at least 1. */
size_t trajectory_steps(const trajectory_block *block, float travel_deg, size_t frames);

/* The same for travel between known viewpoints, which may need fewer. */
size_t trajectory_steps_between(const trajectory_block *block, const viewpoint *from,
                                const viewpoint *to, float travel_deg, size_t frames);

/* For how long a source's past can bear on its ramps. */
size_t trajectory_memory_frames(int rate_hz);

#endif
