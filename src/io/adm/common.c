/* The common definitions (ITU-R BS.2094), made when a document asks for one.
 *
 * Only channels are needed: a track names its channel itself, so a common pack adds nothing. */
#include "io/adm/document.h"

#include "base/limits.h"
#include "base/numeric.h"
#include "dsp/harmonics.h"
#include "scene/layout.h"

static const char *const SPEAKERS[] = {
    NULL,         "M+030", "M-030", "M+000", "LFE",   "M+110", "M-110", "M+022", "M-022",
    "M+180",      "M+090", "M-090", "T+000", "U+030", "U+000", "U-030", "U+110", "U+180",
    "U-110",      "U+090", "U-090", "B+000", "B+045", "B-045", "M+060", "M-060", "M+135_Diff",
    "M-135_Diff", "M+135", "M-135", "U+135", "U-135", "LFEL",  "LFER",  "U+045", "U-045",
    "M+SC",       "M-SC",  "M+045", "M-045", "UH+180"};

static const char *name_of(adm_type type, size_t number) {
    size_t acn = (number & 0xFF) - 1, normalisation = number >> 8;
    if (type == ADM_DIRECT_SPEAKERS && number < COUNT_OF(SPEAKERS))
        return SPEAKERS[number];
    if (type == ADM_BINAURAL && (number == 1 || number == 2))
        return number == 1 ? "LeftEar" : "RightEar";
    if (type == ADM_HOA && normalisation <= NORMALISATION_FUMA &&
        acn < harmonics_count(normalisation == NORMALISATION_FUMA ? 3 : LIMIT_AMBISONIC_ORDER))
        return "HOA";
    return NULL;
}

adm_element *adm_resolve(adm_document *document, adm_kind kind, const char *id, diag *log) {
    adm_element *channel = adm_find(document, kind, id);
    uint64_t digits = adm_id_number(id);
    if (channel || kind != ADM_CHANNEL || digits >> 16 > ADM_BINAURAL)
        return channel;
    adm_type type = (adm_type)(digits >> 16);
    size_t number = digits & 0xFFFF;
    const char *name = name_of(type, number);
    bool is_new = false;
    channel = name ? adm_add(document, kind, id, &is_new, log) : NULL;
    adm_block *block = channel ? adm_add_block(document, channel, log) : NULL;
    if (!block)
        return NULL;
    channel->type = type;
    channel->name = name;
    if (type == ADM_HOA) {
        int acn = (int)(number & 0xFF) - 1;
        channel->order = harmonics_order_of((size_t)acn);
        channel->degree = acn - channel->order * (channel->order + 1);
        channel->normalisation = (int)(number >> 8);
    } else {
        block->has_position = layout_place_of_label(name, &block->place);
        channel->is_lfe = block->place.kind == PINNA_SOURCE_LFE;
    }
    return channel;
}
