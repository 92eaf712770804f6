/* From objects, through chna, to the channel on each track. */
#include <string.h>

#include "io/adm/adm.h"
#include "io/adm/items.h"
#include "io/adm/select.h"

static adm_element *channel_by_number(adm_builder *self, const char *id) {
    char channel_id[ADM_ID_BYTES];
    text_format(channel_id, sizeof channel_id, "AC_%08llx", (unsigned long long)adm_id_number(id));
    return adm_resolve(self->document, ADM_CHANNEL, channel_id, self->log);
}

/* `id` is a track format or a channel format. Where the file defines no link, as for the common
 * definitions, the numbers in the IDs are the link. */
static adm_element *channel_of_format(adm_builder *self, const char *id, bool *is_coded) {
    adm_document *document = self->document;
    const adm_element *format = adm_find(document, ADM_TRACK_FORMAT, id);
    const adm_element *stream = adm_follow(document, format, ADM_STREAM, ADM_MEMBER, self->log);
    stream = stream || !format ? stream : format->owner;
    adm_element *channel = adm_follow(document, stream, ADM_CHANNEL, ADM_MEMBER, self->log);
    *is_coded |= stream && stream->is_coded && !channel;
    if (channel || *is_coded)
        return channel;
    for (size_t i = 0; format && !stream && i < format->reference_count; i++)
        if (format->references[i].kind == ADM_STREAM)
            id = format->references[i].id;
    return stream && stream->reference_count ? NULL : channel_by_number(self, id);
}

static adm_element *channel_of_row(adm_builder *self, const adm_element *uid) {
    bool is_coded = false;
    adm_element *channel = channel_of_format(self, uid->row->format, &is_coded);
    adm_element *in_xml = adm_follow(self->document, uid, ADM_CHANNEL, ADM_MEMBER, self->log);
    for (size_t i = 0; !in_xml && i < uid->reference_count; i++)
        if (uid->references[i].kind == ADM_TRACK_FORMAT)
            in_xml = channel_of_format(self, uid->references[i].id, &is_coded);
    if (channel && in_xml && channel != in_xml)
        diag_warn(self->log,
                  "chna gives %s the channel %s, and the XML gives it %s; chna is followed",
                  uid->id, channel->id, in_xml->id);
    channel = channel ? channel : in_xml;
    if (!channel && is_coded)
        adm_note(self, uid->row, "it carries a coded stream, not PCM");
    else if (!channel)
        adm_note(
            self, uid->row,
            self->document->has_audio_elements
                ? "its format %s leads to no audioChannelFormat"
                : "its format %s is not a common definition, and there is no ADM XML to define it",
            uid->row->format);
    return channel;
}

static bool add_item(adm_builder *self, const adm_element *uid) {
    if (!adm_spend(self, uid->reference_count + 1))
        return false;
    adm_element *channel = channel_of_row(self, uid);
    if (channel && !uid->row->user)
        self->out->tracks[uid->row->track].blocks += channel->block_count;
    if (channel && uid->row->user != self->object)
        self->items[self->item_count++] = (adm_item){uid->row, channel, false};
    uid->row->user = self->object;
    return true;
}

static bool add_plain_item(adm_builder *self, adm_item *item) {
    static const pinna_track_type types[] = {PINNA_TRACK_OBJECT, PINNA_TRACK_BED, PINNA_TRACK_LFE,
                                             PINNA_TRACK_BINAURAL, PINNA_TRACK_BINAURAL};
    scene *out = self->out;
    timeline line;
    if (item->channel->type == ADM_UNTYPED) {
        adm_note(self, item->row, "its channel %s is of no known type", item->channel->id);
        return true;
    }
    if (!adm_timeline(self, item->channel, out->tracks[item->row->track].binaural_mode, &line))
        return false;
    if (!line.count) {
        adm_note(self, item->row,
                 item->channel->block_count ? "its object ends before its first block starts"
                                            : "its channel has no audioBlockFormat");
        return true;
    }
    if (out->frames > 0 && line.cues[0].start >= out->frames)
        diag_warn(self->log, "track %u is silent: %s starts at %.3f s, after the audio has ended",
                  item->row->track + 1, item->channel->id,
                  (double)line.cues[0].start / out->rate_hz);
    adm_use(self, item, types[line.cues[0].place.kind]);
    return scene_add_source(out, &(feed){item->row->track, 1}, 1, line, self->log);
}

static bool add_items(adm_builder *self) {
    if (!adm_add_matrices(self) || !adm_add_sound_field(self))
        return false;
    for (size_t i = 0; i < self->item_count; i++)
        if (!self->items[i].taken && !add_plain_item(self, &self->items[i]))
            return false;
    return true;
}

