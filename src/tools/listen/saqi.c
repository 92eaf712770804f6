/* As Ackermann et al. (2020) analyse theirs. Ratings of a difference crowd at 0 and are far from
 * normal, so they are described by medians, whose intervals are found by resampling. */
#include "tools/listen/saqi.h"

#include "base/numeric.h"
#include "tools/statistics/bootstrap.h"

#define CONFIDENCE 0.95

/* All of five ratings lie on one side of the true median in more than 5% of tests, so no interval
 * within their range can have this confidence. */
enum { LEAST_LISTENERS = 6 };

typedef struct known_quality {
    const char *name;
    const char *other_spelling;
    const char *lower_end;
    const char *upper_end;
} known_quality;

static const known_quality KNOWN_QUALITIES[] = {
    {"tone colour", "tone color", "darker", "brighter"},
    {"vertical direction", "elevation", "lower", "higher"},
    {"distance", "distance", "closer", "further"},
    {"externalisation", "externalization", "more inside", "more outside"},
    {"localisability", "localizability", "harder", "easier"},
    {"naturalness", "naturalness", "lower", "higher"},
};

/* Returns its place in that list, or the list's length. */
static size_t place_among_known(const char *name) {
    for (size_t i = 0; i < COUNT_OF(KNOWN_QUALITIES); i++) {
        const known_quality *known = &KNOWN_QUALITIES[i];
        if (labels_are_same(name, known->name) || labels_are_same(name, known->other_spelling))
            return i;
    }
    return COUNT_OF(KNOWN_QUALITIES);
}

static bool is_in_degrees(const answer_set *answers, size_t quality) {
    for (size_t i = 0; i < answers->count; i++) {
        const answer *row = &answers->rows[i];
        if (row->labels[LABEL_ITEM] == quality && row->values[VALUE_IS_IN_DEGREES] == 1)
            return true;
    }
    return false;
}

static void list_qualities(const answer_set *answers, saqi_result *out) {
    size_t listed = 0;
    for (size_t place = 0; place <= COUNT_OF(KNOWN_QUALITIES); place++) {
        for (size_t index = 0; index < out->quality_count; index++) {
            const char *name = answers_name(answers, LABEL_ITEM, index);
            if (place_among_known(name) != place)
                continue;

            saqi_quality *quality = &out->qualities[listed];
            listed++;
            quality->name = name;
            quality->index = index;
            quality->is_in_degrees = is_in_degrees(answers, index);
            if (place < COUNT_OF(KNOWN_QUALITIES)) {
                quality->lower_end = KNOWN_QUALITIES[place].lower_end;
                quality->upper_end = KNOWN_QUALITIES[place].upper_end;
            }
        }
    }
}

typedef struct analyser {
    answer_set *answers;
    rating_grid grid;
    double *samples[2]; /* each has room for all the ratings of a quality */
    size_t thin_count;  /* of ratings with too few listeners */
} analyser;

/* False if memory runs out. */
static bool describe_rating(analyser *self, size_t quality, size_t condition, saqi_rating *out) {
    bootstrap_plan plan = {
        .statistic = sample_median, .confidence = CONFIDENCE, .seed = ANALYSIS_SEED};
    out->listeners = ratings_gather(&self->grid, quality, condition, self->samples[0]);
    if (!bootstrap_interval(self->samples[0], out->listeners, &plan, &out->median))
        return false;

    out->differs = out->median.low > 0 || out->median.high < 0;
    self->thin_count += out->listeners > 0 && out->listeners < LEAST_LISTENERS;
    return true;
}

static bool describe_quality(analyser *self, saqi_quality *quality, saqi_result *out) {
    answer_set *answers = self->answers;
    quality->ratings = ARENA_NEW(answers->pool, saqi_rating, out->condition_count);
    if (!quality->ratings)
        return FAIL_MEMORY(answers->log);

    size_t rated = 0;
    for (size_t condition = 0; condition < out->condition_count; condition++) {
        saqi_rating *rating = &quality->ratings[condition];
        if (!describe_rating(self, quality->index, condition, rating))
            return FAIL_MEMORY(answers->log);

        rated += rating->listeners > 0;
        quality->differing += rating->differs;
        out->differing_by_condition[condition] += rating->differs;
    }
    out->rated += rated;
    out->differing += quality->differing;

    if (rated < out->condition_count)
        problems_add(&answers->problems, PROBLEM_MISSING,
                     answers->labels[LABEL_ITEM].rows[quality->index].first,
                     "quality \"%s\" has ratings for only %zu of the %zu conditions", quality->name,
                     rated, out->condition_count);
    return true;
}

static saqi_correlation correlate(analyser *self, size_t first, size_t second) {
    size_t pairs = 0;
    for (size_t listener = 0; listener < self->grid.listeners; listener++) {
        for (size_t condition = 0; condition < self->grid.conditions; condition++) {
            double first_rating = *ratings_at(&self->grid, listener, first, condition);
            double second_rating = *ratings_at(&self->grid, listener, second, condition);
            if (isnan(first_rating) || isnan(second_rating))
                continue;

            self->samples[0][pairs] = first_rating;
            self->samples[1][pairs] = second_rating;
            pairs++;
        }
    }

    /* Any two points lie on a line. */
    double r = pairs > 2 ? sample_correlation(self->samples[0], self->samples[1], pairs) : NAN;
    return (saqi_correlation){.r = r, .pairs = pairs};
}

static void correlate_all(analyser *self, saqi_result *out) {
    size_t count = out->quality_count;
    for (size_t first = 0; first < count; first++) {
        for (size_t second = first; second < count; second++) {
            saqi_correlation found =
                correlate(self, out->qualities[first].index, out->qualities[second].index);
            out->correlations[first * count + second] = found;
            out->correlations[second * count + first] = found;
        }
    }
}

bool saqi_analyse(answer_set *answers, saqi_result *out) {
    analyser self = {.answers = answers};
    if (!ratings_arrange(answers, &self.grid))
        return false;

    *out = (saqi_result){.listeners = self.grid.listeners,
                         .quality_count = self.grid.items,
                         .condition_count = self.grid.conditions};

    arena *pool = answers->pool;
    for (size_t i = 0; i < COUNT_OF(self.samples); i++)
        self.samples[i] = ARENA_NEW(pool, double, self.grid.listeners *self.grid.conditions);
    out->qualities = ARENA_NEW(pool, saqi_quality, out->quality_count);
    out->correlations = ARENA_NEW(pool, saqi_correlation, out->quality_count * out->quality_count);
    if (pool->failed)
        return FAIL_MEMORY(answers->log);

    list_qualities(answers, out);
    for (size_t i = 0; i < out->quality_count; i++)
        if (!describe_quality(&self, &out->qualities[i], out))
            return false;
    correlate_all(&self, out);
    out->factor_count = factors_choose(&answers->factors, out->factors, answers->log);

    if (self.thin_count > 0)
        diag_warn(answers->log,
                  "a median needs %d listeners for a 95%% interval, and %zu of the %zu here %s "
                  "fewer; take their intervals as too narrow",
                  LEAST_LISTENERS, self.thin_count, out->rated,
                  self.thin_count == 1 ? "has" : "have");
    return true;
}
