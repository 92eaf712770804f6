/* The host's side of a plug-in's files: patch messages, and saved states. */
#include <lv2/patch/patch.h>
#include <sys/stat.h>

#include "platform/files.h"
#include "plugins/host_inside.h"

static LV2_URID parameter_id(const char *parameter) {
    char uri[128];
    text_format(uri, sizeof uri, "urn:pinna:lv2#%s", parameter);
    return host_urid(uri);
}

void host_clear_requests(host *self) {
    lv2_atom_forge_set_buffer(&self->forge, self->requests, sizeof self->requests);
    lv2_atom_forge_sequence_head(&self->forge, &self->sequence, 0);
}

void host_open_messages(host *self) {
    static const char *const parameters[] = {"hrtf", "room", "headphoneEq"};
    self->property_key = host_urid(LV2_PATCH__property);
    self->value_key = host_urid(LV2_PATCH__value);
    for (size_t i = 0; i < COUNT_OF(parameters); i++)
        self->told[parameter_id(parameters[i])] = ARENA_NEW(&test_pool, char, 1 + FILE_PATH_BYTES);

    lv2_atom_forge_init(&self->forge, &host_map);
    host_clear_requests(self);
}

void host_choose(host *self, const char *parameter, const char *path) {
    LV2_Atom_Forge_Frame object;
    lv2_atom_forge_frame_time(&self->forge, 0);
    lv2_atom_forge_object(&self->forge, &object, 0, host_urid(LV2_PATCH__Set));
    lv2_atom_forge_key(&self->forge, self->property_key);
    lv2_atom_forge_urid(&self->forge, parameter_id(parameter));
    lv2_atom_forge_key(&self->forge, self->value_key);
    lv2_atom_forge_path(&self->forge, path, (uint32_t)strlen(path));
    lv2_atom_forge_pop(&self->forge, &object);
}

void host_ask_for_files(host *self) {
    LV2_Atom_Forge_Frame object;
    lv2_atom_forge_frame_time(&self->forge, 0);
    lv2_atom_forge_object(&self->forge, &object, 0, host_urid(LV2_PATCH__Get));
    lv2_atom_forge_pop(&self->forge, &object);
}

/* Each kept path follows a mark that says that it has been sent. */
void host_read_notices(host *self) {
    LV2_ATOM_SEQUENCE_FOREACH((const LV2_Atom_Sequence *)self->notices, event) {
        const LV2_Atom_URID *property = NULL;
        const LV2_Atom *value = NULL;
        lv2_atom_object_get((const LV2_Atom_Object *)&event->body, self->property_key, &property,
                            self->value_key, &value, 0);
        if (property && value && value->type == self->forge.Path)
            text_format(self->told[property->body], 1 + FILE_PATH_BYTES, "+%s",
                        (const char *)LV2_ATOM_BODY_CONST(value));
    }
}

const char *host_told(host *self, const char *parameter) {
    const char *marked = self->told[parameter_id(parameter)];
    return marked[0] ? marked + 1 : NULL;
}

void host_save(host *self, const char *folder) {
    const char *base = formatted("%s/%s", getenv("XDG_CONFIG_HOME"), folder);
    const char *links = formatted("%s/externals", base);
    const char *home = formatted("%s/state", base);
    mkdir(base, 0700);
    mkdir(links, 0700);
    mkdir(home, 0700);

    LilvState *state = lilv_state_new_from_instance(self->plugin, self->instance, &host_map, NULL,
                                                    NULL, links, home, NULL, NULL, 0, NULL);
    assert_int_equal(
        lilv_state_save(host_world(), &host_map, &host_unmap, state, NULL, home, "state.ttl"), 0);
    lilv_state_free(state);
}

static void restore(host *self, LilvState *state) {
    assert_non_null(state);
    lilv_state_restore(state, self->instance, NULL, NULL, 0, NULL);
    lilv_state_free(state);
}

void host_restore(host *self, const char *folder) {
    const char *path = formatted("%s/state/state.ttl", folder);
    restore(self, lilv_state_new_from_file(host_world(), &host_map, NULL, path));
}

void host_restore_preset(host *self, const char *uri) {
    LilvNode *preset = lilv_new_uri(host_world(), uri);
    restore(self, lilv_state_new_from_world(host_world(), &host_map, preset));
    lilv_node_free(preset);
}
