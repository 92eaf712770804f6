#include "io/adm/document.h"

#include <stdlib.h>
#include <string.h>

#include "base/limits.h"

static void key_of(const char *id, char key[ADM_ID_BYTES]) {
    size_t used = 0;
    for (bool leading = false; *id && used < ADM_ID_BYTES - 1; id++) {
        if (!(leading && *id == '0'))
            key[used++] = (char)(*id >= 'a' && *id <= 'z' ? *id - 'a' + 'A' : *id);
        leading = *id == '_' || (leading && *id == '0');
    }
    key[used] = '\0';
}

static adm_element **slot_of(const adm_document *document, adm_kind kind, const char *key) {
    uint32_t hash = 2166136261U + kind; /* FNV-1a */
    for (const char *c = key; *c; c++)
        hash = (hash ^ (uint8_t)*c) * 16777619U;
    for (;; hash++) {
        adm_element **slot = &document->index[hash & (document->index_slots - 1)];
        if (!*slot || ((*slot)->kind == kind && !strcmp((*slot)->key, key)))
            return slot;
    }
}

adm_element *adm_find(const adm_document *document, adm_kind kind, const char *id) {
    char key[ADM_ID_BYTES];
    key_of(id, key);
    return document->index ? *slot_of(document, kind, key) : NULL;
}

uint64_t adm_id_number(const char *id) {
    const char *digits = strchr(id, '_');
    return digits ? strtoull(digits + 1, NULL, 16) : 0;
}

static bool has_room(size_t count, int limit, const char *what, diag *log) {
    return count < (size_t)limit ||
           FAIL_INPUT(log, "its ADM has more %s than the limit of %d", what, limit);
}

/* The index is kept at most half full. */
static bool make_room(adm_document *document) {
    size_t count = document->element_count;
    adm_element **elements =
        arena_grow(&document->pool, document->elements, count, sizeof(adm_element *));
    if (!elements)
        return false;
    document->elements = elements;
    if (2 * count < document->index_slots)
        return true;
    size_t slots = count ? 4 * document->index_slots : 64;
    adm_element **index = ARENA_NEW(&document->pool, adm_element *, slots);
    if (!index)
        return false;
    arena_release(&document->pool, document->index);
    document->index = index;
    document->index_slots = slots;
    for (size_t i = 0; i < count; i++)
        *slot_of(document, elements[i]->kind, elements[i]->key) = elements[i];
    return true;
}

adm_element *adm_add(adm_document *document, adm_kind kind, const char *id, bool *is_new,
                     diag *log) {
    adm_element *earlier = adm_find(document, kind, id);
    *is_new = !earlier;
    if (earlier || !has_room(document->element_count, LIMIT_ADM_ELEMENTS, "elements", log))
        return earlier;
    adm_element *element = make_room(document) ? ARENA_NEW(&document->pool, adm_element, 1) : NULL;
    if (!element) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    *element = (adm_element){.kind = kind,
                             .name = "",
                             .duration_s = NAN,
                             .values = {NAN, NAN, NAN},
                             .order = -1,
                             .normalisation = -1};
    text_format(element->id, sizeof element->id, "%s", id);
    key_of(id, element->key);
    document->elements[document->element_count++] = element;
    return *slot_of(document, kind, element->key) = element;
}

bool adm_merge(adm_document *into, adm_document *from) {
    arena_adopt(&into->pool, &from->pool);
    into->has_audio_elements |= from->has_audio_elements;
    into->reference_count += from->reference_count;
    into->block_count += from->block_count;
    if (!into->element_count) {
        into->elements = from->elements;
        into->element_count = from->element_count;
        into->index = from->index;
        into->index_slots = from->index_slots;
        return true;
    }
    for (size_t i = 0; i < from->element_count; i++) {
        adm_element *element = from->elements[i];
        if (!make_room(into) || *slot_of(into, element->kind, element->key))
            return false;
        *slot_of(into, element->kind, element->key) = into->elements[into->element_count++] =
            element;
    }
    return into->element_count <= LIMIT_ADM_ELEMENTS && into->block_count <= LIMIT_ADM_BLOCKS &&
           into->reference_count <= LIMIT_ADM_REFERENCES;
}

adm_reference *adm_add_reference(adm_document *document, adm_element *from, adm_kind kind,
                                 adm_role role, const char *id, diag *log) {
    if (!has_room(document->reference_count++, LIMIT_ADM_REFERENCES, "references", log))
        return NULL;
    adm_reference *references =
        arena_grow(&document->pool, from->references, from->reference_count, sizeof *references);
    if (!references) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    from->references = references;
    adm_reference *reference = &references[from->reference_count++];
    *reference = (adm_reference){.kind = kind, .role = role, .gain = 1};
    text_format(reference->id, sizeof reference->id, "%s", id);
    return reference;
}

adm_block *adm_add_block(adm_document *document, adm_element *channel, diag *log) {
    if (!has_room(document->block_count++, LIMIT_ADM_BLOCKS, "blocks", log))
        return NULL;
    adm_block *blocks =
        arena_grow(&document->pool, channel->blocks, channel->block_count, sizeof *blocks);
    if (!blocks) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    channel->blocks = blocks;
    adm_block *block = &blocks[channel->block_count++];
    *block = (adm_block){
        .rtime_s = NAN,
        .duration_s = NAN,
        .ramp_s = NAN,
        .gain = 1,
        .lock_distance = NAN,
        .place =
            place_at(channel->type == ADM_OBJECTS ? PINNA_SOURCE_OBJECT : PINNA_SOURCE_BED, 0, 0),
        .number = (uint32_t)channel->block_count,
        .head_locked = -1};
    return block;
}

adm_element *adm_follow(adm_document *document, const adm_element *from, adm_kind kind,
                        adm_role role, diag *log) {
    for (size_t i = 0; from && i < from->reference_count; i++)
        if (from->references[i].kind == kind && from->references[i].role == role)
            return adm_resolve(document, kind, from->references[i].id, log);
    return NULL;
}
