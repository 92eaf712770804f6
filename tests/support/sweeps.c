#include "support/sweeps.h"

#include "dsp/resample.h"
#include "formats/responses/sofa/sofa.h"

static audio_file sweep;

/* Radix 2, in place. `sign` is -1 for the transform, and 1 for its unscaled inverse. */
static void transform(double complex *values, size_t size, double sign) {
    size_t reversed = 0;
    for (size_t i = 1; i < size; i++) {
        size_t bit = size / 2;
        for (; reversed & bit; bit /= 2)
            reversed ^= bit;
        reversed |= bit;
        if (i < reversed) {
            double complex kept = values[i];
            values[i] = values[reversed];
            values[reversed] = kept;
        }
    }

    for (size_t half = 1; half < size; half *= 2) {
        double complex step = cexp(sign * PI * I / (double)half);
        for (size_t first = 0; first < size; first += 2 * half) {
            double complex twiddle = 1;
            for (size_t i = first; i < first + half; i++) {
                double complex turned = twiddle * values[i + half];
                values[i + half] = values[i] - turned;
                values[i] += turned;
                twiddle *= step;
            }
        }
    }
}

/* The caller releases it. */
static double complex *spectrum_of(samples sound, size_t size) {
    double complex *spectrum = ARENA_NEW(&test_pool, double complex, size);
    for (size_t i = 0; i < sound.frames; i++)
        spectrum[i] = sound.values[i];
    transform(spectrum, size, -1);
    return spectrum;
}

static samples convolved(samples a, samples b) {
    samples out = {.values = zeros(a.frames + b.frames), .frames = a.frames + b.frames};
    size_t size = power_of_two_from(out.frames);
    double complex *product = spectrum_of(a, size);
    double complex *other = spectrum_of(b, size);
    for (size_t bin = 0; bin < size; bin++)
        product[bin] *= other[bin];
    transform(product, size, 1);

    for (size_t i = 0; i < out.frames; i++)
        out.values[i] = (float)(creal(product[i]) / (double)size);
    arena_release(&test_pool, product);
    arena_release(&test_pool, other);
    return out;
}

void make_sweep(double length_s, int rate_hz) {
    outcome made = shell("pinna hrtf sweep -o sweep.wav --length %g --rate %d", length_s, rate_hz);
    assert_int_equal(made.status, 0);
    sweep = load_audio("sweep.wav");
}

samples made_up_response(double height, int lag_frames, double decay_s) {
    enum { ONSET = 200, GAP = RATE / 200 };
    samples out = {.frames = ONSET + GAP + (size_t)(1.5 * decay_s * RATE)};
    out.values = zeros(out.frames);
    out.values[ONSET + lag_frames] = (float)height;

    double bass = 0;
    for (size_t i = ONSET + GAP; i < out.frames; i++) {
        double white = uniform(-0.004, 0.004);
        bass += 0.3 * (white - bass);
        double gain = gain_of_db(-60 * (double)(i - ONSET - GAP) / (decay_s * RATE));
        out.values[i] = (float)(gain * bass + gain * gain * (white - bass));
    }
    return out;
}

static samples play_sweep(const recording_style *style) {
    samples played = {.values = zeros(sweep.frames), .frames = sweep.frames};
    double state = 0;
    for (size_t i = 0; i < sweep.frames; i++) {
        double in = sweep.samples[i];
        double distorted = in + style->distortion * in * in + style->cubic * in * in * in;
        state = style->dullness * state + (1 - style->dullness) * distorted;
        played.values[i] = (float)state;
    }
    return played;
}

static samples at_rate(samples sound, double rate_hz) {
    if (rate_hz == sweep.rate_hz)
        return sound;

    resampled out =
        resample_responses(&test_pool, sound.values, 1, sound.frames, sweep.rate_hz, rate_hz);
    for (size_t i = 0; i < out.taps; i++)
        out.responses[i] *= (float)(rate_hz / sweep.rate_hz);
    return (samples){.values = out.responses, .frames = out.taps};
}

const char *record_take(const char *path, const samples *responses, size_t channels,
                        recording_style style) {
    int rate_hz = style.rate_hz > 0 ? style.rate_hz : sweep.rate_hz;
    double length_s = style.latency_s + style.turn_s * (double)(channels - 1) +
                      (double)sweep.frames / sweep.rate_hz + style.after_s;
    size_t frames = (size_t)(length_s * rate_hz);
    float *take = noise(channels * frames, style.noise_peak);
    samples played = play_sweep(&style);

    for (size_t channel = 0; channel < channels; channel++) {
        samples heard = convolved(played, responses[channel]);
        heard = at_rate(heard, rate_hz * (1 + style.drift_ppm * 1e-6));
        long start = lround((style.latency_s + style.turn_s * (double)channel) * rate_hz);

        for (size_t i = 0; i < frames; i++) {
            float *sample = &take[i * channels + channel];
            long at = (long)i - start;
            if (at >= 0 && at < (long)heard.frames)
                *sample += heard.values[at];
            *sample += (float)style.offset;
            if (style.clipping > 0)
                *sample = clampf(*sample, -style.clipping, style.clipping);
        }
    }
    return save_wave(path, take, channels, frames, rate_hz);
}

