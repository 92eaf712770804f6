#include "live/control/switcher.h"

#include "base/numeric.h"

void switcher_init(switcher *self, mixer *mix, const engine_request *request,
                   const pinna_settings *settings) {
    self->mixer = mix;
    self->request = *request;
    self->wanted = *settings;
    self->playing = *settings;
}

void switcher_ask(switcher *self) {
    self->is_asked = true;
    self->refusal.message[0] = '\0';
}

/* NULL on failure. */
static pinna_engine *load_trimmed(const switcher *self, const pinna_settings *settings,
                                  sound_trim trim, diag *log) {
    pinna_settings trimmed = *settings;
    trimmed.gain_db += trim.gain_db;
    return load_engine(&self->request, &trimmed, log);
}

static void build(void *context) {
    switcher *self = context;
    diag quiet = {.error = &self->error, .dialect = self->building.dialect};
    self->made = load_trimmed(self, &self->building, self->building_trim, &quiet);
    atomic_store(&self->is_built, true);
}

/* Waits for the builder, and switches to what it has made. */
static void finish_change(switcher *self, diag *log) {
    thread_join(self->builder);
    self->builder = NULL;
    self->changes++;

    bool has_switched = false;
    if (self->made) {
        pinna_status status = pinna_engine_switch(self->mixer->engine, self->made, &self->error);
        has_switched = status == PINNA_OK;
        pinna_engine_destroy(self->made);
    }
    if (has_switched) {
        self->playing = self->building;
        self->playing_trim = self->building_trim;
        return;
    }

    self->refusal = self->error;
    if (!self->is_asked)
        self->wanted = self->playing;
    diag_warn(log, "%s", self->refusal.message);
}

static void begin_change(switcher *self) {
    self->building = self->wanted;
    self->building_trim = self->wanted_trim;
    atomic_store(&self->is_built, false);

    /* If the system has no thread to give, the next poll tries again. */
    self->builder = thread_start(build, self, 0);
    if (self->builder)
        self->is_asked = false;
}

void switcher_poll(switcher *self, diag *log) {
    if (self->builder && atomic_load(&self->is_built))
        finish_change(self, log);
    if (switcher_is_due(self))
        begin_change(self);
}

bool switcher_is_due(const switcher *self) {
    return !self->builder && self->is_asked && !self->is_held;
}

void switcher_change_here(switcher *self, diag *log) {
    self->building = self->wanted;
    self->building_trim = self->wanted_trim;
    self->is_asked = false;

    build(self);
    finish_change(self, log);
}

void switcher_settle(switcher *self, diag *log) {
    if (self->builder)
        finish_change(self, log);
}

/* The settings that name a file of the sound's, each with a value that needs none. */
static const struct {
    const char *name;
    const char *usual_value;
} FILE_SETTINGS[] = {{"headphone-eq", "none"}, {"room", "modes"}, {"hrtf", "default"}};

/* `dropped` has a bit for each of those. What works becomes the sound. NULL on failure. */
static pinna_engine *load_without(switcher *self, unsigned dropped) {
    pinna_settings *fewer = &self->building;
    *fewer = self->playing;
    for (size_t i = 0; i < COUNT_OF(FILE_SETTINGS); i++)
        if (dropped >> i & 1)
            pinna_settings_set(fewer, FILE_SETTINGS[i].name, FILE_SETTINGS[i].usual_value, NULL);

    diag unheard = {0};
    pinna_engine *made = load_engine(&self->request, fewer, &unheard);
    if (made) {
        self->playing = *fewer;
        self->wanted = *fewer;
        self->playing_trim = (sound_trim){0};
        self->changes++;
    }
    return made;
}

pinna_engine *switcher_retune(switcher *self, int rate_hz, diag *log) {
    self->request.rate_hz = rate_hz;

    /* Its warnings were given when these settings were first loaded. */
    diag quiet = {.error = &self->error, .dialect = log->dialect};
    pinna_engine *made = load_trimmed(self, &self->playing, self->playing_trim, &quiet);
    if (made)
        return made;

    /* A file may have been moved since. To end here would leave a desktop with no device. In this
     * order, the first set that works drops nothing needlessly. */
    for (unsigned dropped = 1; !made && dropped < 1U << COUNT_OF(FILE_SETTINGS); dropped++)
        made = load_without(self, dropped);

    if (made)
        diag_warn(log, "%s; the rate has changed to %d Hz, and the sound goes on without that file",
                  self->error.message, rate_hz);
    else
        diag_fail(log, quiet.status, "%s", self->error.message);
    return made;
}

bool switcher_is_preparing(const switcher *self) {
    return self->is_asked || self->builder;
}

bool switcher_is_busy(const switcher *self) {
    return switcher_is_preparing(self) || engine_is_switching(self->mixer->engine);
}

void switcher_close(switcher *self) {
    if (!self->builder)
        return;

    thread_join(self->builder);
    pinna_engine_destroy(self->made);
}
