/* The desktop's devices. */
#include "live/audio/device.h"

#include <fcntl.h>
#include <pa_linux_alsa.h>
#include <portaudio.h>
#include <string.h>
#include <unistd.h>

#include "analysis/page.h"
#include "base/clock.h"
#include "base/number.h"

#define STALLED_S 3.0

typedef struct desktop_device {
    device base;
    PaStream *stream;
    atomic_bool completed;
    atomic_ullong calls;
    unsigned long long calls_seen;
    double seen_s;
    bool stalled;
} desktop_device;

/* ALSA prints a page of complaints about devices that nobody asked for. */
static int hush(void) {
    int kept = fcntl(STDERR_FILENO, F_DUPFD_CLOEXEC, 3),
        nowhere = open("/dev/null", O_WRONLY | O_CLOEXEC);
    if (kept >= 0 && nowhere >= 0)
        dup2(nowhere, STDERR_FILENO);
    if (nowhere >= 0)
        close(nowhere);
    return kept;
}

static void unhush(int kept) {
    if (kept < 0)
        return;
    dup2(kept, STDERR_FILENO);
    close(kept);
}

static bool begin(diag *log) {
    int kept = hush();
    PaError code = Pa_Initialize();
    unhush(kept);
    return code == paNoError || FAIL(log, PINNA_ERROR_OUTPUT, "no audio device can be reached: %s",
                                     Pa_GetErrorText(code));
}

static bool can_play(PaDeviceIndex index) {
    const PaDeviceInfo *info = Pa_GetDeviceInfo(index);
    return info && info->maxOutputChannels >= 2;
}

/* By its number, its name, or a part of that. */
static PaDeviceIndex find(const char *name) {
    double number = 0;
    if (!name && can_play(Pa_GetDefaultOutputDevice()))
        return Pa_GetDefaultOutputDevice();
    if (name && number_parse(name, &number))
        return number >= 0 && number < Pa_GetDeviceCount() && can_play((PaDeviceIndex)number)
                   ? (PaDeviceIndex)number
                   : paNoDevice;
    for (int whole = 1; name && whole >= 0; whole--)
        for (PaDeviceIndex i = 0; i < Pa_GetDeviceCount(); i++)
            if (can_play(i) && (whole ? text_same : text_contains)(Pa_GetDeviceInfo(i)->name, name))
                return i;
    return paNoDevice;
}

static int on_audio(const void *input, void *output, unsigned long frames,
                    const PaStreamCallbackTimeInfo *time, PaStreamCallbackFlags flags,
                    void *context) {
    (void)input, (void)time;
    desktop_device *self = context;
    atomic_fetch_add(&self->calls, 1);
    if (flags & paOutputUnderflow)
        atomic_fetch_add(&self->base.drop_outs, 1);
    if (self->base.process(self->base.context, NULL, output, frames))
        return paContinue;
    atomic_store(&self->completed, true);
    return paComplete;
}

static bool start(device *base, diag *log) {
    desktop_device *self = (desktop_device *)base;
    PaError code = Pa_StartStream(self->stream);
    self->seen_s = clock_now_s();
    return code == paNoError ||
           FAIL(log, PINNA_ERROR_OUTPUT, "the audio device %s will not start: %s", base->name,
                Pa_GetErrorText(code));
}

/* A device that is unplugged may report nothing, and only stop asking for sound. */
static bool is_alive(device *base, diag *log) {
    desktop_device *self = (desktop_device *)base;
    unsigned long long calls = atomic_load(&self->calls);
    self->seen_s = calls != self->calls_seen ? clock_now_s() : self->seen_s;
    self->calls_seen = calls;
    self->stalled = !atomic_load(&self->completed) && clock_now_s() - self->seen_s > STALLED_S;
    return !self->stalled ||
           FAIL(log, PINNA_ERROR_OUTPUT, "the audio device %s has gone away", base->name);
}

static void close_stream(device *base) {
    desktop_device *self = (desktop_device *)base;
    if (!self->stalled)
        Pa_StopStream(self->stream); /* which lets what is buffered play */
    Pa_CloseStream(self->stream);
    Pa_Terminate();
}

static bool open_stream(desktop_device *self, const device_request *request, diag *log) {
    PaDeviceIndex index = find(request->name);
    if (index == paNoDevice && request->name)
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "there is no audio device \"%s\"; \"pinna play --list-devices\" lists them",
                    request->name);
    if (index == paNoDevice)
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "there is no audio device to play on; connect one, or use --output jack");
    const PaDeviceInfo *info = Pa_GetDeviceInfo(index);
    PaStreamParameters wanted = {index, 2, paFloat32 | paNonInterleaved,
                                 info->defaultLowOutputLatency};
    int kept = hush();
    if (Pa_IsFormatSupported(NULL, &wanted, request->rate_hz) != paFormatIsSupported)
        self->base.rate_hz = (int)info->defaultSampleRate;
    PaError code = Pa_OpenStream(&self->stream, NULL, &wanted, self->base.rate_hz,
                                 request->period_frames, paNoFlag, on_audio, self);
    unhush(kept);
    /* ALSA's callback has an ordinary priority unless this asks; a refusal is no error. */
    if (code == paNoError && Pa_GetHostApiInfo(info->hostApi)->type == paALSA)
        PaAlsa_EnableRealtimeScheduling(self->stream, 1);
    text_format(self->base.name, sizeof self->base.name, "\"%s\"", info->name);
    return code == paNoError ||
           FAIL(log, PINNA_ERROR_OUTPUT, "the audio device %s cannot be opened: %s",
                self->base.name, Pa_GetErrorText(code));
}

device *device_open_portaudio(arena *pool, const device_request *request, diag *log) {
    desktop_device *self = ARENA_NEW(pool, desktop_device, 1);
    if (!self || !begin(log))
        return NULL;
    self->base = (device){request->rate_hz, request->period_frames, .start = start,
                          .is_alive = is_alive, .close = close_stream};
    if (open_stream(self, request, log))
        return &self->base;
    Pa_Terminate();
    return NULL;
}

bool device_list_portaudio(pinna_report *draft, diag *log) {
    if (!begin(log))
        return false;
    table cells = table_begin("Number|Name|System|Rate (Hz)|Default");
    json_t *devices = json_array();
    for (PaDeviceIndex i = 0; i < Pa_GetDeviceCount(); i++) {
        if (!can_play(i))
            continue;
        const PaDeviceInfo *info = Pa_GetDeviceInfo(i);
        const char *system = Pa_GetHostApiInfo(info->hostApi)->name;
        table_number(&cells, i, 0);
        table_word(&cells, info->name);
        table_word(&cells, system);
        table_number(&cells, info->defaultSampleRate, 0);
        table_word(&cells, i == Pa_GetDefaultOutputDevice() ? "yes" : "");
        report_append(draft, devices,
                      json_pack("{s:i, s:o, s:s, s:f, s:b}", "number", i, "name",
                                report_string(info->name), "system", system, "sample_rate",
                                info->defaultSampleRate, "default",
                                i == Pa_GetDefaultOutputDevice()));
    }
    bool any = json_array_size(devices) > 0;
    page_table(draft, any ? PAGE_TERMINAL : 0, &cells);
    if (!any)
        page_paragraph(draft, PAGE_TERMINAL, "There is no audio device to play on.");
    report_set(draft, draft->figures, "devices", devices);
    Pa_Terminate();
    return true;
}
