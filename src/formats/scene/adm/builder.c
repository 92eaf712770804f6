/* Makes the scene, one audioObject at a time. An object's track UIDs lead through chna to tracks,
 * and through their formats to channels; each such pair is an item. Matrices take their items
 * first, then a sound field, and each item that is left becomes a source of its own.
 *
 * A track that nothing takes gets a note that says why. */
#include "formats/scene/adm/adm.h"

#include "formats/scene/adm/audit.h"
#include "formats/scene/adm/ears.h"
#include "formats/scene/adm/hoa.h"
#include "formats/scene/adm/links.h"
#include "formats/scene/adm/matrix.h"
#include "formats/scene/adm/placement.h"
#include "formats/scene/adm/select.h"
#include "formats/scene/adm/timing.h"

/* A child may stray this far outside its parent's times by rounding. */
#define PARENT_SLACK_S 0.001

static void note_missing_channel(adm_builder *self, const adm_row *row, bool is_coded) {
    if (is_coded)
        adm_note(self, row, "it carries a coded stream, not PCM");
    else if (self->document->has_audio_elements)
        adm_note(self, row, "its format %s leads to no audioChannelFormat", row->format);
    else
        adm_note(self, row,
                 "its format %s is not a common definition, and there is no ADM XML to define it",
                 row->format);
}

static bool gather_item(adm_builder *self, const adm_element *uid) {
    if (!adm_spend(self, uid->reference_count + 1))
        return false;

    adm_row *row = uid->row;
    const adm_element *earlier_user = row->user;
    row->user = self->object;

    bool is_coded = false;
    adm_element *channel = adm_channel_of_uid(self->document, uid, &is_coded, self->log);
    if (!channel) {
        note_missing_channel(self, row, is_coded);
        return true;
    }

    if (!earlier_user)
        self->out->tracks[row->track].blocks += channel->block_count;
    if (earlier_user != self->object) {
        self->items[self->item_count] = (adm_item){.row = row, .channel = channel};
        self->item_count++;
    }
    return true;
}

static pinna_track_type track_type_of(pinna_source_kind kind) {
    switch (kind) {
    case PINNA_SOURCE_OBJECT: return PINNA_TRACK_OBJECT;
    case PINNA_SOURCE_BED: return PINNA_TRACK_BED;
    case PINNA_SOURCE_LFE: return PINNA_TRACK_LFE;
    default: return PINNA_TRACK_BINAURAL;
    }
}

static bool add_plain_item(adm_builder *self, adm_item *item) {
    scene *out = self->out;
    adm_element *channel = item->channel;
    uint32_t track = item->row->track;
    if (channel->type == ADM_UNTYPED) {
        adm_note(self, item->row, "its channel %s is of no known type", channel->id);
        return true;
    }

    pinna_source_kind kind = adm_source_kind(self, channel);
    waypoint outer = adm_object_waypoint(self);
    outer.place.kind = (uint8_t)kind;
    outer.place.mode = (uint8_t)out->tracks[track].binaural_mode;

    timeline line;
    if (!adm_timeline(self, channel, outer, NULL, &line))
        return false;
    if (line.count == 0) {
        adm_note(self, item->row, "%s",
                 channel->block_count > 0 ? "its object ends before its first block starts"
                                          : "its channel has no audioBlockFormat");
        return true;
    }
    if (out->frames > 0 && line.waypoints[0].start >= out->frames)
        diag_warn(self->log, "track %u is silent: %s starts at %.3f s, after the audio has ended",
                  track + 1, channel->id, (double)line.waypoints[0].start / out->rate_hz);

    adm_use(self, item, track_type_of(kind));
    return scene_add_source(out, &(feed){.track = track, .gain = 1}, 1, line, self->log);
}

static bool add_items(adm_builder *self) {
    if (!adm_add_matrices(self))
        return false;
    if (!adm_add_sound_field(self))
        return false;

    for (size_t i = 0; i < self->item_count; i++)
        if (!self->items[i].is_taken && !add_plain_item(self, &self->items[i]))
            return false;
    return true;
}

static bool gather_uid(adm_builder *self, const char *id) {
    const adm_element *object = self->object;
    if (adm_uid_is_silence(id))
        return true;

    const adm_element *uid = adm_find(self->document, ADM_TRACK_UID, id);
    if (!uid || !uid->row) {
        if (object->standing == ADM_PLAYS)
            diag_warn(self->log, "%s uses %s, which chna puts on no track", object->id, id);
        return true;
    }
    if (!gather_item(self, uid))
        return false;

    if (object->standing == ADM_OUTSIDE)
        adm_note(self, uid->row, "not part of the programme %s",
                 self->programme ? self->programme->id : "");
    else if (object->standing != ADM_PLAYS)
        adm_note(self, uid->row,
                 "an alternative, in a complementary group, to an object that plays");
    return true;
}

