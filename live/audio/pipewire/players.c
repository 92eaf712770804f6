#include "live/audio/pipewire/players.h"

#include <spa/param/audio/format-utils.h>
#include <spa/param/props.h>
#include <spa/pod/builder.h>

#include "live/audio/pipewire/positions.h"

#define UPMIX "channelmix.upmix"
enum { POD_BYTES = 256 };

static void set_upmix(const player *self, bool upmixes) {
    uint8_t bytes[POD_BYTES];
    struct spa_pod_builder builder = SPA_POD_BUILDER_INIT(bytes, sizeof bytes);
    struct spa_pod_frame object;
    struct spa_pod_frame pairs;

    spa_pod_builder_push_object(&builder, &object, SPA_TYPE_OBJECT_Props, SPA_PARAM_Props);
    spa_pod_builder_prop(&builder, SPA_PROP_params, 0);
    spa_pod_builder_push_struct(&builder, &pairs);
    spa_pod_builder_string(&builder, UPMIX);
    spa_pod_builder_bool(&builder, upmixes);
    spa_pod_builder_pop(&builder, &pairs);
    const struct spa_pod *pod = spa_pod_builder_pop(&builder, &object);

    pw_node_set_param(self->node, SPA_PARAM_Props, 0, pod);
}

static void on_info(void *context, const struct pw_node_info *info) {
    player *self = context;
    if (!self->would_upmix || self->is_told)
        return;
    if (!(info->change_mask & PW_NODE_CHANGE_MASK_PROPS) || !info->props)
        return;

    const char *kind = spa_dict_lookup(info->props, PW_KEY_MEDIA_CLASS);
    bool has_own_choice =
        spa_dict_lookup(info->props, UPMIX) || spa_dict_lookup(info->props, UPMIX "-method");
    if (spa_streq(kind, "Stream/Output/Audio") && !has_own_choice) {
        set_upmix(self, false);
        self->is_told = true;
    }
}

static void on_param(void *context, int sequence, uint32_t id, uint32_t index, uint32_t next,
                     const struct spa_pod *pod) {
    (void)sequence;
    (void)index;
    (void)next;
    player *self = context;

    struct spa_audio_info_raw format = {0};
    if (id != SPA_PARAM_Format || !pod || spa_format_audio_raw_parse(pod, &format) < 0)
        return;
    if (format.channels <= SPA_AUDIO_MAX_CHANNELS &&
        memcmp(&format, &self->format, sizeof format) != 0) {
        self->format = format;
        self->is_format_new = true;
    }
}

void players_link(player_list *self, const pipewire_library *pw, struct pw_registry *registry,
                  uint32_t link_id, uint32_t node_id) {
    static const struct pw_node_events events = {
        .version = PW_VERSION_NODE_EVENTS, .info = on_info, .param = on_param};
    player *vacant = NULL;
    for (size_t i = 0; i < MOST_PLAYERS; i++) {
        player *entry = &self->entries[i];
        if (!entry->node)
            vacant = entry;
        else if (entry->node_id == node_id)
            return;
    }
    if (!vacant)
        return;

    *vacant = (player){.node_id = node_id,
                       .link_id = link_id,
                       .would_upmix = pipewire_library_is_before(pw, 1, 0, 0)};
    vacant->node = pw_registry_bind(registry, node_id, PW_TYPE_INTERFACE_Node, PW_VERSION_NODE, 0);
    if (!vacant->node)
        return;

    uint32_t wanted_param = SPA_PARAM_Format;
    pw_node_add_listener(vacant->node, &vacant->hook, &events, vacant);
    pw_node_subscribe_params(vacant->node, &wanted_param, 1);
}

static void release(player *self, const pipewire_library *pw) {
    if (self->is_told)
        set_upmix(self, true);

    spa_hook_remove(&self->hook);
    pw->proxy_destroy((struct pw_proxy *)self->node);
    self->node = NULL;
}

void players_unlink(player_list *self, const pipewire_library *pw, uint32_t id) {
    for (size_t i = 0; i < MOST_PLAYERS; i++) {
        player *entry = &self->entries[i];
        if (entry->node && (entry->link_id == id || entry->node_id == id))
            release(entry, pw);
    }
}

size_t players_count(const player_list *self) {
    size_t count = 0;
    for (size_t i = 0; i < MOST_PLAYERS; i++)
        if (self->entries[i].node)
            count++;
    return count;
}

bool players_have_mono(const player_list *self) {
    for (size_t i = 0; i < MOST_PLAYERS; i++)
        if (self->entries[i].node && self->entries[i].format.channels == 1)
            return true;
    return false;
}

void players_warn_of_lost_heights(player_list *self, const struct spa_audio_info_raw *device,
                                  diag *log) {
    for (size_t i = 0; i < MOST_PLAYERS; i++) {
        player *entry = &self->entries[i];
        if (!entry->node || !entry->is_format_new)
            continue;
        entry->is_format_new = false;

        size_t count = positions_count_lost_heights(&entry->format, device);
        if (count > 0)
            diag_warn(log,
                      "a player sends %zu height channels that the device lacks, and PipeWire "
                      "may drop them; give a --layout that has them, such as 7.1.4",
                      count);
    }
}

void players_release(player_list *self, const pipewire_library *pw) {
    for (size_t i = 0; i < MOST_PLAYERS; i++)
        if (self->entries[i].node)
            release(&self->entries[i], pw);
}
