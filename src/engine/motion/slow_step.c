#include "engine/motion/slow_step.h"

#include "platform/compiler.h"

/* A step starts on a multiple of its own length, counted in blocks from the source's `turn`. Every
 * step has then ended by each multiple of the longest, so renders that began at different times
 * fall into the same steps. */
static size_t most_blocks_from_here(const slow_step_request *request) {
    const trajectory_block *block = request->block;
    size_t block_number = (size_t)block->clock / block->frames + request->turn;
    return (size_t)1 << lowest_set_bit(block_number | block->longest_step_blocks);
}

static void keep_last_leg(void *context, const leg *current) {
    leg *last = context;
    *last = *current;
}

/* Begins a step of that many blocks, if they are one leg at one gain that needs only one step. */
static bool try_plan(slow_step *self, const slow_step_request *request, size_t blocks) {
    const trajectory_block *block = request->block;
    size_t frames = blocks * block->frames;
    float gain = request->leg->first_gain;

    /* No step is this large, so the timeline need not be read. */
    if (request->leg->travel_deg * (float)blocks >= 2 * GENTLE_STEP_DEG)
        return false;

    leg ahead = {0};
    size_t cursor = request->cursor;
    legs_trace(request->line, &cursor, request->start, frames, keep_last_leg, &ahead);
    if (ahead.first != 0 || ahead.end != frames)
        return false;
    if (ahead.first_gain != gain || ahead.end_gain != gain)
        return false;

    if (block->is_physical)
        trajectory_measure_leg(block, &ahead);
    viewpoint from = trajectory_view_at(block, &ahead, 0);
    viewpoint to = trajectory_view_at(block, &ahead, frames);
    if (trajectory_steps_between(block, &from, &to, ahead.travel_deg, frames) > 1)
        return false;

    self->from = from;
    self->to = to;
    self->blocks = blocks;
    self->blocks_done = 0;
    self->steady_end = request->start + (int64_t)frames;
    self->gain = gain;
    return true;
}

slow_step_verdict slow_step_plan(slow_step *self, const slow_step_request *request) {
    /* A live source's future is unknown, and so is a moving listener's. */
    const trajectory_block *block = request->block;
    if (request->line->on_clock || block->listener_travel_deg > 0 || block->walk_m > 0)
        return SLOW_STEP_UNFIT;

    /* An abandoned step must be caught up with first, and a still source needs none. */
    if (request->is_on_step || request->leg->travel_deg == 0)
        return SLOW_STEP_UNFIT;

    for (size_t blocks = most_blocks_from_here(request); blocks > 1; blocks /= 2)
        if (try_plan(self, request, blocks))
            return SLOW_STEP_READY;
    return SLOW_STEP_UNFIT;
}

static void begin_trailing(slow_step *self, const slow_step_request *request) {
    const trajectory_block *block = request->block;
    if (request->is_on_step)
        self->from = self->to;
    else
        self->from = trajectory_view_at(block, request->leg, 0);
    self->to = trajectory_view_at(block, request->leg, block->frames);

    float source_deg = request->leg->travel_deg;
    size_t blocks = most_blocks_from_here(request);
    while (slow_step_trailing_size(block, blocks, source_deg, request->listener_deg) > 1)
        blocks /= 2;
    self->blocks = blocks;
    self->blocks_done = 0;
}

slow_step_verdict slow_step_trail(slow_step *self, const slow_step_request *request) {
    float source_deg = request->leg->travel_deg;
    float travel_deg = source_deg + request->listener_deg;

    /* Nothing is saved unless two blocks fit in a step. */
    if (2 * travel_deg > STEP_DEG)
        return SLOW_STEP_UNFIT;
    if (travel_deg == 0 && !request->is_on_step)
        return SLOW_STEP_ARRIVED;

    bool is_under_way = request->is_on_step && self->blocks_done != self->blocks;
    if (!is_under_way)
        begin_trailing(self, request);
    else if (slow_step_is_overtaken(self, request->block, source_deg, request->listener_deg))
        return SLOW_STEP_UNFIT;

    if (is_same_view(&self->from, &self->to))
        return SLOW_STEP_ARRIVED;

    self->gain = request->leg->first_gain;
    self->source_travel_deg = source_deg;
    self->steady_end = timeline_steady_end(request->line, request->cursor, request->start);
    return SLOW_STEP_READY;
}
