/* A ring's response to one loudspeaker, from one take: a file with a channel for each microphone,
 * or the mono or stereo files that a recorder made of it. Every channel is cut at the same place,
 * so the delays between the microphones are kept. */
#include <string.h>

#include "base/numeric.h"
#include "formats/output/audio_output.h"
#include "hrtf/checks/cues.h"
#include "tools/personal/sweeps/kinds.h"
#include "tools/personal/sweeps/reference.h"

/* The direct sound has gone round the largest ring in this time, and no wall has answered. */
#define DIRECT_S 0.0015

/* Round a sphere, the delay changes by at most half its whole spread for each radian. Neighbours
 * may be this much further apart than that, and an onset this far off. */
#define STEP_TOLERANCE 1.2
#define ONSET_TOLERANCE_S 45e-6

typedef struct ring_maker {
    take_list *list;
    response_cutter cutter;

    audio_file audio; /* the channels of all the files */
    const char *paths[LIMIT_MICROPHONES];
    whole_take whole;
    cut_response responses[LIMIT_MICROPHONES];
} ring_maker;

static bool check_part(const take_list *list, const audio_file *part, const audio_file *first,
                       diag *log) {
    if (list->table.rows > 1 && part->channels >= LIMIT_FEWEST_MICROPHONES)
        return FAIL_INPUT(log,
                          "it is a whole ring, and the table has %zu rows; a ring's response is to "
                          "one loudspeaker, so give each take a table and an output of its own",
                          list->table.rows);
    if (part->rate_hz != first->rate_hz || part->frames != first->frames)
        return FAIL_INPUT(log, "its length or rate is not the first file's; a ring's microphones "
                               "must be recorded together, or the delays between them are lost");
    return true;
}

static bool join_parts(ring_maker *self, const audio_file *parts, size_t microphones) {
    take_list *list = self->list;
    audio_file *audio = &self->audio;
    *audio = (audio_file){.rate_hz = parts->rate_hz, .frames = parts->frames};
    audio->samples = ARENA_NEW(&list->job.pool, float, microphones * audio->frames);
    if (!audio->samples)
        return FAIL_MEMORY(&list->job.log);

    for (size_t row = 0; row < list->table.rows; row++) {
        memcpy(audio->samples + audio->channels * audio->frames, parts[row].samples,
               parts[row].channels * audio->frames * sizeof *audio->samples);
        for (size_t i = 0; i < parts[row].channels; i++)
            self->paths[audio->channels + i] = list->paths[row];
        audio->channels += parts[row].channels;
    }
    return true;
}

/* What is said of the whole take is said of its file, or of the table if it has several. */
static void name_whole_take(take_list *list) {
    list->job.log.file = list->table.rows == 1 ? list->paths[0] : list->table_path;
}

static bool read_parts(ring_maker *self, arena *scratch) {
    take_list *list = self->list;
    diag *log = &list->job.log;
    audio_file *parts = ARENA_NEW(scratch, audio_file, list->table.rows);
    if (!parts)
        return FAIL_MEMORY(log);

    size_t microphones = 0;
    for (size_t row = 0; row < list->table.rows && microphones <= LIMIT_MICROPHONES; row++) {
        log->file = list->paths[row];
        if (!audio_file_read(&parts[row], list->paths[row], TAKE_LONGEST_S, scratch, log))
            return false;
        if (!check_part(list, &parts[row], parts, log))
            return false;
        microphones += parts[row].channels;
    }

    name_whole_take(list);
    if (microphones < LIMIT_FEWEST_MICROPHONES || microphones > LIMIT_MICROPHONES)
        return FAIL_INPUT(log, "it has too %s channels for a ring, which has %d to %d microphones",
                          microphones > LIMIT_MICROPHONES ? "many" : "few",
                          LIMIT_FEWEST_MICROPHONES, LIMIT_MICROPHONES);
    return join_parts(self, parts, microphones);
}

static bool cut_microphones(ring_maker *self) {
    take_list *list = self->list;
    page_job *job = &list->job;
    size_t count = self->audio.channels;
    arrival found;
    name_whole_take(list);
    if (!whole_take_open(&self->whole, &list->deconvolver, &self->audio, &job->log))
        return false;
    if (!cutter_find_arrival(&self->cutter, &self->whole, 0, count, &found))
        return false;

    for (size_t i = 0; i < count; i++) {
        if (!settings_go_on(job->settings, (double)i, (double)count, &job->log))
            return false;

        char name[32];
        text_format(name, sizeof name, "microphone %zu", i + 1);
        take_channel channel = {.index = i, .microphone = i, .name = name};
        job->log.file = self->paths[i];
        if (!cutter_cut(&self->cutter, &self->whole, found, channel, &self->responses[i]))
            return false;
    }

    name_whole_take(list);
    cutter_check_decay(&self->cutter, found, cutter_sum_up(self->responses, count).decay_s);
    return true;
}

/* Sound needs a certain time to pass from one microphone to the next. Channels that are out of
 * order show as a larger step. */
