/* A headphone measurement, from takes with the headphones put on afresh for each seating.
 *
 * The two sides may be swept together, or in turn within one take, or in a take each. So each
 * channel is searched for an onset of its own, and counts if it was swept at all. The first left
 * response and the first right one are the first seating, and so on. */
#include "base/numeric.h"
#include "formats/responses/sofa/write.h"
#include "tools/personal/sweeps/ear_takes.h"
#include "tools/personal/sweeps/kinds.h"
#include "tools/personal/sweeps/reference.h"

/* The noise floor is looked for within the first time, and the second is kept. */
#define SEARCHED_S 0.5
#define KEPT_S 0.085

/* A channel this far below the other's peak holds only what leaks across. */
#define CROSSTALK_FRACTION 0.1F

#define UNEVEN_DB 6.0

/* The fade at the end takes this part of what is kept. */
enum { FADE_OUT_DIVISOR = 4 };

typedef enum side { LEFT, RIGHT } side;

static const char *const SIDES[] = {[LEFT] = "left", [RIGHT] = "right"};

typedef enum headphone_column { COLUMN_AZIMUTH, COLUMN_FILE, COLUMN_COUNT } headphone_column;

typedef struct headphone_maker {
    take_list *list;
    response_cutter cutter;

    size_t counts[2];        /* of each ear's responses so far */
    size_t last_alone[2];    /* the last take that had this ear only */
    cut_response *responses; /* [seatings][left, right] */
    size_t *takes;           /* which each of those came from */
    hrtf_set set;
} headphone_maker;

/* Whether the table says which side a take is of. */
static bool find_stated_ear(const take_list *list, size_t take, side *ear) {
    double azimuth_deg = list->table.values[take * COLUMN_COUNT + COLUMN_AZIMUTH];
    if (isnan(azimuth_deg) || remainder(azimuth_deg, 180) == 0)
        return false;

    *ear = remainder(azimuth_deg, 360) > 0 ? LEFT : RIGHT;
    return true;
}

static bool add_ear(headphone_maker *self, size_t take, whole_take *whole, side ear) {
    take_channel channel = ear_takes_channel(ear);
    if (whole->channels == 1)
        channel = (take_channel){.index = 0, .microphone = ear, .name = "it"};

    size_t row = 2 * self->counts[ear] + ear;
    self->counts[ear]++;
    self->takes[row] = take;

    arrival found;
    if (!cutter_find_arrival(&self->cutter, whole, channel.index, 1, &found))
        return false;
    return cutter_cut(&self->cutter, whole, found, channel, &self->responses[row]);
}

static bool add_mono_take(headphone_maker *self, size_t take, whole_take *whole) {
    side ear = LEFT;
    if (!find_stated_ear(self->list, take, &ear))
        return FAIL_INPUT(&self->list->job.log,
                          "it has one channel, so line %zu must say which ear that is, by an "
                          "azimuth of 90 for the left or -90 for the right",
                          self->list->table.lines[take]);

    self->last_alone[ear] = take;
    return add_ear(self, take, whole, ear);
}

static bool add_stereo_take(headphone_maker *self, size_t take, whole_take *whole) {
    float peaks[2];
    for (size_t ear = 0; ear < 2; ear++)
        peaks[ear] = kernels_find("auto")->peak(whole_take_channel(whole, ear), whole->frames);

    side louder = peaks[RIGHT] > peaks[LEFT] ? RIGHT : LEFT;
    if (peaks[1 - louder] >= CROSSTALK_FRACTION * peaks[louder])
        return add_ear(self, take, whole, LEFT) && add_ear(self, take, whole, RIGHT);

    side stated = louder;
    if (find_stated_ear(self->list, take, &stated) && stated != louder)
        diag_warn(&self->list->job.log,
                  "line %zu says that the %s side was swept, but the sound is in the %s channel: "
                  "the microphones or the headphones are swapped",
                  self->list->table.lines[take], SIDES[stated], SIDES[louder]);

    self->last_alone[louder] = take;
    return add_ear(self, take, whole, louder);
}

static bool add_take(void *context, size_t take, whole_take *whole) {
    headphone_maker *self = context;
    if (whole->channels == 1)
        return add_mono_take(self, take, whole);
    return add_stereo_take(self, take, whole);
}

