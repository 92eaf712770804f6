/* The plots of a check's page. Their time runs from the first sample, and is labelled with the
 * programme's timecode. */
#include "tools/check/results.h"

#include "base/numeric.h"
#include "report/scene_plan.h"
#include "report/timecode_axis.h"
#include "tools/check/findings/track_rules.h"
#include "tools/check/meter/gating.h"

/* How far under the loudest moment the plot of loudness reaches. */
#define SHOWN_RANGE_LU 24.0
#define TICK_LU 5.0
#define LABEL_ROOM_LU 3.0 /* on each side of the limit */
#define LOWEST_LANE_DBFS (-70.0)

enum { MOST_LANE_STEPS = 256 };

static plot time_plot(const finding_list *found, const char *title, const char *note) {
    plot picture = {.title = title,
                    .note = note,
                    .shape = PLOT_WIDE,
                    .x_kind = AXIS_TIME,
                    .x_high = check_seconds(found, found->measures->frames)};

    timecode_axis_set(&picture, &found->measures->input->model.timecode);
    return picture;
}

static void add_loudness_line(const finding_list *found, plot *picture, const char *name,
                              const history *powers, size_t row) {
    double *times_s = ARENA_NEW(found->pool, double, powers->columns + 1);
    double *levels = ARENA_NEW(found->pool, double, powers->columns + 1);
    if (!times_s || !levels)
        return;

    for (size_t i = 0; i < powers->columns; i++) {
        double lufs = lufs_of_power(history_at(powers, row, i));
        int64_t end = MIN((int64_t)(i + 1) * powers->column_frames, found->measures->frames);
        times_s[i] = check_seconds(found, end);
        levels[i] = lufs > GATING_FLOOR_LUFS ? round_to(lufs, 2) : NAN;
    }
    plot_add_line(picture, name, times_s, levels, powers->columns);
}

static void add_loudness_marks(const finding_list *found, plot *picture) {
    const delivery_profile *profile = found->profile;
    const meter_reading *judged = &found->measures->judged;
    report_tone tone =
        profile_takes_loudness(profile, judged->integrated_lufs) ? TONE_GOOD : TONE_BAD;

    /* The line of the integrated loudness runs close by, and must not seem to be the one named. */
    if (profile->loudness_limit) {
        const char *name = isfinite(profile->lowest_lufs) ? "Target" : "Limit";
        plot_add_mark(
            picture,
            (plot_mark){.kind = MARK_Y_LINE,
                        .y = profile->target_lufs,
                        .label = findings_words(found, "%s: %g", name, profile->target_lufs),
                        .tone = tone,
                        .has_label_below = judged->integrated_lufs > profile->target_lufs});
    }

    if (!profile_takes_peak(profile, judged->true_peak_dbtp))
        plot_add_mark(picture, (plot_mark){.kind = MARK_X_LINE,
                                           .x = check_seconds(found, judged->peak_frame),
                                           .label = "True peak",
                                           .tone = TONE_BAD});
}

/* Fades and pauses fall far, and would flatten all the rest if they were shown. */
static void set_loudness_axis(const finding_list *found, plot *picture) {
    const master_measures *measures = found->measures;
    double highest =
        fmax(measures->judged.most_momentary_lufs, measures->binaural.most_short_term_lufs);
    double lowest = fmin(highest - SHOWN_RANGE_LU, measures->judged.integrated_lufs);
    if (found->profile->loudness_limit) {
        highest = fmax(highest, found->profile->target_lufs + LABEL_ROOM_LU);
        lowest = fmin(lowest, found->profile->target_lufs - LABEL_ROOM_LU);
    }

    picture->y_label = "LUFS";
    picture->y_high = TICK_LU * ceil((highest + 1) / TICK_LU);
    picture->y_low = TICK_LU * floor((lowest - 1) / TICK_LU);
    picture->y_is_fixed = true;
}

static void add_loudness_plot(const finding_list *found, pinna_report *draft) {
    const master_measures *measures = found->measures;
    const meter_reading *judged = &measures->judged;
    plot picture = time_plot(found, "Loudness over time",
                             "Momentary loudness is that of the last 0.4 s, and short-term that of "
                             "the last 3 s. Only the integrated loudness is judged.");

    set_loudness_axis(found, &picture);

    const char *render = measures->has_surround ? "5.1" : "Binaural";
    add_loudness_line(found, &picture, findings_words(found, "%s, momentary", render),
                      judged->over_time, METER_MOMENTARY);
    if (isfinite(judged->most_short_term_lufs))
        add_loudness_line(found, &picture, findings_words(found, "%s, short-term", render),
                          judged->over_time, METER_SHORT_TERM);
    if (measures->has_surround && isfinite(measures->binaural.most_short_term_lufs))
        add_loudness_line(found, &picture, "Binaural, short-term", measures->binaural.over_time,
                          METER_SHORT_TERM);

    const double ends_s[2] = {0, picture.x_high};
    double lufs = profile_as_shown(judged->integrated_lufs);
    const double integrated[2] = {lufs, lufs};
    plot_add_line(&picture, "Integrated", ends_s, integrated, 2)->is_dashed = true;

    add_loudness_marks(found, &picture);
    page_heading(draft, "Loudness");
    page_plot(draft, PAGE_HTML, &picture);
}

