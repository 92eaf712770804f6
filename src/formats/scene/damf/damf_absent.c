/* For a build without libyaml. */
#include "formats/scene/damf/damf.h"

static bool refuse(diag *log) {
    return FAIL_INPUT(log, "it is part of a .atmos set, and this Pinna was built without libyaml, "
                           "which reads those");
}

bool damf_open_audio(audio_input *audio, arena *pool, diag *log) {
    (void)audio;
    (void)pool;
    return refuse(log);
}

bool damf_fill_scene(scene *out, audio_input *audio, arena *pool, const scene_choices *choices,
                     diag *log) {
    (void)out;
    (void)audio;
    (void)pool;
    (void)choices;
    return refuse(log);
}
