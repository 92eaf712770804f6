#include "render_one.h"

#include <string.h>

#include "formats/scene/damf/set_names.h"

static const char OUTPUT_ENDING[] = ".binaural.wav";

pinna_status render_one(const call *given, const char *input, const char *output,
                        pinna_report **report, pinna_error *error) {
    pinna_scene *scene = NULL;
    pinna_status status = pinna_scene_open(input, given->settings, &scene, error);
    if (status == PINNA_OK)
        status = pinna_render(scene, output, given->settings, report, error);
    pinna_scene_close(scene);
    return status;
}

text render_output_name(const char *input, const char *folder) {
    const char *slash = strrchr(input, '/');
    const char *name = slash ? slash + 1 : input;

    /* A dot at the start marks a hidden file, and no extension. */
    const char *dot = strrchr(name, '.');
    size_t stem_bytes = dot && dot > name ? (size_t)(dot - name) : strlen(name);

    /* Every file of a .atmos set stands for the whole. */
    if (damf_manifest_path_bytes(name) > strlen(".atmos"))
        stem_bytes = damf_manifest_path_bytes(name) - strlen(".atmos");

    text output = {0};
    if (folder)
        text_add(&output, "%s%s", folder, text_ends_with(folder, "/") ? "" : "/");
    else
        text_add_bytes(&output, input, (size_t)(name - input));
    text_add_bytes(&output, name, stem_bytes);
    text_add(&output, "%s", OUTPUT_ENDING);
    return output;
}

bool render_is_output_name(const char *path) {
    const char *ending = strstr(path, OUTPUT_ENDING);
    return ending && strcmp(ending, OUTPUT_ENDING) == 0;
}
