/* pinna_hrtf_measure(): responses from recordings of a sweep. The work is in sweeps/:
 *
 *     take_list.c                        the table
 *     deconvolver.c                      a recording as an impulse response
 *     hrtf.c                             the first milliseconds (with take.c and free_field.c)
 *     room.c, headphones.c and ring.c    whole responses, from these:
 *         whole_take.c                   where a take's responses start and end
 *         cutter.c                       one response, cut out (with reference.c)
 *         noise_floor.c                  its noise, faded out (with band_decay.c)
 *         verdict.c                      its faults (with residual.c and gain_dip.c) */
#include "pinna/hrtf.h"

#include "base/arguments.h"
#include "tools/personal/sweeps/kinds.h"

static bool (*const MAKERS[])(take_list *list) = {[MEASURE_AS_HRTF] = sweeps_make_hrtf,
                                                  [MEASURE_AS_ROOM] = sweeps_make_room,
                                                  [MEASURE_AS_HEADPHONES] = sweeps_make_headphones,
                                                  [MEASURE_AS_RING] = sweeps_make_ring};

/* A name that promises another format would mislead whoever is given the file. */
static bool check_output_name(const char *path, measure_as_choice kind, diag *log) {
    bool is_flac = text_ends_with(path, ".flac");
    if (kind == MEASURE_AS_RING && (is_flac || text_ends_with(path, ".sofa")))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "a ring's response is written as floating-point audio; give it a .wav name");

    bool is_sofa = kind == MEASURE_AS_ROOM || kind == MEASURE_AS_HEADPHONES;
    if (is_sofa && (is_flac || text_ends_with(path, ".wav")))
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "rooms and headphones are written as SOFA; give it a .sofa name");
    return true;
}

static bool measure(take_list *list) {
    const pinna_settings *settings = list->job.settings;
    diag *log = &list->job.log;
    if (settings->sweep[0] == '\0')
        return FAIL(log, PINNA_ERROR_ARGUMENT, "it needs {sweep}, the file that was played");

    measure_as_choice kind = (measure_as_choice)settings->measure_as;
    if (!check_output_name(list->output.path, kind, log))
        return false;
    return MAKERS[kind](list);
}

pinna_status pinna_hrtf_measure(const char *table_path, const char *output_path,
                                const pinna_settings *settings, pinna_report **report,
                                pinna_error *error) {
    CLEAR_RESULT(report);
    if (!IS_GIVEN(table_path, error) || !IS_GIVEN(output_path, error))
        return PINNA_ERROR_ARGUMENT;

    take_list list = {.table_path = table_path,
                      .output = {.path = output_path, .content = CONTENT_SOFA}};
    if (page_job_begin(&list.job, settings, error))
        measure(&list);

    arena_free(&list.deconvolver.pool);
    return page_job_end(&list.job, report);
}
