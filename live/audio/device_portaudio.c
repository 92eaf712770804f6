/* The desktop's devices, through PortAudio. */
#include "live/audio/device.h"

#include <math.h>
#include <pa_linux_alsa.h>
#include <portaudio.h>

#include "base/number.h"
#include "platform/live/null_device.h"
#include "report/page.h"

/* A device that has not asked for sound for the first of these times has gone. After the second it
 * may have, and closing it is not risked. */
#define STALLED_S 3.0
#define SUSPECT_S 0.25

typedef struct desktop_device {
    device base;
    bool has_library; /* Pa_Initialize() has succeeded */
    bool is_on_jack;
    PaStream *stream;
} desktop_device;

static bool open_library(device *base, diag *log) {
    desktop_device *self = (desktop_device *)base;

    PaError code = Pa_Initialize();
    if (code != paNoError)
        return FAIL(log, PINNA_ERROR_OUTPUT, "no audio device can be reached: %s",
                    Pa_GetErrorText(code));

    self->has_library = true;
    return true;
}

static bool can_play(PaDeviceIndex index) {
    const PaDeviceInfo *info = Pa_GetDeviceInfo(index);
    return info && info->maxOutputChannels >= 2;
}

static PaDeviceIndex find_by_name(const char *name, bool (*matches)(const char *, const char *)) {
    for (PaDeviceIndex i = 0; i < Pa_GetDeviceCount(); i++)
        if (can_play(i) && matches(Pa_GetDeviceInfo(i)->name, name))
            return i;

    return paNoDevice;
}

static PaDeviceIndex find_by_number(double number) {
    if (number < 0 || number >= Pa_GetDeviceCount() || !can_play((PaDeviceIndex)number))
        return paNoDevice;
    return (PaDeviceIndex)number;
}

/* By its number, its name, or a part of that. NULL is the default device. */
static PaDeviceIndex find_device(const char *name) {
    if (!name)
        return find_by_number(Pa_GetDefaultOutputDevice());

    double number = 0;
    if (number_parse(name, &number))
        return find_by_number(number);

    PaDeviceIndex index = find_by_name(name, text_same);
    if (index != paNoDevice)
        return index;
    return find_by_name(name, text_contains);
}

static int on_audio(const void *input, void *output, unsigned long frames,
                    const PaStreamCallbackTimeInfo *time, PaStreamCallbackFlags flags,
                    void *context) {
    (void)input;
    (void)time;
    device *self = context;

    if (flags & paOutputUnderflow)
        atomic_fetch_add(&self->drop_outs, 1);
    return device_render(self, NULL, output, frames) ? paContinue : paComplete;
}

static bool start(device *base, diag *log) {
    desktop_device *self = (desktop_device *)base;

    PaError code = Pa_StartStream(self->stream);
    if (code != paNoError)
        return FAIL(log, PINNA_ERROR_OUTPUT, "the audio device %s will not start: %s", base->name,
                    Pa_GetErrorText(code));

    /* PortAudio fails to start if its thread has ended before it has raised its priority, as it can
     * with a short file on a device that never waits. So the callback is silent until here. */
    atomic_store(&base->is_playing, true);
    return true;
}

static bool poll_device(device *base, diag *log) {
    desktop_device *self = (desktop_device *)base;

    if (base->stalled_s > STALLED_S)
        return FAIL(log, PINNA_ERROR_OUTPUT, "the audio device %s has gone away", base->name);

    /* PortAudio follows a JACK server to another rate, and tells of it nowhere but here. */
    if (self->is_on_jack) {
        const PaStreamInfo *info = Pa_GetStreamInfo(self->stream);
        if (info)
            atomic_store(&base->rate_hz, (int)lround(info->sampleRate));
    }
    return true;
}

static bool close_stream(device *base, diag *log) {
    (void)log;
    desktop_device *self = (desktop_device *)base;

    /* To close a stream, PortAudio waits for its callback, which a stalled one never makes. */
    if (base->stalled_s > SUSPECT_S)
        return false;

    if (self->stream) {
        Pa_StopStream(self->stream); /* which lets what is buffered play */
        Pa_CloseStream(self->stream);
    }
    if (self->has_library)
        Pa_Terminate();
    return true;
}