static bool add_object(adm_builder *self, const adm_element *object, const char *programme_id) {
    bool has_children = false;
    self->object = object;
    self->item_count = 0;
    for (const adm_reference *reference = object->references;
         reference && reference < object->references + object->reference_count; reference++) {
        has_children |= reference->kind == ADM_OBJECT && reference->role == ADM_MEMBER;
        const adm_element *uid = reference->kind == ADM_TRACK_UID
                                     ? adm_find(self->document, ADM_TRACK_UID, reference->id)
                                     : NULL;
        bool silent = reference->kind != ADM_TRACK_UID ||
                      text_same(reference->id, "ATU_00000000") || text_same(reference->id, "ATU_0");
        if (silent || !uid || !uid->row) {
            if (!silent && object->mark == ADM_PLAYS)
                diag_warn(self->log, "%s uses %s, which chna puts on no track", object->id,
                          reference->id);
        } else if (!add_item(self, uid)) {
            return false;
        } else if (object->mark == ADM_OUTSIDE) {
            adm_note(self, uid->row, "not part of the programme %s", programme_id);
        } else if (object->mark != ADM_PLAYS) {
            adm_note(self, uid->row,
                     "an alternative, in a complementary group, to an object that plays");
        }
    }
    const adm_values *values = &object->values;
    if (has_children && (values->mute > 0 || fabsf(values->gain - 1) > 0 || values->has_offset))
        diag_warn(self->log,
                  "%s has a gain, mute or offset, which does not pass to the objects in it",
                  object->id);
    return object->mark != ADM_PLAYS || add_items(self);
}

/* Gives each row its audioTrackUID, and each track format the stream that lists it. */
static bool link(adm_document *document, diag *log) {
    for (size_t i = 0; i < document->element_count; i++) {
        adm_element *stream = document->elements[i];
        for (size_t k = 0; stream->kind == ADM_STREAM && k < stream->reference_count; k++) {
            adm_element *format = adm_find(document, ADM_TRACK_FORMAT, stream->references[k].id);
            if (format)
                format->owner = stream;
        }
    }
    for (adm_row *row = document->rows; row < document->rows + document->row_count; row++) {
        bool is_new = false;
        if (!adm_id_number(row->uid))
            continue;
        adm_element *uid = adm_add(document, ADM_TRACK_UID, row->uid, &is_new, log);
        if (!uid)
            return false;
        if (uid->row && uid->row->track != row->track)
            return FAIL_INPUT(log, "chna puts %s on both track %u and track %u", row->uid,
                              uid->row->track + 1, row->track + 1);
        uid->row = uid->row ? uid->row : row;
    }
    return true;
}

static bool add_all(adm_builder *self, const char *programme_id) {
    static const adm_element no_object = {.name = "", .duration_s = NAN, .values = {NAN, NAN, NAN}};
    adm_document *document = self->document;
    bool has_objects = false;
    for (size_t i = 0; i < document->element_count; i++) {
        has_objects |= document->elements[i]->kind == ADM_OBJECT;
        if (document->elements[i]->kind == ADM_OBJECT &&
            !add_object(self, document->elements[i], programme_id))
            return false;
    }
    self->object = &no_object;
    self->item_count = 0;
    for (const adm_row *row = document->rows; row < document->rows + document->row_count; row++) {
        const adm_element *uid = adm_find(document, ADM_TRACK_UID, row->uid);
        if (!uid || !uid->row)
            adm_note(self, row, "chna marks it as silent");
        else if (has_objects)
            adm_note(self, row, "no audioObject uses it");
        else if (!add_item(self, uid))
            return false;
    }
    return add_items(self);
}

bool adm_fill_scene(adm_document *document, const char *wanted, scene *out, diag *log) {
    const adm_element *programme = NULL;
    adm_builder self = {document, out, log,
                        .items = ARENA_NEW(&document->pool, adm_item, document->row_count)};
    if (!self.items)
        return FAIL_MEMORY(log);
    if (!link(document, log) || !adm_select(document, wanted, &programme, log) ||
        !add_all(&self, programme ? programme->id : ""))
        return false;
    for (size_t i = 0; i < out->track_count; i++)
        if (out->tracks[i].type == PINNA_TRACK_UNUSED && !*out->tracks[i].note)
            out->tracks[i].note = "chna does not list it";
    char title[400] = "";
    if (programme)
        text_format(title, sizeof title, "%s %s", programme->id, programme->name);
    out->programme = arena_copy_text(&out->pool, text_trim(title));
    return (!out->pool.failed || FAIL_MEMORY(log)) && log->status == PINNA_OK;
}
