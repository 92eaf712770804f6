#include "tools/simulate/report.h"

#include "tools/info/hrtf_plots.h"
#include "tools/simulate/pictures.h"

#define MEBIBYTE 1048576.0

memory_text memory_text_of(double bytes) {
    memory_text out;
    double mebibytes = bytes / MEBIBYTE;
    if (mebibytes < 1024)
        text_format(out.text, sizeof out.text, "%.0f MiB", ceil(mebibytes));
    else
        text_format(out.text, sizeof out.text, "%.1f GiB", mebibytes / 1024);
    return out;
}

static void set_point(pinna_report *draft, const char *key, const placed_head *head,
                      vec3 point_mm) {
    vec3 point = frame_to_mesh(&head->frame, point_mm);
    const double coordinates[AXES] = {point.x, point.y, point.z};
    page_set_array(draft, draft->figures, key, coordinates, AXES, head_point_decimals(head));
}

static void set_figures(const simulation_result *result, pinna_report *draft) {
    const solver_task *task = result->task;
    const placed_head *head = task->head;
    json_t *figures = draft->figures;

    report_set(draft, figures, "triangles", json_integer((json_int_t)task->mesh->triangle_count));
    report_set(draft, figures, "units", json_string(head->unit->name));
    set_point(draft, "left_ear", head, head->ears_mm[EAR_LEFT]);
    set_point(draft, "right_ear", head, head->ears_mm[EAR_RIGHT]);
    if (head->has_nose)
        set_point(draft, "nose", head, head->nose_mm);
    else
        report_set(draft, figures, "nose", json_null());
    report_set(draft, figures, "ear_distance_mm", report_real(head_ear_distance_mm(head), 1));
    report_set(draft, figures, "holes_cm2", report_real(head->patched_cm2, 1));
    report_set(draft, figures, "loose_pieces", json_integer((json_int_t)head->loose_pieces));

    report_set(draft, figures, "cell_mm", report_real(task->plan.cells.cell_mm, 3));
    report_set(draft, figures, "cells", json_integer((json_int_t)lattice_size(&task->plan.cells)));
    report_set(draft, figures, "memory_mib", report_real(solver_bytes(task) / MEBIBYTE, 0));
    report_set(draft, figures, "valid_to_hz", report_real(task->plan.valid_hz, 0));
    report_set(draft, figures, "output", report_string_or_null(result->output_path));
    if (!result->output_path)
        return;

    report_set(draft, figures, "directions", json_integer((json_int_t)result->set->count));
    report_set(draft, figures, "cells_per_s", report_real(result->cells_per_s, 0));
    report_set(draft, figures, "elapsed_s", report_real(result->elapsed_s, 1));
}

static void add_verdict(const simulation_result *result, pinna_report *draft, const diag *log) {
    report_tone mood = log->warnings->count > 0 ? TONE_CAUTION : TONE_GOOD;
    if (result->output_path)
        page_verdict(draft, PAGE_BOTH, mood, "Wrote %s: %zu directions, valid up to %.1f kHz.",
                     result->output_path, result->set->count, result->task->plan.valid_hz / 1000);
    else
        page_verdict(
            draft, PAGE_BOTH, mood,
            "The scan is read but not yet simulated: check the ears' marks in the pictures.");
}

static void add_headlines(const solver_task *task, pinna_report *draft) {
    page_headline(draft, (headline){.label = "Between the ears",
                                    .value = head_ear_distance_mm(task->head),
                                    .unit = "mm",
                                    .note = "most adults have 120 to 155"});
    page_headline(draft, (headline){.label = "Cell",
                                    .value = task->plan.cells.cell_mm,
                                    .decimals = 1,
                                    .unit = "mm"});
    page_headline(draft, (headline){.label = "Valid up to",
                                    .value = task->plan.valid_hz / 1000,
                                    .decimals = 1,
                                    .unit = "kHz"});
    page_headline(draft,
                  (headline){.label = "Memory", .words = memory_text_of(solver_bytes(task)).text});
}

static const char *origin_of(bool is_given) {
    return is_given ? "given" : "found";
}

static void add_head_facts(const solver_task *task, pinna_report *draft) {
    static const char *const labels[EARS] = {"Left ear", "Right ear"};
    static const char *const alignments[] = {[ALIGNED_AS_SAVED] = "in its own axes",
                                             [ALIGNED_BY_EARS] = "aligned by its ears",
                                             [ALIGNED_BY_EARS_AND_NOSE] =
                                                 "aligned by its ears and nose"};

    const placed_head *head = task->head;
    page_fact(draft, PAGE_BOTH, "Scan", "%zu triangles, in %s; %s", task->mesh->triangle_count,
              head->unit->name, alignments[head->alignment]);
    page_fact(draft, PAGE_BOTH, head->is_ball ? "Ball" : "Head",
              "%.0f mm long, %.0f wide and %.0f high; %.0f between the ears", head->size_mm.x,
              head->size_mm.y, head->size_mm.z, head_ear_distance_mm(head));

    for (size_t ear = 0; ear < EARS; ear++)
        page_fact(draft, PAGE_BOTH, labels[ear], "%s (%s)",
                  head_point_text(head, head->ears_mm[ear]).text,
                  origin_of(head->given.has_ear[ear]));
    if (head->has_nose)
        page_fact(draft, PAGE_BOTH, "Nose", "%s (%s)", head_point_text(head, head->nose_mm).text,
                  origin_of(head->given.has_nose));

    if (head->patched_cm2 >= 0.05F)
        page_fact(draft, PAGE_BOTH, "Holes", "%.1f cm\xC2\xB2 closed", head->patched_cm2);
    if (head->loose_pieces > 0)
        page_fact(draft, PAGE_BOTH, "Left out", "%zu loose piece%s", head->loose_pieces,
                  head->loose_pieces == 1 ? "" : "s");
    if (head->is_cut)
        page_fact(draft, PAGE_BOTH, "Neck", "cut off %.0f mm below the ears, with any shoulders",
                  NECK_CUT_MM);
}

static void add_solver_facts(const simulation_result *result, pinna_report *draft) {
    const wave_plan *plan = &result->task->plan;
    const size_t *counts = plan->cells.counts;
    page_fact(draft, PAGE_BOTH, "Grid",
              "%zu x %zu x %zu cells of %g mm, in %s; valid up to %.1f kHz", counts[AXIS_X],
              counts[AXIS_Y], counts[AXIS_Z], plan->cells.cell_mm,
              memory_text_of(solver_bytes(result->task)).text, plan->valid_hz / 1000);
    if (result->output_path)
        page_fact(draft, PAGE_BOTH, "Time", "%.0f s; %zu steps at %.1f billion cells a second",
                  result->elapsed_s, plan->passes * plan->pass_steps, result->cells_per_s / 1e9);
}

bool simulation_report(const simulation_result *result, pinna_report *draft, diag *log) {
    const solver_task *task = result->task;
    set_figures(result, draft);

    page_begin(draft, "An HRTF from a scan");
    page_subject(draft, result->mesh_path);
    add_verdict(result, draft, log);
    add_headlines(task, draft);
    add_head_facts(task, draft);
    add_solver_facts(result, draft);
    page_warnings(draft, log->warnings);

    if (!pictures_add(task->mesh, task->head, draft, log))
        return false;
    if (result->output_path && !hrtf_plots_add(result->set, draft, log))
        return false;
    page_end(draft, log->warnings);
    return true;
}
