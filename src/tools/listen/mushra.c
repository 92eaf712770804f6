/* The listener is the unit of every interval and test. One person's scores for several items are
 * not independent, so they are averaged first. */
#include "tools/listen/mushra.h"

#include <stdlib.h>

#define CONFIDENCE 0.95

/* The post-screening of BS.1534-3, 4.1.2. */
enum { LEAST_REFERENCE_SCORE = 90, MOST_MISSED_PERCENT = 15 };

typedef struct analyser {
    answer_set *answers;
    rating_grid grid;
    double *sample; /* room for a value from each listener */
} analyser;

/* Puts the counts of those who have stopped early, or of the others, into the sample. Returns their
 * number. */
static size_t gather_counts(analyser *self, bool has_stopped) {
    size_t found = 0;
    for (size_t i = 0; i < self->grid.listeners; i++) {
        if (self->answers->has_stopped[i] != has_stopped)
            continue;
        self->sample[found] = (double)self->grid.counts[i];
        found++;
    }
    return found;
}

/* Those who are known to have stopped early set it only if all have. */
static size_t usual_count(analyser *self) {
    size_t found = gather_counts(self, false);
    if (found == 0)
        found = gather_counts(self, true);

    sample_sort(self->sample, found);
    return (size_t)self->sample[found / 2];
}

/* Whether the listener is left out for this, which is then noted. */
static bool fails_to_finish(analyser *self, size_t listener, size_t usual) {
    size_t count = self->grid.counts[listener];
    if (!answers_are_unfinished(count, usual))
        return false;

    answers_exclude(self->answers, listener, "gave %zu score%s, where %zu are usual", count,
                    plural(count), usual);
    return true;
}

static bool fails_screening(analyser *self, size_t listener, size_t reference) {
    if (reference == NO_LABEL)
        return false;

    size_t rated = 0;
    size_t missed = 0;
    for (size_t item = 0; item < self->grid.items; item++) {
        double score = *ratings_at(&self->grid, listener, item, reference);
        if (!isnan(score))
            rated++;
        missed += score < LEAST_REFERENCE_SCORE;
    }
    if (100 * missed <= MOST_MISSED_PERCENT * rated)
        return false;

    answers_exclude(self->answers, listener,
                    "scored the hidden reference under %d on %zu of %zu item%s",
                    LEAST_REFERENCE_SCORE, missed, rated, plural(rated));
    return true;
}

/* Empties the grid of those who are left out, and returns the number of the others. */
static size_t screen_listeners(analyser *self, size_t reference) {
    size_t usual = usual_count(self);
    size_t kept = 0;
    for (size_t listener = 0; listener < self->grid.listeners; listener++) {
        if (!fails_to_finish(self, listener, usual) &&
            !fails_screening(self, listener, reference)) {
            kept++;
            continue;
        }

        double *scores = ratings_at(&self->grid, listener, 0, 0);
        for (size_t i = 0; i < self->grid.items * self->grid.conditions; i++)
            scores[i] = NAN;
    }
    return kept;
}

/* A listener's mean score for a condition, less that for `subtracted` unless it is NO_LABEL. Only
 * the items that have both count, so that a gap cannot pass for a difference. */
static double listener_mean(const rating_grid *grid, size_t listener, size_t condition,
                            size_t subtracted) {
    double sum = 0;
    size_t count = 0;
    for (size_t item = 0; item < grid->items; item++) {
        double score = *ratings_at(grid, listener, item, condition);
        if (subtracted != NO_LABEL)
            score -= *ratings_at(grid, listener, item, subtracted);
        if (isnan(score))
            continue;
        sum += score;
        count++;
    }
    return count > 0 ? sum / (double)count : NAN;
}

/* Fills the sample with that mean of each listener who has one, and returns their number. */
static size_t gather_means(analyser *self, size_t condition, size_t subtracted) {
    size_t count = 0;
    for (size_t listener = 0; listener < self->grid.listeners; listener++) {
        self->sample[count] = listener_mean(&self->grid, listener, condition, subtracted);
        if (!isnan(self->sample[count]))
            count++;
    }
    return count;
}