static double end_s_of(const adm_builder *self, const adm_element *object) {
    double end_s = adm_object_end_s(object);
    if (self->out->frames < 0)
        return end_s;
    return fmin(end_s, (double)self->out->frames / self->out->rate_hz);
}

/* BS.2127 gives each object its own values alone. Notes where a parent's would have mattered. */
static void check_parent(const adm_builder *self, adm_element *parent, const adm_element *child) {
    const adm_values *values = &parent->values;
    bool changes_level = values->mute > 0 || fabsf(values->gain - 1) > 0;
    bool locks_head = values->head_locked > 0 && isnan(child->values.head_locked);
    if (changes_level || locks_head || values->has_offset)
        adm_omit(parent, ADM_OMITS_PARENT_VALUES);

    if (child->start_s < parent->start_s - PARENT_SLACK_S ||
        end_s_of(self, child) > end_s_of(self, parent) + PARENT_SLACK_S)
        adm_omit(parent, ADM_OMITS_PARENT_TIMES);
}

/* Follows a reference from an object that plays to a child or a pack. */
static void visit_member(const adm_builder *self, const adm_reference *reference) {
    adm_element *member = adm_find(self->document, reference->kind, reference->id);
    if (!member || reference->role != ADM_MEMBER)
        return;

    if (member->kind == ADM_PACK)
        adm_mark_playing(member);
    if (member->kind == ADM_OBJECT && member->standing == ADM_PLAYS)
        check_parent(self, self->object, member);
}

static bool add_object(adm_builder *self, adm_element *object) {
    self->object = object;
    self->item_count = 0;

    for (size_t i = 0; i < object->reference_count; i++) {
        const adm_reference *reference = &object->references[i];
        if (reference->kind == ADM_TRACK_UID && !gather_uid(self, reference->id))
            return false;
        if (object->standing == ADM_PLAYS)
            visit_member(self, reference);
    }

    if (object->standing != ADM_PLAYS)
        return true;
    return add_items(self);
}

/* In a file with no objects, every row plays. */
static bool add_loose_rows(adm_builder *self, adm_element *no_object, bool has_objects) {
    adm_document *document = self->document;
    self->object = no_object;
    self->item_count = 0;

    for (size_t i = 0; i < document->row_count; i++) {
        const adm_row *row = &document->rows[i];
        const adm_element *uid = adm_find(document, ADM_TRACK_UID, row->uid);
        if (!uid || !uid->row)
            adm_note(self, row, "chna marks it as silent");
        else if (has_objects)
            adm_note(self, row, "no audioObject uses it");
        else if (!gather_item(self, uid))
            return false;
    }
    return add_items(self);
}

static bool add_all(adm_builder *self) {
    adm_document *document = self->document;
    bool has_objects = false;
    for (size_t i = 0; i < document->element_count; i++) {
        adm_element *element = document->elements[i];
        if (element->kind != ADM_OBJECT)
            continue;
        has_objects = true;
        if (!add_object(self, element))
            return false;
    }

    adm_element *no_object = ARENA_NEW(&document->pool, adm_element, 1);
    if (!no_object)
        return FAIL_MEMORY(self->log);
    *no_object = adm_blank_element(ADM_OBJECT);
    return add_loose_rows(self, no_object, has_objects);
}

static void finish_scene(scene *out, const adm_element *programme) {
    for (size_t i = 0; i < out->track_count; i++)
        if (out->tracks[i].type == PINNA_TRACK_UNUSED && !*out->tracks[i].note)
            out->tracks[i].note = "chna does not list it";

    char title[400] = "";
    if (programme)
        text_format(title, sizeof title, "%s %s", programme->id, programme->name);
    out->programme = arena_copy_text(&out->pool, text_trim(title));
}

static void take_timecode(scene *out, const adm_element *programme, diag *log) {
    if (programme->timecode_s < 0)
        diag_warn(log,
                  "the start of the programme %s is no ADM time, such as 01:00:00.00000, so it "
                  "gives no timecode",
                  programme->id);
    else if (!isnan(programme->timecode_s))
        out->timecode.start_s = programme->timecode_s;
}

bool adm_fill_scene(adm_document *document, const char *wanted, scene *out, diag *log) {
    adm_builder self = {.document = document,
                        .out = out,
                        .log = log,
                        .items = ARENA_NEW(&document->pool, adm_item, document->row_count)};
    if (!self.items)
        return FAIL_MEMORY(log);

    if (!adm_link(document, log))
        return false;
    if (!adm_select(document, wanted, &self.programme, log))
        return false;
    adm_audit_document(document, log);
    adm_assign_ears(document);

    const adm_screen *screen = self.programme ? self.programme->screen : NULL;
    self.has_impossible_screen = !screen_pair_init(&self.screens, screen);

    if (!add_all(&self))
        return false;
    adm_audit_omissions(document, log);
    finish_scene(out, self.programme);
    if (self.programme)
        take_timecode(out, self.programme, log);

    if (out->pool.failed)
        return FAIL_MEMORY(log);
    return log->status == PINNA_OK;
}