static bool open_stream(device *base, diag *log) {
    desktop_device *self = (desktop_device *)base;
    const device_request *request = &base->request;
    if (!open_library(base, log))
        return false;

    PaDeviceIndex index = find_device(request->name);
    if (index == paNoDevice && request->name)
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "there is no audio device \"%s\"; \"pinna play --list-devices\" lists them",
                    request->name);
    if (index == paNoDevice)
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "there is no audio device to play on; connect one, or use --output jack");

    const PaDeviceInfo *info = Pa_GetDeviceInfo(index);
    PaStreamParameters wanted = {.device = index,
                                 .channelCount = 2,
                                 .sampleFormat = paFloat32 | paNonInterleaved,
                                 .suggestedLatency = info->defaultLowOutputLatency};
    text_format(self->base.name, sizeof self->base.name, "\"%s\"", info->name);

    int rate_hz = request->rate_hz;
    if (Pa_IsFormatSupported(NULL, &wanted, rate_hz) != paFormatIsSupported)
        rate_hz = (int)info->defaultSampleRate;
    PaStream *stream = NULL;
    PaError code = Pa_OpenStream(&stream, NULL, &wanted, rate_hz, request->period_frames, paNoFlag,
                                 on_audio, self);
    if (code != paNoError)
        return FAIL(log, PINNA_ERROR_OUTPUT, "the audio device %s cannot be opened: %s",
                    self->base.name, Pa_GetErrorText(code));

    PaHostApiTypeId system = Pa_GetHostApiInfo(info->hostApi)->type;
    self->stream = stream;
    self->is_on_jack = system == paJACK;
    self->base.period_frames = request->period_frames;
    atomic_store(&self->base.rate_hz, rate_hz);

    /* ALSA's callback has an ordinary priority unless this asks; a refusal is no error. */
    if (system == paALSA)
        PaAlsa_EnableRealtimeScheduling(stream, 1);
    return true;
}

/* As PortAudio starts, ALSA prints a page of complaints about devices that nobody asked for. */
static device *open_quietly(const device_kind *kind, const device_request *request, diag *log) {
    int saved_fd = standard_error_mute();
    device *self = device_open(kind, request, log);

    standard_error_restore(saved_fd);
    return self;
}

device *device_open_portaudio(const device_request *request, diag *log) {
    static const device_kind kind = {.bytes = sizeof(desktop_device),
                                     .open = open_stream,
                                     .start = start,
                                     .poll = poll_device,
                                     .close = close_stream};

    return open_quietly(&kind, request, log);
}

static void list_device(pinna_report *draft, table *cells, json_t *devices, PaDeviceIndex index) {
    const PaDeviceInfo *info = Pa_GetDeviceInfo(index);
    const char *system = Pa_GetHostApiInfo(info->hostApi)->name;
    bool is_default = index == Pa_GetDefaultOutputDevice();

    table_number(cells, index, 0);
    table_word(cells, info->name);
    table_word(cells, system);
    table_number(cells, info->defaultSampleRate, 0);
    table_word(cells, is_default ? "yes" : "");

    json_t *entry = json_object();
    report_set(draft, entry, "number", json_integer(index));
    report_set(draft, entry, "name", report_string(info->name));
    report_set(draft, entry, "system", json_string(system));
    report_set(draft, entry, "sample_rate", json_real(info->defaultSampleRate));
    report_set(draft, entry, "default", json_boolean(is_default));
    report_append(draft, devices, entry);
}

bool device_list_portaudio(pinna_report *draft, diag *log) {
    static const device_kind without_stream = {
        .bytes = sizeof(desktop_device), .open = open_library, .close = close_stream};

    device *library = open_quietly(&without_stream, &(device_request){0}, log);
    if (!library)
        return false;

    table cells = table_begin("Number|Name|System|Rate (Hz)|Default");
    json_t *devices = json_array();
    for (PaDeviceIndex i = 0; i < Pa_GetDeviceCount(); i++)
        if (can_play(i))
            list_device(draft, &cells, devices, i);
    device_list_end(draft, &cells, devices);

    device_close(library);
    return true;
}
