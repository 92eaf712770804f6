/* Each sound is a run of notes, and a kind of sound is a way to play one. They are all rich above
 * 7 kHz, since that is where HRTFs, comb filters and MUSHRA's anchors differ. */
#include "live/listen/sounds.h"

#include <complex.h>
#include <string.h>

#include "base/nearest.h"
#include "base/number.h"
#include "base/numeric.h"

#define HIGHEST_PARTIAL_HZ 17000.0
#define SOUND_WORDS "noise, bursts, rain, drums, plucks, bells, reeds, voice"

enum { MOST_VARIATIONS = 9999, LONGEST_STRING_FRAMES = 512 };

typedef struct note {
    float *samples; /* it is added to these */
    size_t frames;
    size_t number;
    uint64_t *counter; /* of the random numbers */
} note;

typedef struct sound_kind {
    const char *name;
    void (*play)(const note *self);
    double usual_length_s;
    double step_s; /* between notes; 0 for one note in each channel, from start to end */
    double note_s;
    double attack_s;
    double release_s;
} sound_kind;

static double draw(const note *self, double lowest, double highest) {
    (*self->counter)++;
    return lowest + (highest - lowest) * random_at(*self->counter);
}

/* From two octaves of a pentatonic scale, in which any notes go together. */
static double draw_pitch_hz(const note *self, double lowest_hz) {
    static const int semitones[] = {0, 2, 4, 7, 9, 12, 14, 16, 19, 21};
    const size_t count = COUNT_OF(semitones);
    return lowest_hz * exp2(semitones[(size_t)draw(self, 0, (double)count)] / 12.0);
}

/* The factor by which a decay with this time constant falls in one frame. */
static double fall_of(double decay_s) {
    return exp(-1 / (decay_s * SOUND_RATE_HZ));
}

static void add_partial(const note *self, double hz, double level, double decay_s) {
    if (hz > HIGHEST_PARTIAL_HZ)
        return;

    /* A decaying sine obeys y[n] = 2 r cos(w) y[n - 1] - r r y[n - 2]. */
    double angle = 2 * PI * hz / SOUND_RATE_HZ;
    double radius = fall_of(decay_s);
    double feedback = 2 * radius * cos(angle);
    double older = 0;
    double newer = level * radius * sin(angle);
    for (size_t i = 0; i < self->frames; i++) {
        self->samples[i] += (float)older;
        double next = feedback * newer - radius * radius * older;
        older = newer;
        newer = next;
    }
}

static void add_hiss(const note *self, double level, double decay_s) {
    double fall = fall_of(decay_s);
    for (size_t i = 0; i < self->frames; i++) {
        self->samples[i] += (float)(level * draw(self, -1, 1));
        level *= fall;
    }
}

static void play_noise(const note *self) {
    add_hiss(self, 0.1, INFINITY);
}

static void play_drop(const note *self) {
    double level = draw(self, 0.04, 0.1);
    add_partial(self, draw(self, 600, 5000), level, 0.006);
    add_hiss(self, level, 0.01);
}

/* A bass drum and a snare take turns, with a cymbal between them. */
static void play_drum(const note *self) {
    double level = draw(self, 0.14, 0.2);
    if (self->number % 4 == 0) {
        add_partial(self, draw(self, 60, 90), 2 * level, 0.09);
        add_hiss(self, level, 0.006);
    } else if (self->number % 4 == 2) {
        add_partial(self, draw(self, 170, 230), level, 0.06);
        add_hiss(self, level, 0.07);
    } else {
        add_hiss(self, 0.4 * level, draw(self, 0.03, 0.12));
    }
}

/* Karplus and Strong (1983): noise goes round a delay, and is smoothed a little on each turn. */
static void play_string(const note *self) {
    size_t period = (size_t)lround(SOUND_RATE_HZ / draw_pitch_hz(self, 131));
    double string[LONGEST_STRING_FRAMES] = {0};
    for (size_t i = 0; i < period; i++)
        string[i] = draw(self, -0.2, 0.2);

    size_t here = 0;
    for (size_t i = 0; i < self->frames; i++) {
        size_t next = here + 1 < period ? here + 1 : 0;
        self->samples[i] += (float)string[here];
        string[here] = 0.99 * (0.96 * string[here] + 0.04 * string[next]);
        here = next;
    }
}

static void play_bell(const note *self) {
    static const double ratios[] = {0.5, 1, 1.2, 1.5, 2, 2.7, 4.1, 5.4, 6.8, 8.9, 11.3, 14.6, 18.9};
    double hz = draw_pitch_hz(self, 440);
    for (size_t i = 0; i < COUNT_OF(ratios); i++)
        add_partial(self, hz * ratios[i], 0.03, 0.7 / sqrt(ratios[i]));
    add_hiss(self, 0.05, 0.004);
}

/* A sawtooth from -1 to 1 at this phase of its cycle. Its step is rounded off over two frames, or
 * it would alias. */
static double sawtooth(double phase, double step) {
    double value = 2 * phase - 1;
    if (phase < step)
        return value + (1 - phase / step) * (1 - phase / step);
    if (phase > 1 - step)
        return value - (1 - (1 - phase) / step) * (1 - (1 - phase) / step);
    return value;
}

static double next_phase(double phase, double step) {
    return phase + step < 1 ? phase + step : phase + step - 1;
}

static void play_reed(const note *self) {
    double step = draw_pitch_hz(self, 196) / SOUND_RATE_HZ;
    double phase = 0;
    for (size_t i = 0; i < self->frames; i++) {
        self->samples[i] += (float)(0.08 * sawtooth(phase, step) + draw(self, -0.004, 0.004));
        phase = next_phase(phase, step);
    }
}

