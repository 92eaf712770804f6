/* The page's two routes: GET /state, and POST /command, which answers with the state too. */
#include "live/listen/sitting.h"

#include <inttypes.h>
#include <string.h>

#include "report/report.h"

enum { SCREEN_NAME_BYTES = 24 };

extern const web_file LISTEN_FILES[]; /* web/listen/ */

static void name_screen(const sitting *self, char out[SCREEN_NAME_BYTES]) {
    text_format(out, SCREEN_NAME_BYTES, "%" PRIx64, self->screen_number);
}

static bool is_code_taken(const sitting *self, const char *code) {
    for (size_t i = 0; self->sheet && i < self->sheet->table.record_count; i++)
        if (text_same(self->sheet->table.records[i].listener, code))
            return true;
    return false;
}

/* The listener's, or before anyone has signed in, one that is free. */
static json_t *code_of(const sitting *self) {
    if (self->phase != PHASE_WELCOME)
        return json_string(self->code);

    char code[LISTENER_CODE_BYTES];
    for (unsigned number = 1;; number++) {
        text_format(code, sizeof code, "L%02u", number);
        if (!is_code_taken(self, code))
            return json_string(code);
    }
}

static json_t *test_of(const sitting *self) {
    const test_plan *plan = self->plan;
    return json_pack(
        "{s:s, s:o, s:o, s:o, s:s, s:b, s:b}", "design", test_design_name(plan->design), "title",
        report_string(plan->title), "instructions", report_string(plan->instructions), "question",
        report_string(plan->question), "mark", self->sheet ? self->sheet->test_mark : "",
        "allows_replay", plan->allows_replay, "is_rehearsal", sitting_is_rehearsal(self));
}

static json_t *level_of(const sitting *self) {
    if (self->phase != PHASE_LEVEL)
        return json_null();

    return json_pack("{s:f, s:f, s:f, s:b}", "lufs", self->loudness_lufs, "lowest",
                     QUIETEST_LEVEL_LUFS, "highest", self->loudest_lufs, "is_fixed",
                     !isnan(self->plan->loudness_lufs));
}

static bool is_on_trial(const sitting *self) {
    return self->phase == PHASE_TRAINING || self->phase == PHASE_TRIAL;
}

static json_t *quality_of(const sitting *self) {
    if (self->plan->design != TEST_SAQI || !is_on_trial(self))
        return json_null();

    const test_quality *quality = &self->plan->qualities[self->screen.trial.quality];
    return json_pack("{s:o, s:o, s:o, s:o, s:b}", "name", report_string(quality->name), "low",
                     report_string(quality->low), "high", report_string(quality->high), "meaning",
                     report_string(quality->meaning), "is_in_degrees", quality->is_in_degrees);
}

static json_t *loop_of(const sitting *self) {
    const screen_state *screen = &self->screen;
    if (self->plan->design != TEST_MUSHRA || !screen->set)
        return json_null();

    double rate_hz = self->speaker->rate_hz;
    return json_pack("{s:f, s:f, s:f}", "from_s", (double)screen->span.first / rate_hz, "to_s",
                     (double)screen->span.end / rate_hz, "length_s",
                     (double)screen->set->frames / rate_hz);
}

static json_t *heard_buttons(const screen_state *screen) {
    json_t *heard = json_array();
    for (size_t i = 0; i < screen->trial.button_count; i++)
        json_array_append_new(heard, json_boolean(screen->is_heard[i]));
    return heard;
}

/* What the trial is, and what each button plays. Only a rehearsal tells. */
static json_t *names_of(const sitting *self) {
    if (!sitting_is_rehearsal(self) || !is_on_trial(self))
        return json_null();

    const test_trial *trial = &self->screen.trial;
    const test_panel *panel = &self->plan->panels[trial->panel];
    json_t *layers = json_array();
    for (size_t i = 0; i < panel->layers.count; i++) {
        const test_section *layer = panel->layers.sections[i];
        json_array_append_new(
            layers, json_pack("[oo]", report_string(layer->group), report_string(layer->name)));
    }

    json_t *buttons = json_array();
    for (size_t i = 0; i < trial->button_count; i++)
        json_array_append_new(buttons, report_string(panel->stimuli[trial->buttons[i]].name));
    return json_pack("{s:o, s:o}", "trial", layers, "buttons", buttons);
}

static json_t *ranking_of(const sitting *self) {
    if (self->phase != PHASE_FINISHED || !self->plan->shows_result)
        return json_null();
    return ranking_make(self->plan, &self->schedule, self->progress);
}

