/* Which options a command takes. The library's table of settings supplies most. */
#include <string.h>

#include "cli.h"

const pinna_setting_info OWN[OWN_OPTIONS] = {
    [OPTION_OUTPUT] = {"output", "FILE", NULL, 0},
    [OPTION_JSON] = {"json", NULL, "print the result as JSON", 0},
    [OPTION_CSV] = {"csv", NULL, "print the numbers as CSV, or write a FILE.csv that follows", 0},
    [OPTION_REPORT] = {"report", "FILE.html", "also write a page of plots", 0},
    [OPTION_SKIP_EXISTING] = {"skip-existing", NULL, "leave an input alone if its output is there",
                              0},
    [OPTION_QUIET] = {"quiet", NULL, "no progress bar and no summary", 0},
    [OPTION_AUDIO] = {"output", "device|jack", "the desktop's audio, or a JACK or PipeWire client",
                      0},
    [OPTION_DEVICE] = {"device", "NAME", "part of its name; for JACK, ports to join, or none", 0},
    [OPTION_LIST_DEVICES] = {"list-devices", NULL, "list the desktop's devices", 0},
    [OPTION_INPUTS] = {"inputs", "COUNT", "render JACK ports: objects, or a --layout", 0},
    [OPTION_LOOP] = {"loop", NULL, "play it again and again", 0},
    [OPTION_PAUSED] = {"paused", NULL, "wait to be started", 0},
    [OPTION_OSC] = {"osc", "PORT", "take ADM-OSC and head trackers", 0},
    [OPTION_OPENTRACK] = {"opentrack", "PORT", "take opentrack's UDP, usually on 4242", 0},
    [OPTION_TRACKER] = {"tracker", "auto|sparta|nvsonic|opentrack|inverse",
                        "the tracker's sign convention", 0},
    [OPTION_INVERT] = {"invert", "yaw,pitch,roll", "the tracker's axes to turn the other way", 0},
    [OPTION_RECORD_HEAD] = {"record-head", "FILE.csv", "save the head's path, for --head", 0},
    [OPTION_UI] = {"ui", "PORT", "serve a page that shows the scene", 0},
    [OPTION_ALSO] = {"also", "FILE|WxDxH@RT60", "another HRTF or room for the page; repeat it", 0},
    [OPTION_BIND] = {"bind", "ADDRESS", "where those ports listen (127.0.0.1)", 0},
    [OPTION_SETTINGS] = {"settings", "FILE|none",
                         "the listener's own (~/.config/pinna/settings.conf)", 0},
    [OPTION_SETS] = {"sets", "COUNT", "how many take part, drawn at random (16)", 0},
};

bool options_list_has(const char *names, const char *name) {
    size_t length = strlen(name);
    for (; names && *names; names += strspn(names, " ")) {
        if (strcspn(names, " ") == length && !strncmp(names, name, length))
            return true;
        names += strcspn(names, " ");
    }
    return false;
}

const pinna_setting_info *options_next(const command *self, size_t *cursor) {
    while (*cursor < OWN_OPTIONS) {
        size_t own = (*cursor)++;
        if (own == OPTION_OUTPUT ? self->output_help != NULL : self->own_options >> own & 1)
            return &OWN[own];
    }
    for (const pinna_setting_info *setting;
         (setting = pinna_setting_at((*cursor)++ - OWN_OPTIONS));)
        if (setting->part & self->setting_parts ||
            options_list_has(self->more_settings, setting->name))
            return setting;
    return NULL;
}
