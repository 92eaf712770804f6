/* pinna_hrtf_sweep(): an exponential sine sweep (Farina, 2000), from 20 Hz to half the rate. */
#include "pinna/hrtf.h"

#include "base/arguments.h"
#include "base/numeric.h"
#include "formats/output/audio_output.h"
#include "report/page.h"

#define LOWEST_HZ 20.0
#define PEAK 0.5
#define FADE_IN_S 0.05
#define FADE_OUT_S 0.005
#define SILENCE_S 0.25 /* so that a recording which stops with it still holds the room's decay */

/* The frequency is LOWEST_HZ * exp(time / time constant), and the phase is its integral. */
static void fill_sweep(float *samples, double length_s, double rate_hz) {
    double time_constant_s = length_s / log(rate_hz / 2 / LOWEST_HZ);
    size_t frames = (size_t)(length_s * rate_hz);

    for (size_t i = 0; i < frames; i++) {
        double time_s = (double)i / rate_hz;
        double phase = 2 * PI * LOWEST_HZ * time_constant_s * expm1(time_s / time_constant_s);
        float fade_in = smoothstepf((float)(time_s / FADE_IN_S));
        float fade_out = smoothstepf((float)((length_s - time_s) / FADE_OUT_S));
        samples[i] = (float)(PEAK * sin(phase)) * fade_in * fade_out;
    }
}

static bool write_sweep(page_job *job, const char *path) {
    double rate_hz = job->settings->rate_hz;
    double length_s = job->settings->sweep_s;
    size_t frames = (size_t)((length_s + SILENCE_S) * rate_hz);
    float *samples = ARENA_NEW(&job->pool, float, frames);
    if (!samples)
        return FAIL_MEMORY(&job->log);
    fill_sweep(samples, length_s, rate_hz);

    pinna_report *draft = &job->draft;
    report_set(draft, draft->figures, "output", report_string(path));
    report_set(draft, draft->figures, "sample_rate", json_integer((json_int_t)rate_hz));
    report_set(draft, draft->figures, "frames", json_integer((json_int_t)frames));
    page_paragraph(draft, PAGE_TERMINAL,
                   "%s: %g s from %g to %g Hz, at -6 dBFS. Start with the volume low.", path,
                   length_s, LOWEST_HZ, rate_hz / 2);

    job->log.file = path;
    output_request request = {.path = path, .content = CONTENT_AUDIO};
    const float *channels[] = {samples};
    audio_clip clip = {
        .channels = channels, .channel_count = 1, .frames = frames, .rate_hz = (int)rate_hz};
    return audio_output_save(&request, job->settings->format, &clip, &job->log);
}

pinna_status pinna_hrtf_sweep(const char *output_path, const pinna_settings *settings,
                              pinna_report **report, pinna_error *error) {
    CLEAR_RESULT(report);
    if (!IS_GIVEN(output_path, error))
        return PINNA_ERROR_ARGUMENT;

    page_job job;
    if (page_job_begin(&job, settings, error))
        write_sweep(&job, output_path);
    return page_job_end(&job, report);
}
