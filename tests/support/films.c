#include "support/films.h"

void ffmpeg(const char *format, ...) {
    char arguments[2048];
    va_list values;
    va_start(values, format);
    text_vformat(arguments, sizeof arguments, format, values);
    va_end(values);

    outcome done = shell("ffmpeg -v error -y %s", arguments);
    if (done.status != 0)
        fail_msg("ffmpeg %s: %s", arguments, done.err);
}

const char *save_noise(const char *path, size_t channels, double seconds) {
    size_t frames = (size_t)(seconds * RATE);
    return save_wave(path, noise(channels * frames, 0.1), channels, frames, RATE);
}

const char *decoded(const char *path, int track) {
    ffmpeg("-drc_scale 0 -i %s -map 0:a:%d -c:a pcm_f32le decoded.wav", path, track - 1);
    return "decoded.wav";
}

blob on_the_clock(const char *path, const char *stream) {
    ffmpeg(
        "-copyts -i %s -map 0:%s -af aresample=async=1:first_pts=0:min_comp=0 -f f32le clock.raw",
        path, stream);
    return load_file("clock.raw");
}
