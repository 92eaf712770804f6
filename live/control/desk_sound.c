/* The desk's sound: its choices, the tracks' modes and the blend, in two slots. The slot that is in
 * use is the switcher's `wanted` with the desk's `blend`, so that whatever changes those changes
 * it.
 */
#include "live/control/desk.h"

void desk_post_blend(desk *self) {
    pinna_engine_set_blend(self->mixer->engine, self->blend, DESK_HAND_GLIDE_S);
    self->heard_blend = self->blend;
    self->is_blend_held = false;
    self->sound_version++;
    desk_post_trim(self);
}

void desk_set_blend(desk *self, double blend) {
    self->blend = fmin(fmax(blend, 0), 1);
    desk_post_blend(self);
}

static void ask_for_sound(desk *self) {
    desk_match_new_sound(self);
    switcher_ask(&self->switcher);
    self->sound_version++;
}

bool desk_choose(desk *self, choice_kind kind, double number) {
    const choice_list *list = &self->choices[kind];
    if (number < 0 || number >= (double)list->count)
        return false;
    if (!choices_apply(list, (size_t)number, &self->switcher.wanted))
        return false;

    ask_for_sound(self);
    return true;
}

bool desk_set_track_mode(desk *self, size_t index, double mode) {
    if (index >= self->track_count || !scene_track_has_modes(self->model, index))
        return false;
    if (mode < PINNA_MODE_UNSET || mode > PINNA_MODE_FAR || mode != floor(mode))
        return false;

    track_set linked = desk_linked_tracks(self, index);
    for (size_t i = 0; i < self->track_count; i++)
        if (linked.has[i])
            self->switcher.wanted.track_modes.of_track[i] = (uint8_t)mode;

    ask_for_sound(self);
    return true;
}

void desk_clear_track_modes(desk *self) {
    self->switcher.wanted.track_modes = (track_modes){0};
    ask_for_sound(self);
}

void desk_copy_slot(desk *self) {
    self->other_sound = self->switcher.wanted;
    self->other_blend = self->blend;
    self->has_other_slot = true;
    self->sound_version++;
}

void desk_use_slot(desk *self, size_t slot) {
    if (slot == self->slot)
        return;
    if (!self->has_other_slot)
        desk_copy_slot(self);

    pinna_settings sound = self->other_sound;
    double blend = self->other_blend;
    bool needs_engine = !choices_agree(self->choices, &sound, &self->switcher.wanted);
    desk_copy_slot(self);
    self->switcher.wanted = sound;
    self->blend = blend;
    self->slot = slot;

    /* The blend waits for the rest, so that no mixture of the two slots is heard. */
    self->is_blend_held = true;
    if (needs_engine)
        switcher_ask(&self->switcher);
}

void desk_poll_sound(desk *self, diag *log) {
    desk_prepare_match(self);
    switcher_poll(&self->switcher, log);

    if (self->seen_changes != self->switcher.changes) {
        self->seen_changes = self->switcher.changes;
        self->scene_version++; /* /scene gives the tracks' modes */
        self->sound_version++;
    }
    if (self->is_blend_held && !switcher_is_preparing(&self->switcher))
        desk_post_blend(self);
    desk_post_trim(self);
}
