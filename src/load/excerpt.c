/* "1:00:07" may be that long after the first sample, or the programme's timecode. It is the first,
 * as it has always been, unless the file is too short for that and does hold the second. */
#include "load/excerpt.h"

/* A label's frame may begin this much before the first sample, which is then the one meant. */
#define LONGEST_FRAME_S (1.001 / 24)

/* Infinite for a stream that does not state it. */
static double length_s_of(const scene *model) {
    return model->frames < 0 ? INFINITY : (double)model->frames / model->rate_hz;
}

static bool holds(const scene *model, double elapsed_s) {
    return elapsed_s > -LONGEST_FRAME_S && (elapsed_s <= 0 || elapsed_s < length_s_of(model));
}

static bool refuse_timecode(const scene *model, const start_setting *start, diag *log) {
    char first[TIMECODE_BYTES];
    char last[TIMECODE_BYTES] = "its end";
    timecode_format(&model->timecode, 0, first);
    if (model->frames >= 0)
        timecode_format(&model->timecode, length_s_of(model), last);
    return FAIL_INPUT(log, "{start %s} is outside its timecode, which runs from %s to %s",
                      start->written, first, last);
}

static bool find_timecode(const scene *model, const start_setting *start, double *start_s,
                          diag *log) {
    if (timecode_find(&model->timecode, start->label, start_s))
        return holds(model, *start_s) || refuse_timecode(model, start, log);

    if (model->timecode.rate == FRAME_RATE_UNSTATED)
        return FAIL_INPUT(log,
                          "it states no frame rate, so {start %s} names no moment; give a fraction "
                          "of a second, as in {start @01:00:07.5}",
                          start->written);
    return FAIL_INPUT(log, "it has %s frames a second, so {start %s} names no frame",
                      frame_rate_name(model->timecode.rate), start->written);
}

static bool find_start(const scene *model, const start_setting *start, double *start_s, diag *log) {
    if (start->form == START_AS_TIMECODE)
        return find_timecode(model, start, start_s, log);

    *start_s = start->label.clock_s;
    bool may_be_timecode = start->form == START_AS_CLOCK && timecode_has_offset(&model->timecode);
    if (!may_be_timecode)
        return true;
    if (!holds(model, *start_s))
        return find_timecode(model, start, start_s, log);

    double as_timecode_s = 0;
    if (timecode_find(&model->timecode, start->label, &as_timecode_s) &&
        holds(model, as_timecode_s))
        diag_warn(log,
                  "{start %s} is counted from its first sample; its timecode would be {start @%s}",
                  start->written, start->written);
    return true;
}

bool load_excerpt(const scene *model, const pinna_settings *settings, int64_t *start, int64_t *end,
                  diag *log) {
    double start_s = 0;
    if (!find_start(model, &settings->start, &start_s, log))
        return false;

    *start = llround(fmax(start_s, 0) * model->rate_hz);
    *end = TIMELINE_FOREVER;
    if (!isnan(settings->duration_s))
        *end = *start + llround(settings->duration_s * model->rate_hz);

    if (*start > 0 && model->frames >= 0 && *start >= model->frames)
        return FAIL_INPUT(log, "{start %s} is past its end, at %.3f s", settings->start.written,
                          length_s_of(model));
    return true;
}
