#include "live/page/api_parts.h"

json_t *api_object_of(const json_member *members, size_t count) {
    json_t *object = json_object();
    bool is_whole = true;
    for (size_t i = 0; i < count; i++)
        if (json_object_set_new(object, members[i].key, members[i].value) != 0)
            is_whole = false;

    if (is_whole)
        return object;
    json_decref(object);
    return NULL;
}

json_t *api_chosen(const desk *self, const pinna_settings *sound) {
    json_t *chosen = json_object();

    for (choice_kind kind = 0; kind < CHOICE_KINDS; kind++) {
        size_t number = choices_current(self->choices, kind, sound);
        json_object_set_new(chosen, self->choices[kind].setting, json_integer((json_int_t)number));
    }
    return chosen;
}
