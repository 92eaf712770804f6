#include "io/adm/items.h"

#include "base/limits.h"

bool adm_spend(adm_builder *self, size_t steps) {
    self->steps += steps;
    return self->steps <= (size_t)2 * LIMIT_ADM_BLOCKS ||
           FAIL_INPUT(self->log,
                      "its ADM shares elements so widely that they come to more than the limit of "
                      "%d blocks",
                      2 * LIMIT_ADM_BLOCKS);
}

void adm_note(adm_builder *self, const adm_row *row, const char *format, ...) {
    pinna_track *track = &self->out->tracks[row->track];
    if (track->type != PINNA_TRACK_UNUSED || *track->note)
        return;
    char note[256];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(note, sizeof note, format, arguments);
    va_end(arguments);
    const char *kept = arena_copy_text(&self->out->pool, note);
    const char *name = arena_copy_text(&self->out->pool, self->object->name);
    if (kept && name) {
        track->note = kept;
        track->name = name;
    }
}

void adm_use(adm_builder *self, adm_item *item, pinna_track_type type) {
    /* A lone track goes by its object's name, which is the one that the mixer typed. */
    const char *object = self->object->name, *channel = item->channel->name;
    char name[600];
    bool both = *object && self->item_count > 1;
    text_format(name, sizeof name, "%s%s%s", object, both ? ": " : "",
                both || !*object ? channel : "");
    scene_use_track(self->out, item->row->track, name, type);
    item->taken = true;
}