static const char *group_of(pinna_track_type type) {
    static const char *const names[] = {[PINNA_TRACK_UNUSED] = "Not rendered",
                                        [PINNA_TRACK_OBJECT] = "Object",
                                        [PINNA_TRACK_BED] = "Bed",
                                        [PINNA_TRACK_LFE] = "LFE",
                                        [PINNA_TRACK_AMBISONIC] = "Ambisonic",
                                        [PINNA_TRACK_BINAURAL] = "Binaural",
                                        [PINNA_TRACK_MATRIX] = "Matrix",
                                        [PINNA_TRACK_MICROPHONE] = "Microphone"};
    return names[type];
}

/* Each fault is marked where it is first met, and where it is last. */
static void flag_faults(const finding_list *found, const track_survey *track, lane *row) {
    lane_flag *flags = ARENA_NEW(found->pool, lane_flag, (size_t)2 * TRACK_RULE_COUNT);
    row->flags = flags;

    for (size_t i = 0; flags && i < TRACK_RULE_COUNT; i++) {
        occurrences fault = TRACK_RULES[i].find(track);
        const frame_span spans[] = {fault.first, {fault.end, fault.end}};
        for (int64_t k = 0; k < MIN(fault.count, 2); k++) {
            flags[row->flag_count] =
                (lane_flag){.from = check_seconds(found, spans[k].start),
                            .to = check_seconds(found, spans[k].end),
                            .tone = TONE_BAD,
                            .label = "The first and the last place of a finding"};
            row->flag_count++;
        }
    }
}

static lane lane_of(const finding_list *found, size_t track, size_t step_columns, size_t steps) {
    const survey *tracks = &found->measures->tracks;
    const pinna_track *described = &tracks->model->tracks[track];
    double *levels = ARENA_NEW(found->pool, double, steps);

    for (size_t step = 0; levels && step < steps; step++) {
        float peak = 0;
        size_t end = MIN((step + 1) * step_columns, tracks->activity.columns);
        for (size_t column = step * step_columns; column < end; column++)
            peak = fmaxf(peak, history_at(&tracks->activity, track, column));
        levels[step] = peak > 0 ? 20 * log10((double)peak) : NAN;
    }

    lane row = {.name =
                    findings_words(found, "%zu %s", track + 1, findings_short_name(found, track)),
                .group = group_of(described->type),
                .values = levels};
    flag_faults(found, &tracks->tracks[track], &row);
    return row;
}

static void add_lanes(const finding_list *found, const track_set *active, pinna_report *draft) {
    const survey *tracks = &found->measures->tracks;
    size_t step_columns = (tracks->activity.columns + MOST_LANE_STEPS - 1) / MOST_LANE_STEPS;
    lane *lanes = ARENA_NEW(found->pool, lane, tracks->model->track_count);
    lane_set set = {.lanes = lanes,
                    .step =
                        check_seconds(found, tracks->activity.column_frames) * (double)step_columns,
                    .step_count = (tracks->activity.columns + step_columns - 1) / step_columns,
                    .low = LOWEST_LANE_DBFS,
                    .high = 0};

    for (size_t i = 0; lanes && i < tracks->model->track_count; i++) {
        if (active->has[i]) {
            lanes[set.lane_count] = lane_of(found, i, step_columns, set.step_count);
            set.lane_count++;
        }
    }

    const char *note = findings_words(
        found, "Each lane shows a track's peaks, from %g dBFS to full scale.%s", LOWEST_LANE_DBFS,
        set.lane_count < tracks->model->track_count ? " Silent tracks are left out." : "");
    plot picture = time_plot(found, "When each track sounds", note);
    page_lanes(draft, &picture, &set);
}

static void add_track_table(const finding_list *found, const track_set *active,
                            pinna_report *draft) {
    const survey *tracks = &found->measures->tracks;
    table rows = table_begin("Track|Name|Peak, dBFS|Active, s|Type|Binaural mode");
    for (size_t i = 0; i < tracks->model->track_count; i++) {
        const pinna_track *track = &tracks->model->tracks[i];
        if (!active->has[i])
            continue;

        table_number(&rows, (double)i + 1, 0);
        table_word(&rows, findings_short_name(found, i));
        table_number(&rows, track_peak_dbfs(&tracks->tracks[i]), LEVEL_DECIMALS);
        table_number(&rows, check_seconds(found, tracks->tracks[i].active.frames), 1);
        table_word(&rows, group_of(track->type));
        bool has_mode = scene_track_has_modes(tracks->model, i);
        table_word(&rows, has_mode ? scene_mode_name(track->binaural_mode) : "");
    }

    page_heading(draft, "The tracks that sound");
    page_table(draft, PAGE_HTML, &rows);
}

void check_write_plots(const finding_list *found, pinna_report *draft) {
    const survey *tracks = &found->measures->tracks;
    if (isfinite(found->measures->judged.integrated_lufs))
        add_loudness_plot(found, draft);

    track_set active = {0};
    bool has_objects = false;
    for (size_t i = 0; i < tracks->model->track_count; i++) {
        active.has[i] = tracks->tracks[i].active.count > 0;
        if (active.has[i] && tracks->model->tracks[i].type == PINNA_TRACK_OBJECT)
            has_objects = true;
    }
    if (track_set_count(&active) == 0)
        return;

    page_heading(draft, "Activity");
    add_lanes(found, &active, draft);
    if (has_objects) {
        page_heading(draft, "Where the objects go");
        page_scene_plan(draft, tracks->model, active.has);
    }
    add_track_table(found, &active, draft);
}