static mushra_mean mean_of_sample(const analyser *self, size_t count) {
    return (mushra_mean){.score = sample_mean_interval(self->sample, count, CONFIDENCE),
                         .listeners = count};
}

/* `by_item` has its room already. */
static void describe_condition(analyser *self, size_t index, mushra_condition *out) {
    out->name = answers_name(self->answers, LABEL_CONDITION, index);
    out->index = index;
    out->overall = mean_of_sample(self, gather_means(self, index, NO_LABEL));

    size_t rated_items = 0;
    for (size_t item = 0; item < self->grid.items; item++) {
        size_t count = ratings_gather(&self->grid, item, index, self->sample);
        out->by_item[item] = mean_of_sample(self, count);
        rated_items += count > 0;
    }

    if (rated_items > 0 && rated_items < self->grid.items)
        problems_add(&self->answers->problems, PROBLEM_MISSING,
                     self->answers->labels[LABEL_CONDITION].rows[index].first,
                     "condition \"%s\" has scores for %zu of the %zu items, and its mean is over "
                     "those alone",
                     out->name, rated_items, self->grid.items);
}

/* One without a mean comes last. */
static int by_falling_mean(const void *first, const void *second) {
    const mushra_condition *a = first;
    const mushra_condition *b = second;
    double a_mean = fmax(a->overall.score.value, -1);
    double b_mean = fmax(b->overall.score.value, -1);
    if (a_mean != b_mean)
        return a_mean > b_mean ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

static mushra_pair test_pair(analyser *self, const mushra_condition *first,
                             const mushra_condition *second) {
    size_t count = gather_means(self, first->index, second->index);
    return (mushra_pair){.first = first,
                         .second = second,
                         .difference = mean_of_sample(self, count),
                         .test = t_test_of_mean(self->sample, count, 0)};
}

static bool test_pairs(analyser *self, mushra_result *out) {
    arena *pool = self->answers->pool;
    size_t most_pairs = out->condition_count * out->condition_count / 2;
    out->pairs = ARENA_NEW(pool, mushra_pair, most_pairs);
    double *p = ARENA_NEW(pool, double, most_pairs);
    double *holm_p = ARENA_NEW(pool, double, most_pairs);
    if (pool->failed)
        return FAIL_MEMORY(self->answers->log);

    for (size_t first = 0; first < out->condition_count; first++) {
        for (size_t second = first + 1; second < out->condition_count; second++) {
            mushra_pair pair = test_pair(self, &out->conditions[first], &out->conditions[second]);
            out->pairs[out->pair_count] = pair;
            p[out->pair_count] = pair.test.p;
            out->pair_count++;
        }
    }

    holm_correct(p, out->pair_count, holm_p);
    for (size_t i = 0; i < out->pair_count; i++)
        out->pairs[i].holm_p = holm_p[i];
    return true;
}

bool mushra_analyse(answer_set *answers, mushra_result *out) {
    analyser self = {.answers = answers};
    if (!ratings_arrange(answers, &self.grid))
        return false;

    *out = (mushra_result){.items = self.grid.items,
                           .reference = labels_find(&answers->labels[LABEL_CONDITION], "reference"),
                           .condition_count = self.grid.conditions};
    self.sample = ARENA_NEW(answers->pool, double, self.grid.listeners);
    out->conditions = ARENA_NEW(answers->pool, mushra_condition, out->condition_count);
    mushra_mean *by_item = ARENA_NEW(answers->pool, mushra_mean, out->condition_count * out->items);
    if (answers->pool->failed)
        return FAIL_MEMORY(answers->log);

    if (out->reference == NO_LABEL)
        diag_warn(answers->log, "no condition is named \"reference\", so no listener is screened; "
                                "give the hidden reference that name");
    out->listeners = screen_listeners(&self, out->reference);

    for (size_t i = 0; i < out->condition_count; i++) {
        out->conditions[i].by_item = by_item + i * out->items;
        describe_condition(&self, i, &out->conditions[i]);
    }
    qsort(out->conditions, out->condition_count, sizeof *out->conditions, by_falling_mean);
    return test_pairs(&self, out);
}
