#include "plugins/messages.h"

#include <lv2/atom/util.h>
#include <lv2/patch/patch.h>

#include "base/numeric.h"

/* More than an event's time, its object, both keys and all padding take. */
enum { NOTICE_OVERHEAD_BYTES = 96 };

void vocabulary_init(vocabulary *self, LV2_URID_Map *map) {
    lv2_atom_forge_init(&self->forge, map);
    self->get = map->map(map->handle, LV2_PATCH__Get);
    self->set = map->map(map->handle, LV2_PATCH__Set);
    self->property = map->map(map->handle, LV2_PATCH__property);
    self->value = map->map(map->handle, LV2_PATCH__value);
    self->version = map->map(map->handle, STATE_VERSION_URI);
    for (file_id id = 0; id < FILE_ID_COUNT; id++)
        self->files[id] = map->map(map->handle, FILE_PARAMETERS[id].uri);
}

void copy_path(char out[FILE_PATH_BYTES], const char *path, size_t bytes) {
    size_t length = MIN(bytes, FILE_PATH_BYTES - 1);
    memcpy(out, path, length);
    out[length] = '\0';
}

static void tell_all(messenger *self) {
    for (file_id id = 0; id < FILE_ID_COUNT; id++)
        self->is_untold[id] = true;
}

/* False unless it sets one of this plug-in's files. */
static bool take_set(messenger *self, const LV2_Atom_Object *message, loader *files) {
    const vocabulary *words = self->words;
    const LV2_Atom *property = NULL;
    const LV2_Atom *value = NULL;
    lv2_atom_object_get(message, words->property, &property, words->value, &value, 0);
    if (!property || property->type != words->forge.URID)
        return false;
    if (!value || value->type != words->forge.Path)
        return false;

    LV2_URID key = ((const LV2_Atom_URID *)property)->body;
    for (file_id id = 0; id < FILE_ID_COUNT; id++) {
        if (key != words->files[id] || !plugin_has_file(files->model, id))
            continue;

        copy_path(self->files.of[id], LV2_ATOM_BODY_CONST(value), value->size);
        self->is_untold[id] = true;
        loader_ask_for_file(files, id, self->files.of[id]);
        return true;
    }
    return false;
}

bool messenger_read(messenger *self, const LV2_Atom_Sequence *requests, loader *files) {
    const file_paths *restored = mailbox_take(&files->restored);
    if (restored) {
        self->files = *restored;
        tell_all(self);
    }
    if (!requests)
        return false;

    bool has_set_file = false;
    LV2_ATOM_SEQUENCE_FOREACH(requests, event) {
        if (!lv2_atom_forge_is_object_type(&self->words->forge, event->body.type))
            continue;

        const LV2_Atom_Object *message = (const LV2_Atom_Object *)&event->body;
        if (message->body.otype == self->words->get)
            tell_all(self);
        else if (message->body.otype == self->words->set && take_set(self, message, files))
            has_set_file = true;
    }
    return has_set_file;
}

/* False if there is no room. A message that stopped half-way would spoil the sequence. */
static bool write_file(const messenger *self, LV2_Atom_Forge *forge, file_id id) {
    const char *path = self->files.of[id];
    size_t length = strlen(path);
    if (forge->offset + length + NOTICE_OVERHEAD_BYTES > forge->size)
        return false;

    LV2_Atom_Forge_Frame object;
    lv2_atom_forge_frame_time(forge, 0);
    lv2_atom_forge_object(forge, &object, 0, self->words->set);
    lv2_atom_forge_key(forge, self->words->property);
    lv2_atom_forge_urid(forge, self->words->files[id]);
    lv2_atom_forge_key(forge, self->words->value);
    lv2_atom_forge_path(forge, path, (uint32_t)length);
    lv2_atom_forge_pop(forge, &object);
    return true;
}

void messenger_write(messenger *self, LV2_Atom_Sequence *notices, const plugin_model *model) {
    if (!notices)
        return;

    /* The host has put the buffer's capacity where the size goes. */
    LV2_Atom_Forge forge = self->words->forge;
    lv2_atom_forge_set_buffer(&forge, (uint8_t *)notices, notices->atom.size);
    LV2_Atom_Forge_Frame sequence;
    if (!lv2_atom_forge_sequence_head(&forge, &sequence, 0))
        return;

    for (file_id id = 0; id < FILE_ID_COUNT; id++)
        if (self->is_untold[id] && plugin_has_file(model, id) && write_file(self, &forge, id))
            self->is_untold[id] = false;
    lv2_atom_forge_pop(&forge, &sequence);
}
