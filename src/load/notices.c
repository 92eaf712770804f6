#include "load/notices.h"

#include <string.h>

#include "load/hrtf.h"

const char *notices_hrtf(const pinna_settings *settings, const scene *model) {
    if (!settings_use_hrtf(settings, model))
        return NULL;

    const char *path = load_hrtf_path(settings);
    return path ? path : "sphere";
}

static void add_file_name(text *line, const char *label, const char *path) {
    const char *slash = strrchr(path, '/');
    text_add(line, "%s", label);
    text_add_printable(line, slash ? slash + 1 : path, 0);
}

void notices_add_listener(const pinna_settings *settings, const scene *model, text *line) {
    if (model->layout)
        text_add(line, ", taken as %s (%s)", model->layout, model->layout_reason);

    const char *hrtf = notices_hrtf(settings, model);
    if (hrtf && settings->hrtf[0])
        add_file_name(line, ", HRTF ", hrtf);
    bool has_ears = hrtf || settings->room.kind == ROOM_MEASURED;
    if (has_ears && settings->head_radius_cm > 0)
        text_add(line, ", head radius %g cm", settings->head_radius_cm);
    if (settings->headphone_eq[0])
        add_file_name(line, ", headphone EQ ", settings->headphone_eq);

    if (settings->loaded_from[0]) {
        text_add(line, " (with ");
        text_add_printable(line, settings->loaded_from, 0);
        text_add(line, ")");
    }
}
