/* Chooses a block's mode, and sends its ramps. trajectory.h describes the method. */
#include "engine/motion/trajectory.h"

#include "base/numeric.h"
#include "platform/compiler.h"

/* One source in one block. */
typedef struct tracer {
    const trajectory_block *block;
    const timeline *line;
    int64_t start; /* of the block, in the timeline's time */
    trajectory_memory *memory;
    /* The last block left the sound on the memory's slow step. The first leg must go on with that
     * step or catch up from it, and then this is cleared. */
    bool is_on_step;
    ramp_sink sink;
    void *context;
} tracer;

/* Sends a ramp whose gains have been scaled by the viewpoint's weight at each of its ends. */
static void send_ramp(const tracer *self, const viewpoint *view, ramp piece, float first_weight,
                      float end_weight) {
    piece.first_gain *= first_weight;
    piece.end_gain *= end_weight;
    if (piece.first_gain != 0 || piece.end_gain != 0)
        self->sink(self->context, view, piece);
}

/* Sends one block of the slow step, planned or trailing. */
static void continue_slow_step(const tracer *self) {
    const trajectory_block *block = self->block;
    slow_step *step = &self->memory->step;

    float first_progress = slow_step_progress(step);
    step->blocks_done++;
    float end_progress = slow_step_progress(step);

    bool may_fade_after_filter = step->blocks * block->frames >= block->shortest_late_fade_frames;
    ramp whole = {.end = block->frames,
                  .first_gain = step->gain,
                  .end_gain = step->gain,
                  .steps = may_fade_after_filter ? 1 : 0};
    send_ramp(self, &step->from, whole, 1 - first_progress, 1 - end_progress);
    send_ramp(self, &step->to, whole, first_progress, end_progress);

    step->next_clock = block->clock + (int64_t)whole.end;
    step->next_start = self->start + (int64_t)whole.end;

    /* A planned step ends where the source is, so there is nothing to catch up with. */
    if (!block->trails && step->blocks_done == step->blocks)
        step->blocks = 0;
}

/* Fades out both viewpoints of an abandoned slow step, from the weights that they had reached. */
static void fade_out_slow_step(const tracer *self, ramp piece) {
    const slow_step *step = &self->memory->step;
    float progress = slow_step_progress(step);
    send_ramp(self, &step->from, piece, 1 - progress, 0);
    send_ramp(self, &step->to, piece, progress, 0);
}

/* A leg is level if it fills the block at one gain. */
static bool is_level(const trajectory_block *block, const leg *current) {
    return current->end - current->first == block->frames &&
           current->first_gain == current->end_gain;
}

static void send_still_leg(const tracer *self, const leg *current) {
    viewpoint view = trajectory_view_at(self->block, current, current->first);
    ramp whole = {.first = current->first,
                  .end = current->end,
                  .first_gain = current->first_gain,
                  .end_gain = current->end_gain,
                  .steps = is_level(self->block, current) ? 1 : 0};
    send_ramp(self, &view, whole, 1, 1);
}

static void cut_into_steps(const tracer *self, const leg *current, float travel_deg,
                           bool catches_up) {
    const trajectory_block *block = self->block;
    size_t frames = current->end - current->first;
    viewpoint view = trajectory_view_at(block, current, current->first);
    viewpoint end_view = trajectory_view_at(block, current, current->end);
    size_t steps = trajectory_steps_between(block, &view, &end_view, travel_deg, frames);

    /* A fade after the filter is a little wrong at the block's ends, and small blocks have many. */
    bool may_fade_after_filter = is_level(block, current) && !block->trails && !catches_up;
    ramp piece = {.end = current->first,
                  .end_gain = current->first_gain,
                  .steps = may_fade_after_filter ? steps : 0};

    for (piece.step = 0; piece.step < steps; piece.step++) {
        size_t frames_done = frames * (piece.step + 1) / steps;
        piece.first = piece.end;
        piece.first_gain = piece.end_gain;
        piece.end = current->first + frames_done;
        piece.end_gain =
            lerpf(current->first_gain, current->end_gain, (float)frames_done / (float)frames);

        if (catches_up && piece.step == 0)
            fade_out_slow_step(self, piece);
        else
            send_ramp(self, &view, piece, 1, 0);

        if (piece.end == current->end)
            view = end_view;
        else
            view = trajectory_view_at(block, current, piece.end);
        send_ramp(self, &view, piece, 0, 1);
    }
}

