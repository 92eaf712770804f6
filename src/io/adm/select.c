#include "io/adm/select.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"

enum { IN_PROGRESS = -1 };

/* The element that a reference puts under `from`, if it is of a kind that plays. */
static adm_element *child_of(const adm_document *document, const adm_element *from, size_t index) {
    const adm_reference *reference = &from->references[index];
    bool nests = from->kind == ADM_PROGRAMME
                     ? reference->kind == ADM_CONTENT || reference->kind == ADM_OBJECT
                     : reference->kind == ADM_OBJECT;
    return nests && reference->role == ADM_MEMBER
               ? adm_find(document, reference->kind, reference->id)
               : NULL;
}

/* Refuses loops and deep nesting, so that the walks below are safe. Marks children as reached. */
static bool measure(const adm_document *document, adm_element *object, int depth, diag *log) {
    if (object->height == IN_PROGRESS)
        return FAIL_INPUT(log, "the ADM object %s contains itself, in a loop of references",
                          object->id);
    if (depth + MAX(object->height, 1) > LIMIT_DEPTH)
        return FAIL_INPUT(log, "the ADM object %s is nested deeper than the limit of %d",
                          object->id, LIMIT_DEPTH);
    if (object->height)
        return true;
    int height = 1;
    object->height = IN_PROGRESS;
    for (size_t i = 0; i < object->reference_count; i++) {
        adm_element *child = child_of(document, object, i);
        if (!child)
            continue;
        if (!measure(document, child, depth + 1, log))
            return false;
        height = MAX(height, child->height + 1);
        child->owner = object;
    }
    object->height = height;
    return true;
}

static void use_value_set(const adm_element *set) {
    adm_values *values = &set->owner->values;
    values->gain = isnan(set->values.gain) ? values->gain : set->values.gain;
    values->mute = isnan(set->values.mute) ? values->mute : set->values.mute;
    values->head_locked =
        isnan(set->values.head_locked) ? values->head_locked : set->values.head_locked;
    if (set->values.has_offset)
        memcpy(values->offsets, set->values.offsets, sizeof values->offsets);
}

/* Raises everything under `element` from mark `from` to `to`. A shared object is visited once. */
static void raise(const adm_document *document, adm_element *element, int from, int to, diag *log) {
    if (element->mark != from)
        return;
    element->mark = to;
    for (size_t i = 0; i < element->reference_count; i++) {
        const adm_reference *reference = &element->references[i];
        adm_element *child = child_of(document, element, i),
                    *target = adm_find(document, reference->kind, reference->id);
        if (child)
            raise(document, child, from, to, log);
        else if (!target && (reference->kind == ADM_CONTENT || reference->kind == ADM_OBJECT))
            diag_warn(log, "%s refers to %s, which is not in the file", element->id, reference->id);
        else if (target && target->kind == ADM_VALUE_SET && to == ADM_PLAYS)
            use_value_set(target);
    }
}

static void raise_all(const adm_document *document, adm_element *programme, int from, int to,
                      diag *log) {
    if (programme)
        raise(document, programme, from, to, log);
    for (size_t i = 0; !programme && i < document->element_count; i++)
        if (document->elements[i]->kind == ADM_OBJECT && !document->elements[i]->owner)
            raise(document, document->elements[i], from, to, log);
}

/* Of a complementary group, the object that lists the others plays. */
static bool set_alternatives_aside(const adm_document *document) {
    bool any_reached = false;
    for (size_t i = 0; i < document->element_count; i++) {
        const adm_element *object = document->elements[i];
        if (object->kind != ADM_OBJECT || object->mark != ADM_REACHED)
            continue;
        any_reached = true;
        for (size_t k = 0; k < object->reference_count; k++) {
            adm_element *other = adm_find(document, ADM_OBJECT, object->references[k].id);
            if (object->references[k].role == ADM_COMPLEMENT && other && other != object)
                other->mark = ADM_ALTERNATIVE;
        }
    }
    return any_reached;
}

static bool choose_programme(const adm_document *document, const char *wanted, adm_element **chosen,
                             diag *log) {
    char list[600] = "";
    size_t count = 0, used = 0;
    *chosen = *wanted ? adm_find(document, ADM_PROGRAMME, wanted) : NULL;
    bool by_id = *chosen != NULL;
    for (size_t i = 0; i < document->element_count; i++) {
        adm_element *programme = document->elements[i];
        if (programme->kind != ADM_PROGRAMME)
            continue;
        if (used < sizeof list)
            used += text_format(list + used, sizeof list - used, "%s%s \"%s\"", count ? ", " : "",
                                programme->id, programme->name);
        count++;
        if (!by_id && (!*wanted || text_same(programme->name, wanted)) &&
            (!*chosen || adm_id_number(programme->id) < adm_id_number((*chosen)->id)))
            *chosen = programme;
    }
    if (*wanted && !*chosen)
        return FAIL_INPUT(log, "it has no programme \"%.100s\"; it has %s", wanted,
                          count ? list : "none");
    if (!*wanted && count > 1 && *chosen)
        diag_warn(log, "it has %zu programmes, and %s is used; --programme chooses from %s", count,
                  (*chosen)->id, list);
    return true;
}

bool adm_select(adm_document *document, const char *wanted, const adm_element **chosen, diag *log) {
    adm_element *programme = NULL;
    bool has_objects = false;
    for (size_t i = 0; i < document->element_count; i++) {
        if (document->elements[i]->kind != ADM_OBJECT)
            continue;
        has_objects = true;
        if (!measure(document, document->elements[i], 0, log))
            return false;
    }
    if (!choose_programme(document, wanted, &programme, log))
        return false;
    raise_all(document, programme, ADM_OUTSIDE, ADM_REACHED, log);
    if (!set_alternatives_aside(document) && has_objects && programme && !*wanted) {
        diag_warn(log, "the programme %s leads to no object, so all objects are rendered",
                  programme->id);
        programme = NULL;
        raise_all(document, NULL, ADM_OUTSIDE, ADM_REACHED, log);
        set_alternatives_aside(document);
    }
    raise_all(document, programme, ADM_REACHED, ADM_PLAYS, log);
    *chosen = programme;
    return true;
}
