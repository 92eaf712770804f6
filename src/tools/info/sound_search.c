/* One loud sample settles the question, and only silence needs every sample. A master often opens
 * with minutes of silence, so a file that can be read anywhere is first tried at places all through
 * it. Anything else is read from its start. */
#include "tools/info/sound_search.h"

#include "base/limits.h"
#include "base/numeric.h"

/* A stream of unknown length may never end, and a film is costly to decode. */
#define LONGEST_STREAM_S 60

enum { PIECE_FRAMES = 2048, TRIED_PLACES = 256 };

typedef struct searcher {
    audio_input *audio;
    const kernels *cpu;
    float *samples; /* [channels][PIECE_FRAMES] */
    void *scratch;
    bool blanks[LIMIT_TRACKS];
    sound_search result;
} searcher;

/* Returns the frames read, or a negative number. */
static int64_t read_piece(searcher *self, int64_t first) {
    int64_t got = audio_input_read(self->audio, self->cpu, first, PIECE_FRAMES, self->samples,
                                   PIECE_FRAMES, self->blanks, self->scratch);
    if (got <= 0)
        return got;

    self->result.frames_read += got;
    for (size_t track = 0; track < self->audio->channels; track++) {
        if (self->blanks[track])
            continue;

        float peak = self->cpu->peak(self->samples + track * PIECE_FRAMES, (size_t)got);
        self->result.peak = fmaxf(self->result.peak, peak);
        if (isnan(peak) || peak >= gain_of_db(SILENCE_DBFS))
            self->result.verdict = SOUND_FOUND;
    }
    return got;
}

/* The middle first, then the quarters, the eighths and so on. A failure here is met again by the
 * reading that follows. */
static void try_places(searcher *self) {
    int64_t frames = self->audio->frames;
    for (int64_t parts = 2; parts <= TRIED_PLACES && frames / parts > PIECE_FRAMES; parts *= 2) {
        for (int64_t part = 1; part < parts; part += 2) {
            read_piece(self, frames / parts * part);
            if (self->result.verdict == SOUND_FOUND)
                return;
        }
    }
    self->result.frames_read = 0;
}

static void warn_of_failure(const searcher *self, int64_t result, diag *log) {
    pinna_error why = {.message = ""};
    diag trial = {.error = &why, .dialect = log->dialect};
    audio_input_explain(self->audio, result, self->result.frames_read, &trial);
    diag_warn(log, "%s", why.message);
}

static void read_from_start(searcher *self, diag *log) {
    const audio_input *audio = self->audio;
    bool is_stream = audio->film || (audio->frames < 0 && input_file_is_pipe(audio->file));
    int64_t most_frames = is_stream ? (int64_t)LONGEST_STREAM_S * audio->rate_hz : INT64_MAX;

    while (self->result.verdict == SOUND_UNKNOWN && self->result.frames_read < most_frames) {
        int64_t got = read_piece(self, self->result.frames_read);
        if (got < 0) {
            warn_of_failure(self, got, log);
            return;
        }
        if (got < PIECE_FRAMES && self->result.verdict == SOUND_UNKNOWN)
            self->result.verdict = SOUND_NONE;
    }
}

bool sound_search_run(audio_input *audio, sound_search *out, diag *log) {
    arena pool = {0};
    searcher self = {.audio = audio,
                     .cpu = kernels_find("auto"),
                     .samples = arena_alloc(&pool, audio->channels * PIECE_FRAMES, sizeof(float)),
                     .scratch = arena_alloc(&pool, AUDIO_INPUT_SCRATCH_BYTES, 1),
                     .result = {.verdict = SOUND_UNKNOWN}};
    if (pool.failed) {
        arena_free(&pool);
        return FAIL_MEMORY(log);
    }

    if (audio_input_is_random_access(audio))
        try_places(&self);
    read_from_start(&self, log);

    *out = self.result;
    arena_free(&pool);
    return true;
}