outcome measure_table(const char *rows, const char *options) {
    save("takes.csv", blob_text(rows));
    return shell("pinna hrtf measure takes.csv --sweep sweep.wav %s", options);
}

brir_set load_room(const char *path) {
    brir_set room = {0};
    assert_true(sofa_read_room(path, &room, &(diag){0}));
    arena_adopt(&test_pool, &room.pool);
    return room;
}

audio_file load_audio(const char *path) {
    audio_file audio;
    assert_true(audio_file_read(&audio, path, 60, &test_pool, &(diag){0}));
    return audio;
}

samples ear_of(const brir_set *room, size_t yaw, size_t speaker, size_t ear) {
    return (samples){.values = brir_response(room, yaw, speaker, ear), .frames = room->taps};
}

static double band_level_db(const double complex *spectrum, double centre_bin) {
    size_t end = (size_t)(centre_bin * exp2(1.0 / 6));
    double power = 0;
    for (size_t bin = (size_t)(centre_bin / exp2(1.0 / 6)); bin < end; bin++)
        power += creal(spectrum[bin] * conj(spectrum[bin]));
    return db_of_power(power);
}

double worst_band_gap_db(samples got, samples wanted, double lowest_hz, double rate_hz) {
    size_t size = power_of_two_from(MAX(MAX(got.frames, wanted.frames), (size_t)rate_hz / 2));
    double complex *got_spectrum = spectrum_of(got, size);
    double complex *wanted_spectrum = spectrum_of(wanted, size);

    double worst_db = 0;
    for (int band = 0; 16000 * exp2(-band / 3.0) >= lowest_hz; band++) {
        double centre_bin = 16000 * exp2(-band / 3.0) / rate_hz * (double)size;
        double gap_db =
            band_level_db(got_spectrum, centre_bin) - band_level_db(wanted_spectrum, centre_bin);
        worst_db = fmax(worst_db, fabs(gap_db));
    }
    arena_release(&test_pool, got_spectrum);
    arena_release(&test_pool, wanted_spectrum);
    return worst_db;
}

/* Two band-pass sections, each an octave wide. */
static float *octave_of(samples sound, double centre_hz, double rate_hz) {
    double angle = 2 * PI * centre_hz / rate_hz;
    double width = sin(angle) / (2 * sqrt(2));
    float *band = zeros(sound.frames);
    memcpy(band, sound.values, sound.frames * sizeof *band);

    for (int pass = 0; pass < 2; pass++) {
        double state[2] = {0, 0};
        for (size_t i = 0; i < sound.frames; i++) {
            double inner =
                (band[i] + 2 * cos(angle) * state[0] - (1 - width) * state[1]) / (1 + width);
            band[i] = (float)(width * (inner - state[1]));
            state[1] = state[0];
            state[0] = inner;
        }
    }
    return band;
}

double decay_time_s(samples response, double centre_hz, double rate_hz) {
    float *band = octave_of(response, centre_hz, rate_hz);
    double whole = energy(band, response.frames);
    double remaining = whole;

    double count = 0;
    double times = 0;
    double levels = 0;
    double squares = 0;
    double products = 0;
    for (size_t i = 0; i < response.frames && remaining > whole * gain_of_db(-70); i++) {
        double level_db = db_of_power(remaining / whole);
        double time_s = (double)i / rate_hz;
        remaining -= (double)band[i] * band[i];
        if (level_db > -5)
            continue;

        count++;
        times += time_s;
        levels += level_db;
        squares += time_s * time_s;
        products += time_s * level_db;
    }
    arena_release(&test_pool, band);
    return -60 * (count * squares - times * times) / (count * products - times * levels);
}

double worst_decay_gap(samples got, samples wanted, double rate_hz) {
    double worst = 0;
    for (int hz = 250; hz <= 8000; hz *= 2) {
        double ratio = decay_time_s(got, hz, rate_hz) / decay_time_s(wanted, hz, rate_hz);
        assert_above(ratio, 0);
        worst = fmax(worst, fabs(ratio - 1));
    }
    return worst;
}

size_t peak_frame(samples response) {
    size_t peak = 0;
    for (size_t i = 0; i < response.frames; i++)
        if (fabsf(response.values[i]) > fabsf(response.values[peak]))
            peak = i;
    return peak;
}