static void warn_of_order(ring_maker *self) {
    size_t count = self->audio.channels;
    double rate_hz = self->cutter.rate_hz;
    size_t direct_frames = self->cutter.lead_frames + (size_t)(DIRECT_S * rate_hz);

    double onsets_s[LIMIT_MICROPHONES];
    double earliest_s = INFINITY;
    double latest_s = 0;
    for (size_t i = 0; i < count; i++) {
        const cut_response *response = &self->responses[i];
        size_t frames = MIN(direct_frames, response->figures.frames);
        onsets_s[i] = (double)cues_onset(response->samples, response->samples, frames) / rate_hz;
        earliest_s = fmin(earliest_s, onsets_s[i]);
        latest_s = fmax(latest_s, onsets_s[i]);
    }

    double largest_step_s = STEP_TOLERANCE * (latest_s - earliest_s) * PI / (double)count +
                            fmax(ONSET_TOLERANCE_S, 2 / rate_hz);
    for (size_t i = 0; i < count; i++) {
        size_t next = (i + 1) % count;
        double step_s = fabs(onsets_s[next] - onsets_s[i]);
        if (step_s > largest_step_s)
            diag_warn(&self->list->job.log,
                      "the sound reaches microphones %zu and %zu %.2f ms apart, which is too much "
                      "for neighbours: channels look swapped",
                      i + 1, next + 1, 1000 * step_s);
    }
}

/* Neighbours hear nearly the same bass, so the polarity can be followed round the ring. Those
 * microphones that differ from most are named. False when memory runs out. */
static bool warn_of_polarity(ring_maker *self) {
    page_job *job = &self->list->job;
    cue_meter meter;
    if (!cue_meter_init(&meter, &job->pool, self->cutter.rate_hz))
        return false;

    size_t count = self->audio.channels;
    bool is_opposite[LIMIT_MICROPHONES] = {false}; /* to the first microphone */
    size_t opposite_count = 0;
    for (size_t i = 1; i < count; i++) {
        const cut_response *pair = &self->responses[i - 1];
        size_t frames = MIN(pair[0].figures.frames, pair[1].figures.frames);
        ear_cues cues = cue_meter_measure(&meter, pair[0].samples, pair[1].samples, frames);
        is_opposite[i] = is_opposite[i - 1] != cues.is_inverted;
        if (is_opposite[i])
            opposite_count++;
    }

    bool most_are_opposite = 2 * opposite_count > count;
    for (size_t i = 0; i < count; i++) {
        job->log.file = self->paths[i];
        if (is_opposite[i] != most_are_opposite)
            diag_warn(&job->log, "the polarity of microphone %zu looks inverted; check its wiring",
                      i + 1);
    }
    return true;
}

/* It is marked as a ring, and kept as floats since its level may be anything. */
static bool write_ring(ring_maker *self, size_t frames) {
    page_job *job = &self->list->job;
    size_t count = self->audio.channels;
    const float *channels[LIMIT_MICROPHONES];
    for (size_t i = 0; i < count; i++) {
        float *padded = ARENA_NEW(&job->pool, float, frames);
        if (!padded)
            return FAIL_MEMORY(&job->log);
        const cut_response *response = &self->responses[i];
        memcpy(padded, response->samples, response->figures.frames * sizeof *padded);
        channels[i] = padded;
    }

    output_request *request = &self->list->output;
    request->channels = count;
    job->log.file = request->path;
    audio_clip clip = {.channels = channels,
                       .channel_count = count,
                       .frames = frames,
                       .rate_hz = self->cutter.rate_hz,
                       .mark = MARK_RING};
    return audio_output_save(request, FORMAT_F32, &clip, &job->log);
}

static void describe(ring_maker *self, decay_figures figures) {
    char subject[64];
    text_format(subject, sizeof subject, "%zu microphones", self->audio.channels);
    cutter_describe(&self->cutter, subject, figures);
    take_list_report_count(self->list, "microphones", self->audio.channels);
}

static bool make_ring(ring_maker *self) {
    static const csv_column columns[] = {{.name = CSV_FILE}};
    take_list *list = self->list;
    list->output.content = CONTENT_MULTICHANNEL;
    if (!audio_output_check_name(list->output.path, FORMAT_F32, &list->job.log))
        return false;
    if (!take_list_read(list, columns, COUNT_OF(columns)))
        return false;
    if (!cutter_open(&self->cutter, list, LIMIT_ROOM_S))
        return false;

    arena scratch = {0};
    bool is_read = read_parts(self, &scratch);
    arena_free(&scratch);
    if (!is_read || !reference_load(&self->cutter, self->audio.channels))
        return false;
    if (!cut_microphones(self))
        return false;

    decay_figures figures = cutter_sum_up(self->responses, self->audio.channels);
    warn_of_order(self);
    if (!warn_of_polarity(self))
        return FAIL_MEMORY(&list->job.log);

    describe(self, figures);
    return write_ring(self, figures.frames);
}

bool sweeps_make_ring(take_list *list) {
    ring_maker self = {.list = list};
    bool is_made = make_ring(&self);
    arena_free(&self.whole.pool);
    return is_made;
}
