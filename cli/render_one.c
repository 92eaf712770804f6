#include "render_one.h"

#include "batch.h"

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
    return batch_output_name(input, folder, RENDER_ENDING);
}