static json_t *get_state(void *context) {
    static const char *const phases[] = {
        [PHASE_WELCOME] = "welcome",   [PHASE_LEVEL] = "level", [PHASE_TRAINING] = "training",
        [PHASE_BRIEFING] = "briefing", [PHASE_TRIAL] = "trial", [PHASE_FINISHED] = "finished"};
    static const char *const trackers[] = {[LIVE_NO_TRACKER] = "none",
                                           [LIVE_TRACKER_AWAITED] = "awaited",
                                           [LIVE_TRACKER_HEARD] = "heard",
                                           [LIVE_TRACKER_SILENT] = "silent"};
    const sitting *self = context;
    const screen_state *screen = &self->screen;
    const test_schedule *schedule = &self->schedule;
    char name[SCREEN_NAME_BYTES];
    name_screen(self, name);

    size_t count = self->phase == PHASE_TRAINING ? schedule->training_count : schedule->trial_count;
    bool is_held_up = self->maker->has_failed && !screen->set && screen->trial.button_count > 0;
    const struct {
        const char *key;
        json_t *value;
    } members[] = {
        {"test", test_of(self)},
        {"screen", json_string(name)},
        {"phase", json_string(phases[self->phase])},
        {"code", code_of(self)},
        {"number", json_integer((json_int_t)self->index + 1)},
        {"count", json_integer((json_int_t)count)},
        {"answered", json_integer((json_int_t)sitting_answered_count(self))},
        {"is_ready", json_boolean(screen->set != NULL)},
        {"is_held_up", json_boolean(is_held_up)},
        {"can_play", json_boolean(sitting_can_play(self))},
        {"playing",
         screen->playing == NO_BUTTON ? json_null() : json_integer((json_int_t)screen->playing)},
        {"heard", heard_buttons(screen)},
        {"tracker", json_string(trackers[self->head->state])},
        {"level", level_of(self)},
        {"quality", quality_of(self)},
        {"loop", loop_of(self)},
        {"names", names_of(self)},
        {"ranking", ranking_of(self)},
    };

    json_t *state = json_object();
    bool is_whole = true;
    for (size_t i = 0; i < COUNT_OF(members); i++)
        if (json_object_set_new(state, members[i].key, members[i].value) != 0)
            is_whole = false;

    if (is_whole)
        return state;
    json_decref(state);
    return NULL;
}

/* Returns how many there are, or SIZE_MAX unless they are a few numbers. */
static size_t read_values(const json_t *request, double values[PANEL_MOST_STIMULI]) {
    const json_t *list = json_object_get(request, "values");
    size_t count = json_array_size(list);
    if (count > PANEL_MOST_STIMULI)
        return SIZE_MAX;

    for (size_t i = 0; i < count; i++) {
        if (!json_is_number(json_array_get(list, i)))
            return SIZE_MAX;
        values[i] = json_number_value(json_array_get(list, i));
    }
    return count;
}

/* NULL if it is obeyed, and otherwise a sentence. */
static const char *obey(sitting *self, const char *name, const json_t *request) {
    double values[PANEL_MOST_STIMULI] = {0};
    size_t count = read_values(request, values);
    const char *code = json_string_value(json_object_get(request, "code"));
    bool is_button = count == 1 && values[0] >= 0 && values[0] < TRIAL_MOST_BUTTONS;

    if (strcmp(name, "sign-in") == 0 && code)
        return sitting_sign_in(self, code);
    if (strcmp(name, "leave") == 0)
        return sitting_leave(self);
    if (strcmp(name, "go-on") == 0)
        return sitting_go_on(self);
    if (strcmp(name, "answer") == 0)
        return sitting_answer(self, values, count);
    if (strcmp(name, "play") == 0 && is_button)
        return sitting_play(self, (size_t)values[0]);
    if (strcmp(name, "stop") == 0)
        return sitting_stop(self);
    if (strcmp(name, "loop") == 0 && count == 2)
        return sitting_set_loop(self, values[0], values[1]);
    if (strcmp(name, "level") == 0 && count == 1)
        return sitting_set_level(self, values[0]);
    if (strcmp(name, "recentre") != 0)
        return "There is no such command.";

    head_follower_recentre(self->head);
    return NULL;
}

static page_reply post_command(void *context, json_t *request) {
    sitting *self = context;
    const char *name = NULL;
    const char *screen = NULL;
    if (json_unpack(request, "{s:s, s:s}", "name", &name, "screen", &screen) != 0)
        return (page_reply){.status = PAGE_BAD_REQUEST, .words = "That is no command."};

    char present[SCREEN_NAME_BYTES];
    name_screen(self, present);
    if (strcmp(screen, present) != 0)
        return (page_reply){.status = PAGE_CONFLICT, .words = "The test has moved on."};

    const char *refusal = obey(self, name, request);
    if (refusal)
        return (page_reply){.status = PAGE_BAD_REQUEST, .words = refusal};
    return (page_reply){.status = PAGE_OK, .json = get_state(self)};
}

page_site sitting_site(sitting *self) {
    static const page_route routes[] = {
        {.path = "/state", .get = get_state},
        {.path = "/command", .post = post_command},
        {.path = NULL},
    };

    return (page_site){.routes = routes, .files = LISTEN_FILES, .context = self};
}
