/* The HOA type. */
#include "base/limits.h"
#include "base/numeric.h"
#include "dsp/harmonics.h"
#include "io/adm/items.h"

/* A channel's own word comes first, then that of its pack or its object's. */
static normalisation normalisation_of(adm_builder *self, const adm_item *item) {
    const adm_element *holders[] = {
        item->channel, adm_find(self->document, ADM_PACK, item->row->pack),
        adm_follow(self->document, self->object, ADM_PACK, ADM_MEMBER, self->log)};
    for (size_t i = 0; i < COUNT_OF(holders); i++)
        if (holders[i] && holders[i]->normalisation >= 0)
            return (normalisation)holders[i]->normalisation;
    return NORMALISATION_SN3D;
}

bool adm_add_sound_field(adm_builder *self) {
    field_channel channels[(LIMIT_AMBISONIC_ORDER + 1) * (LIMIT_AMBISONIC_ORDER + 1)];
    cue shape = adm_object_cue(self);
    size_t count = 0;
    for (adm_item *item = self->items; item < self->items + self->item_count; item++) {
        const adm_element *channel = item->channel;
        if (item->taken || channel->type != ADM_HOA)
            continue;
        int order = channel->order, degree = channel->degree;
        normalisation scale = normalisation_of(self, item);
        item->taken = true;
        if (order < 0 || order > (scale == NORMALISATION_FUMA ? 3 : LIMIT_AMBISONIC_ORDER) ||
            degree < -order || degree > order) {
            adm_note(self, item->row,
                     "its HOA order or degree is missing, impossible or above the limit of %d",
                     LIMIT_AMBISONIC_ORDER);
            continue;
        }
        if (count == COUNT_OF(channels)) { /* several fields with no objects to tell them apart */
            if (!sound_field_add(self->out, channels, count, shape, self->log))
                return false;
            count = 0;
        }
        uint32_t acn = (uint32_t)(order * order + order + degree);
        float gain = channel->blocks[0].gain * sound_field_gain_to_sn3d(scale, acn);
        channels[count++] = (field_channel){item->row->track, acn, gain};
        if (channel->blocks[0].head_locked >= 0)
            shape.place.head_locked = channel->blocks[0].head_locked;
        if (channel->block_count > 1)
            diag_warn(self->log,
                      "the HOA channel %s has several blocks; the first is used throughout",
                      channel->id);
        adm_use(self, item, PINNA_TRACK_AMBISONIC);
    }
    return !count || sound_field_add(self->out, channels, count, shape, self->log);
}
