#include "live/page/api.h"

#include <string.h>

bool api_obey(desk *self, json_t *request) {
    const char *name = NULL;
    if (json_unpack(request, "{s:s}", "name", &name) != 0)
        return false;

    if (strcmp(name, "head") == 0) {
        double angles_deg[3];
        if (json_unpack(request, "{s:[FFF!]}", "value", &angles_deg[0], &angles_deg[1],
                        &angles_deg[2]) != 0)
            return false;
        return desk_turn_head(self, angles_deg);
    }

    if (strcmp(name, "region") == 0) {
        double start_s = 0;
        double end_s = 0;
        if (json_unpack(request, "{s:[FF!]}", "value", &start_s, &end_s) != 0)
            return false;
        return desk_set_region(self, start_s, end_s);
    }

    /* Both are optional, and the page counts tracks from 1. */
    double value = 0;
    int track_number = 0;
    if (json_unpack(request, "{s?F, s?i}", "value", &value, "track", &track_number) != 0)
        return false;

    size_t track = track_number > 0 ? (size_t)track_number - 1 : NO_TRACK;
    return desk_command(self, name, value, track);
}

static json_t *get_scene(void *target) {
    return api_scene(target);
}

static json_t *get_state(void *target) {
    return api_state(target);
}

static json_t *get_sound(void *target) {
    return api_sound(target);
}

static json_t *get_waveform(void *target) {
    return api_waveform(target);
}

static page_reply post_command(void *target, json_t *request) {
    if (!api_obey(target, request))
        return (page_reply){.status = PAGE_BAD_REQUEST, .words = "That cannot be done.\n"};
    return (page_reply){.status = PAGE_OK, .words = "Done.\n"};
}

page_site api_site(desk *target) {
    static const page_route routes[] = {
        {.path = "/scene", .get = get_scene},       {.path = "/state", .get = get_state},
        {.path = "/sound", .get = get_sound},       {.path = "/waveform", .get = get_waveform},
        {.path = "/command", .post = post_command}, {.path = NULL},
    };

    return (page_site){.routes = routes, .files = WEB_FILES, .context = target};
}
