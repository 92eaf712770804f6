/* The Matrix type: channels that are sums of others. */
#include "base/limits.h"
#include "io/adm/items.h"

enum { DEEPEST_MATRIX = 8 };

typedef struct mixture {
    feed feeds[LIMIT_TRACKS];
    size_t count;
} mixture;

static void add_feed(mixture *sum, uint32_t track, float gain) {
    size_t i = 0;
    while (i < sum->count && sum->feeds[i].track != track)
        i++;
    if (i == sum->count)
        sum->feeds[sum->count++] = (feed){track, 0};
    sum->feeds[i].gain += gain;
}

/* A track may carry the channel itself, its inputs, or the inputs of an encoder before it. */
static bool expand(adm_builder *self, const adm_element *channel, float gain, int depth,
                   mixture *sum) {
    if (depth > DEEPEST_MATRIX)
        return FAIL_INPUT(self->log, "the matrix channel %s feeds itself, in a loop of references",
                          channel->id);
    if (!adm_spend(self, self->item_count + channel->reference_count + 1))
        return false;
    for (adm_item *item = self->items; item < self->items + self->item_count; item++) {
        if (item->channel == channel) {
            add_feed(sum, item->row->track, gain);
            adm_use(self, item, PINNA_TRACK_MATRIX);
            return true;
        }
    }
    if (channel->block_count > 1 && channel->type == ADM_MATRIX)
        diag_warn(self->log,
                  "the matrix of %s changes over time; its first block is used throughout",
                  channel->id);
    for (size_t i = 0; i < channel->reference_count; i++) {
        const adm_reference *term = &channel->references[i];
        const adm_element *input =
            term->role == ADM_COEFFICIENT
                ? adm_resolve(self->document, ADM_CHANNEL, term->id, self->log)
                : NULL;
        if (input && !expand(self, input, gain * term->gain, depth + 1, sum))
            return false;
    }
    return true;
}

/* The pack that leads from `pack` to loudspeakers: its decoder, or itself. */
static const adm_element *decoder_of(adm_builder *self, const adm_element *pack) {
    adm_document *document = self->document;
    const adm_element *decoder = adm_follow(document, pack, ADM_PACK, ADM_DECODER, self->log);
    for (size_t i = 0; !decoder && i < document->element_count && adm_spend(self, 1); i++)
        if (document->elements[i]->type == ADM_MATRIX &&
            adm_follow(document, document->elements[i], ADM_PACK, ADM_ENCODER, self->log) == pack)
            decoder = document->elements[i];
    return decoder ? decoder : pack;
}

static bool add_output(adm_builder *self, const adm_element *channel) {
    adm_element *output = adm_follow(self->document, channel, ADM_CHANNEL, ADM_OUTPUT, self->log);
    if (!output || output->type == ADM_MATRIX || output->type == ADM_HOA ||
        output->type == ADM_UNTYPED)
        return true;
    mixture sum = {.count = 0};
    timeline line;
    if (!expand(self, channel, channel->block_count ? channel->blocks[0].gain : 1, 0, &sum))
        return false;
    return !sum.count || (adm_timeline(self, output, PINNA_MODE_UNSET, &line) &&
                          scene_add_source(self->out, sum.feeds, sum.count, line, self->log));
}

static bool add_pack(adm_builder *self, const adm_element *pack) {
    if (!pack || pack->type != ADM_MATRIX)
        return true;
    pack = decoder_of(self, pack);
    for (size_t i = 0; i < pack->reference_count; i++) {
        const adm_reference *member = &pack->references[i];
        const adm_element *channel =
            member->kind == ADM_CHANNEL ? adm_find(self->document, ADM_CHANNEL, member->id) : NULL;
        if (!adm_spend(self, 1) || (channel && !add_output(self, channel)))
            return false;
    }
    return true;
}

bool adm_add_matrices(adm_builder *self) {
    for (size_t i = 0; i < self->object->reference_count; i++) {
        const adm_reference *reference = &self->object->references[i];
        if (reference->kind == ADM_PACK &&
            !add_pack(self, adm_find(self->document, ADM_PACK, reference->id)))
            return false;
    }
    /* An object need not name the pack; chna does too. */
    for (adm_item *item = self->items; item < self->items + self->item_count; item++) {
        if (item->taken || item->channel->type != ADM_MATRIX)
            continue;
        bool any_taken = false;
        for (size_t i = 0; i < self->item_count; i++)
            any_taken |=
                self->items[i].taken && text_same(self->items[i].row->pack, item->row->pack);
        if (!adm_spend(self, self->item_count) ||
            (!any_taken && !add_pack(self, adm_find(self->document, ADM_PACK, item->row->pack))))
            return false;
        if (!item->taken)
            adm_note(self, item->row, "no matrix leads from it to a loudspeaker or an object");
        item->taken = true;
    }
    return self->log->status == PINNA_OK;
}
