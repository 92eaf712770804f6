/* What all hosts share: lilv's world, and the numbers of URIs. */
#include "platform/library_lock.h"
#include "plugins/host_inside.h"

static LilvWorld *world;
static char uris[MOST_URIS][128];
static LV2_URID uri_count = 1;

static LV2_URID map_uri(LV2_URID_Map_Handle handle, const char *uri) {
    (void)handle;
    library_lock();
    LV2_URID id = 1;
    while (id < uri_count && strcmp(uris[id], uri) != 0)
        id++;
    if (id == uri_count) {
        text_format(uris[id], sizeof uris[id], "%s", uri);
        uri_count++;
    }
    library_unlock();
    return id;
}

static const char *unmap_uri(LV2_URID_Unmap_Handle handle, LV2_URID id) {
    (void)handle;
    return uris[id];
}

LV2_URID_Map host_map = {.map = map_uri};
LV2_URID_Unmap host_unmap = {.unmap = unmap_uri};

LV2_URID host_urid(const char *uri) {
    return map_uri(NULL, uri);
}

LilvWorld *host_world(void) {
    if (!world) {
        setenv("LV2_PATH", PINNA_LV2_PATH, 1);
        world = lilv_world_new();
        lilv_world_load_all(world);
    }
    return world;
}

const LilvPlugin *host_plugin(const char *name) {
    LilvNode *uri = lilv_new_uri(host_world(), formatted("urn:pinna:%s", name));
    const LilvPlugin *plugin = lilv_plugins_get_by_uri(lilv_world_get_all_plugins(world), uri);
    lilv_node_free(uri);
    assert_non_null(plugin);
    return plugin;
}

void host_free_world(void) {
    lilv_world_free(world);
    world = NULL;
}
