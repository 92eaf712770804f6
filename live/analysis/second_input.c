#include "live/analysis/second_input.h"

/* A name such as that of a named pipe would give other bytes a second time, or none. */
static bool can_be_opened_again(const pinna_scene *first) {
    file_status now;
    file_status_of_path(first->file.path, &now);

    return now.type == FILE_TYPE_REGULAR && file_is_same(&now, &first->file.identity);
}

static bool have_same_tracks(const scene *a, const scene *b) {
    return a->rate_hz == b->rate_hz && a->track_count == b->track_count &&
           a->source_count == b->source_count;
}

bool second_input_open(second_input *self, pinna_scene *first) {
    if (audio_input_is_random_access(&first->audio)) {
        *self = (second_input){.scene = first};
        return true;
    }
    if (!can_be_opened_again(first))
        return false;

    /* Its warnings were given at the first opening. */
    diag unheard = {0};
    *self = (second_input){.scene = scene_file_open(first->file.path, &first->choices, &unheard),
                           .is_own = true};
    if (self->scene && have_same_tracks(&self->scene->model, &first->model))
        return true;

    second_input_close(self);
    return false;
}

void second_input_close(second_input *self) {
    if (self->is_own)
        pinna_scene_close(self->scene);
    *self = (second_input){0};
}