static bool read_takes(headphone_maker *self) {
    page_job *job = &self->list->job;
    size_t count = self->list->table.rows;
    self->responses = ARENA_NEW(&job->pool, cut_response, 2 * count);
    self->takes = ARENA_NEW(&job->pool, size_t, 2 * count);
    if (job->pool.failed)
        return FAIL_MEMORY(&job->log);

    ear_take_visitor visitor = {.visit = add_take, .context = self, .may_be_mono = true};
    return ear_takes_visit(self->list, visitor);
}

static bool check_pairs(headphone_maker *self) {
    if (self->counts[LEFT] == self->counts[RIGHT])
        return true;

    side spare = self->counts[LEFT] > self->counts[RIGHT] ? LEFT : RIGHT;
    diag *log = &self->list->job.log;
    log->file = self->list->paths[self->last_alone[spare]];
    return FAIL_INPUT(log,
                      "it has the sweep in the %s ear alone, and no take gives the %s to go with "
                      "it: there are %zu of the left and %zu of the right",
                      SIDES[spare], SIDES[1 - spare], self->counts[LEFT], self->counts[RIGHT]);
}

/* Returns the level of what is kept. */
static double copy_response(const cut_response *response, float *out, size_t taps) {
    double energy = 0;
    for (size_t i = 0; i < MIN(taps, response->figures.frames); i++) {
        float fade = smoothstepf(FADE_OUT_DIVISOR * (float)(taps - i) / (float)taps);
        out[i] = fade * response->samples[i];
        energy += (double)out[i] * out[i];
    }
    return db_of_power(energy);
}

/* The equaliser would even the ears out, and so move every source to one side if the fault is a
 * microphone's. */
static void add_seating(headphone_maker *self, size_t seating) {
    double levels_db[2];
    for (size_t ear = 0; ear < 2; ear++)
        levels_db[ear] = copy_response(&self->responses[2 * seating + ear],
                                       hrtf_set_response(&self->set, seating, ear), self->set.taps);

    side weaker = levels_db[LEFT] < levels_db[RIGHT] ? LEFT : RIGHT;
    double gap_db = fabs(levels_db[LEFT] - levels_db[RIGHT]);
    diag *log = &self->list->job.log;
    log->file = self->list->paths[self->takes[2 * seating + weaker]];
    if (gap_db > UNEVEN_DB)
        diag_warn(log, "its %s ear is %.0f dB below the other; check that microphone and its gain",
                  SIDES[weaker], gap_db);
}

static void describe(headphone_maker *self) {
    size_t seatings = self->set.count;
    decay_figures figures = cutter_sum_up(self->responses, 2 * seatings);
    figures.frames = self->set.taps;
    figures.decay_s = NAN;

    char subject[64];
    text_format(subject, sizeof subject, "%zu seating%s", seatings, seatings == 1 ? "" : "s");
    cutter_describe(&self->cutter, subject, figures);
    take_list_report_count(self->list, "seatings", seatings);
}

static bool make_headphones(headphone_maker *self) {
    static const csv_column columns[COLUMN_COUNT] = {
        [COLUMN_AZIMUTH] = {.name = CSV_AZIMUTH, .units = CSV_ANGLES, .need = CSV_OR_BLANK},
        [COLUMN_FILE] = {.name = CSV_FILE}};
    take_list *list = self->list;
    if (!take_list_read(list, columns, COLUMN_COUNT))
        return false;
    if (!cutter_open(&self->cutter, list, SEARCHED_S) || !reference_load(&self->cutter, 2))
        return false;
    if (!read_takes(self) || !check_pairs(self))
        return false;

    int rate_hz = self->cutter.rate_hz;
    size_t taps = MIN((size_t)(KEPT_S * rate_hz), LIMIT_HRTF_TAPS);
    if (!hrtf_set_init(&self->set, rate_hz, self->counts[LEFT], taps, &list->job.log))
        return false;
    for (size_t seating = 0; seating < self->set.count; seating++)
        add_seating(self, seating);

    describe(self);
    return sofa_write_headphones(&list->output, &self->set, TAKE_LIST_HISTORY, &list->job.log);
}

bool sweeps_make_headphones(take_list *list) {
    headphone_maker self = {.list = list};
    bool is_made = make_headphones(&self);
    arena_free(&self.set.pool);
    return is_made;
}