/* A syllable of no language: a hiss, and then a falling buzz through a vowel's three formants. */
static void play_syllable(const note *self) {
    enum { FORMANTS = 3, VOWELS = 5 };
    static const double vowels_hz[VOWELS][FORMANTS] = {{730, 1090, 2440},
                                                       {530, 1840, 2480},
                                                       {270, 2290, 3010},
                                                       {570, 840, 2410},
                                                       {300, 870, 2240}};
    const double *formants_hz = vowels_hz[(size_t)draw(self, 0, VOWELS)];
    const double radius = fall_of(0.003);

    double complex poles[FORMANTS];
    double complex states[FORMANTS] = {0};
    for (size_t k = 0; k < FORMANTS; k++)
        poles[k] = radius * cexp(I * 2 * PI * formants_hz[k] / SOUND_RATE_HZ);

    double step = draw(self, 105, 150) / SOUND_RATE_HZ;
    double glide = fall_of(1.5);
    double phase = 0;
    for (size_t i = 0; i < self->frames; i++) {
        double buzz = sawtooth(phase, step) * smoothstepf((float)i / (0.07F * SOUND_RATE_HZ));
        double sum = 0.02 * buzz;
        for (size_t k = 0; k < FORMANTS; k++) {
            states[k] = states[k] * poles[k] + (1 - radius) * buzz;
            sum += (double)(k + 1) * 0.25 * creal(states[k]);
        }
        self->samples[i] += (float)sum;
        phase = next_phase(phase, step);
        step *= glide;
    }
    add_hiss(self, draw(self, 0, 0.08), 0.03);
}

/* clang-format off */
static const sound_kind KINDS[] = {
    /* name    play           length step   note  attack  release */
    {"noise",  play_noise,    4,     0,     0,    0.01,   0.01},
    {"bursts", play_noise,    0.9,   0.3,   0.25, 0.01,   0.01},
    {"rain",   play_drop,     4,     0.007, 0.05, 0.0002, 0.01},
    {"drums",  play_drum,     4,     0.22,  0.4,  0.0005, 0.1},
    {"plucks", play_string,   4,     0.2,   1,    0.001,  0.3},
    {"bells",  play_bell,     4,     0.4,   1.6,  0.001,  0.5},
    {"reeds",  play_reed,     4,     0.3,   0.9,  0.04,   0.2},
    {"voice",  play_syllable, 4,     0.24,  0.22, 0.01,   0.06},
};
/* clang-format on */

bool sound_choose(sound_choice *out, const char *value, diag *log) {
    char name[NEAREST_BYTES];
    size_t length = strcspn(value, " \t");
    text_format(name, sizeof name, "%.*s", (int)MIN(length, sizeof name), value);

    const char *rest = value + length + strspn(value + length, " \t");
    double variation = 1;
    bool is_number = rest[0] == '\0' || number_parse(rest, &variation);
    if (!is_number || variation < 1 || variation > MOST_VARIATIONS || variation != floor(variation))
        return FAIL_INPUT(log,
                          "\"sound\" takes a name and perhaps a number from 1 to %d, as in "
                          "\"bells 2\"; a recording is a \"file\"",
                          MOST_VARIATIONS);

    for (size_t i = 0; i < COUNT_OF(KINDS); i++) {
        if (text_same(name, KINDS[i].name)) {
            *out = (sound_choice){.kind = (int)i, .variation = (size_t)variation};
            return true;
        }
    }
    return FAIL_INPUT(log, "\"sound\" takes one of: %s; not \"%s\"%s", SOUND_WORDS, name,
                      nearest_among(name, SOUND_WORDS).text);
}

double sound_usual_length_s(sound_choice choice) {
    return KINDS[choice.kind].usual_length_s;
}

/* Plays a note into `scratch`, and adds it to the channel with its attack and release. */
static void add_note(const sound_kind *kind, const note *scratch, float *channel) {
    memset(scratch->samples, 0, scratch->frames * sizeof(float));
    kind->play(scratch);

    float attack_frames = (float)(kind->attack_s * SOUND_RATE_HZ);
    float release_frames = (float)(kind->release_s * SOUND_RATE_HZ);
    for (size_t i = 0; i < scratch->frames; i++) {
        float attack = smoothstepf((float)i / attack_frames);
        float release = smoothstepf((float)(scratch->frames - i) / release_frames);
        channel[i] += scratch->samples[i] * attack * release;
    }
}

void sound_make(sound_choice choice, float *const *channels, size_t channel_count, size_t frames,
                float *scratch) {
    const sound_kind *kind = &KINDS[choice.kind];
    uint64_t counter = (uint64_t)choice.variation << 48 | (uint64_t)choice.kind << 40;
    note next = {.frames = frames, .counter = &counter};
    next.samples = scratch;

    if (kind->step_s == 0) {
        for (size_t i = 0; i < channel_count; i++)
            add_note(kind, &next, channels[i]);
        return;
    }

    size_t step_frames = (size_t)(kind->step_s * SOUND_RATE_HZ);
    for (size_t first = 0; first < frames; first += step_frames) {
        next.frames = MIN((size_t)(kind->note_s * SOUND_RATE_HZ), frames - first);
        float *channel = channels[(size_t)draw(&next, 0, (double)channel_count)];
        add_note(kind, &next, channel + first);
        next.number++;
    }
}