/* The listener's travel during a leg, or 0 for a source that the listener has no bearing on. */
static float listener_travel_deg(const trajectory_block *block, const leg *current) {
    if (!place_has_position(&current->to) && current->to.kind != PLACE_HARMONIC)
        return 0;
    size_t frames = current->end - current->first;
    return block->listener_travel_deg * (float)frames / (float)block->frames;
}

static slow_step_verdict choose_slow_step(const tracer *self, const leg *current,
                                          float listener_deg) {
    if (!is_level(self->block, current))
        return SLOW_STEP_UNFIT;

    slow_step_request request = {.block = self->block,
                                 .line = self->line,
                                 .start = self->start,
                                 .cursor = self->memory->cursor,
                                 .turn = self->memory->turn,
                                 .leg = current,
                                 .listener_deg = listener_deg,
                                 .is_on_step = self->is_on_step};
    if (self->block->trails)
        return slow_step_trail(&self->memory->step, &request);
    return slow_step_plan(&self->memory->step, &request);
}

static void take_leg(void *context, const leg *current) {
    tracer *self = context;
    float listener_deg = listener_travel_deg(self->block, current);

    leg measured;
    if (self->block->is_physical) {
        measured = *current;
        listener_deg += trajectory_measure_leg(self->block, &measured);
        current = &measured;
    }
    float travel_deg = current->travel_deg + listener_deg;

    slow_step_verdict verdict = choose_slow_step(self, current, listener_deg);
    bool catches_up = verdict == SLOW_STEP_UNFIT && self->is_on_step && current->first == 0;
    self->is_on_step = false;

    if (verdict == SLOW_STEP_READY)
        continue_slow_step(self);
    else if (travel_deg == 0 && !catches_up)
        send_still_leg(self, current);
    else
        cut_into_steps(self, current, travel_deg, catches_up);
}

static bool is_steady(const slow_step *step) {
    return step->blocks_done < step->blocks && step->next_start < step->steady_end;
}

/* Whether the slow step can go on for this block without a look at the timeline. A planned step
 * goes on in no other way. */
static bool can_skip_timeline(const tracer *self) {
    const trajectory_block *block = self->block;
    const slow_step *step = &self->memory->step;
    if (!self->is_on_step || !is_steady(step))
        return false;

    /* What a walk does to a source depends on where the source is. */
    if (block->walk_m > 0)
        return false;

    /* A live source's waypoints may have been replaced since the last block, and a scene may have
     * been sought or paused. */
    if (self->line->on_clock || self->start != step->next_start)
        return false;
    if (self->start + (int64_t)block->frames > step->steady_end)
        return false;
    return !slow_step_is_overtaken(step, block, step->source_travel_deg,
                                   block->listener_travel_deg);
}

void trajectory_prefetch(const timeline *line, const trajectory_memory *memory) {
    if (is_steady(&memory->step))
        return;

    /* A ramp starts from the waypoint before the cursor's, and the block may reach the one after.
     */
    if (memory->cursor > 0 && memory->cursor < line->count)
        prefetch(line->waypoints + memory->cursor - 1, 3 * sizeof(waypoint));
}

void trajectory_trace(const trajectory_block *block, const timeline *line,
                      trajectory_memory *memory, ramp_sink sink, void *context) {
    const slow_step *step = &memory->step;
    tracer self = {.block = block,
                   .line = line,
                   .start = line->on_clock ? block->clock : block->start,
                   .memory = memory,
                   .is_on_step = step->blocks > 0 && step->next_clock == block->clock,
                   .sink = sink,
                   .context = context};

    if (can_skip_timeline(&self))
        continue_slow_step(&self);
    else
        legs_trace(line, &memory->cursor, self.start, block->frames, take_leg, &self);
}
