#include "formats/scene/damf/metadata.h"

#include <stdlib.h>

#include "base/limits.h"
#include "base/number.h"
#include "base/numeric.h"

/* A decoder's last events may come a little after its last sample. */
#define HARMLESS_OVERRUN_S 1.0

/* The tracks are sought by their IDs, once for each event. */
typedef struct track_entry {
    double id;
    damf_automation *automation;
} track_entry;

typedef struct metadata_reader {
    yaml_stream yaml;
    const scene *model;
    track_entry entries[LIMIT_TRACKS];

    /* An event that states no ID or no frame has that of the event before it in the file. */
    double id;
    int64_t frame;

    size_t event_count;
    int64_t latest_frame;
    bool has_events_key;
    size_t stray_line; /* of the first event whose ID no track has; 0 if there is none */
    double stray_id;
} metadata_reader;

static int compare_entries(const void *first_entry, const void *second_entry) {
    const track_entry *first = first_entry;
    const track_entry *second = second_entry;
    if (first->id == second->id)
        return 0;
    return first->id < second->id ? -1 : 1;
}

static damf_automation *find_track(const metadata_reader *self) {
    const track_entry wanted = {.id = self->id};
    const track_entry *found =
        bsearch(&wanted, self->entries, self->model->track_count, sizeof wanted, compare_entries);
    return found ? found->automation : NULL;
}

static void take_event(metadata_reader *self) {
    yaml_stream *yaml = &self->yaml;
    size_t line = yaml->line;
    damf_values event = damf_read_event(yaml);
    if (yaml->has_failed)
        return;

    /* What is wrong from here on is the whole event's, so messages give the line that it starts on.
     */
    yaml->line = line;
    if (!isnan(event.of[FIELD_ID]))
        self->id = event.of[FIELD_ID];
    if (!isnan(event.of[FIELD_FRAME]))
        self->frame = (int64_t)event.of[FIELD_FRAME];
    self->latest_frame = MAX(self->latest_frame, self->frame);
    if (isnan(self->id)) {
        yaml_fail(yaml, "the first event has no ID");
        return;
    }

    damf_automation *track = find_track(self);
    if (!track) {
        if (self->stray_line == 0) {
            self->stray_line = line;
            self->stray_id = self->id;
        }
        return;
    }

    if (self->frame < track->frame)
        yaml_fail(yaml, "the events of ID %.0f go back in time, from samplePos %lld to %lld",
                  self->id, (long long)track->frame, (long long)self->frame);
    else
        damf_automation_add(track, self->frame, &event);
}

static void read_events(metadata_reader *self) {
    yaml_stream *yaml = &self->yaml;
    self->has_events_key = true;
    if (!yaml_expect(yaml, NODE_LIST))
        return;

    while (yaml_next_item(yaml)) {
        self->event_count++;
        if (self->event_count > LIMIT_ADM_BLOCKS)
            yaml_fail(yaml, "it has more events than the limit of %d", LIMIT_ADM_BLOCKS);
        else if (yaml_expect(yaml, NODE_MAP))
            take_event(self);
    }
}

static void check_rate(metadata_reader *self) {
    yaml_stream *yaml = &self->yaml;
    double rate_hz = 0;
    if (!number_parse(yaml->text, &rate_hz) || rate_hz != self->model->rate_hz)
        yaml_fail(yaml, "its sampleRate is \"%.20s\", and the audio file's is %d Hz", yaml->text,
                  self->model->rate_hz);
}

static void warn_of_oddities(const metadata_reader *self, diag *log) {
    if (self->stray_line > 0)
        diag_warn(log,
                  "line %zu: the manifest has no track with the ID %.0f; such events are ignored",
                  self->stray_line, self->stray_id);

    double events_s = (double)self->latest_frame / self->model->rate_hz;
    double audio_s = (double)self->model->frames / self->model->rate_hz;
    if (events_s > audio_s + HARMLESS_OVERRUN_S)
        diag_warn_of_damage(log, "its events go on to %.3f s, but the audio ends at %.3f s",
                            events_s, audio_s);
}

static bool read_document(metadata_reader *self, input_file *file, diag *log) {
    yaml_stream *yaml = &self->yaml;
    if (!yaml_open_file(yaml, file, log))
        return false;

    while (yaml_next_key(yaml)) {
        if (yaml_key_is(yaml, "events"))
            read_events(self);
        else if (yaml_key_is(yaml, "sampleRate"))
            check_rate(self);
        else
            yaml_skip(yaml);
    }
    if (yaml->has_failed)
        return false;
    if (!self->has_events_key)
        return FAIL_INPUT(log, "it has no list of events, as the metadata of a .atmos set does");

    warn_of_oddities(self, log);
    return true;
}

bool damf_read_metadata(input_file *file, const scene *model, damf_automation *tracks, diag *log) {
    if (file->size > LIMIT_XML_BYTES)
        return FAIL_INPUT(log, "it is larger than the limit of %lld bytes", LIMIT_XML_BYTES);

    metadata_reader self = {.model = model, .id = NAN};
    for (size_t i = 0; i < model->track_count; i++)
        self.entries[i] = (track_entry){.id = tracks[i].track->id, .automation = &tracks[i]};
    qsort(self.entries, model->track_count, sizeof *self.entries, compare_entries);

    bool is_read = read_document(&self, file, log);
    yaml_close(&self.yaml);
    return is_read;
}
