/* No table says what its test was meant to hold, so that is read from the answers: a rating is due
 * from everyone if anyone gave it. An item or a condition that fewer than half of the listeners
 * have is due from nobody, and is told by itself, since it is often a slip of the keys. */
#include "tools/listen/ratings.h"

#include "base/numeric.h"

/* A message names this many of a listener's gaps, and counts the rest. */
enum { GAPS_NAMED = 3 };

typedef struct arranger {
    answer_set *answers;
    rating_grid *grid;
    bool *is_rated; /* [items][conditions]: some listener has a row there, valid or not */
    bool *has_row;  /* [items][conditions], for one listener at a time */
    bool *is_rare[LABEL_KINDS]; /* for each item, and for each condition */
} arranger;

static size_t cell_of(const rating_grid *grid, const answer *row) {
    return row->labels[LABEL_ITEM] * grid->conditions + row->labels[LABEL_CONDITION];
}

/* A test may repeat a rating on purpose, and then numbers its trials. */
static bool is_planned_repeat(const answer *first, const answer *later) {
    return first->table == later->table && fabs(first->trial - later->trial) > 0;
}

static void tell_doubled(answer_set *answers, const answer *first, const answer *later) {
    double first_value = first->values[VALUE_RATING];
    double later_value = later->values[VALUE_RATING];
    char outcome[96] = "it counts once";
    if (first_value != later_value)
        text_format(outcome, sizeof outcome, "%g and %g count once, as their mean", first_value,
                    later_value);

    problems_add(&answers->problems, PROBLEM_DOUBLED, later->at,
                 "listener %s has rated \"%s\" for \"%s\" before, in %s, line %zu; %s",
                 answers_name(answers, LABEL_LISTENER, later->labels[LABEL_LISTENER]),
                 answers_name(answers, LABEL_CONDITION, later->labels[LABEL_CONDITION]),
                 answers_name(answers, LABEL_ITEM, later->labels[LABEL_ITEM]), first->at.file,
                 first->at.line, outcome);
}

/* The mean of the valid ones among rows that have the same labels. NaN if there is none. */
static double merge_rows(answer_set *answers, const answer *rows, size_t count) {
    const answer *first = NULL;
    double sum = 0;
    size_t valid = 0;
    for (const answer *row = rows; row < rows + count; row++) {
        if (!row->is_valid)
            continue;

        if (!first)
            first = row;
        else if (!is_planned_repeat(first, row))
            tell_doubled(answers, first, row);
        sum += row->values[VALUE_RATING];
        valid++;
    }
    return valid > 0 ? sum / (double)valid : NAN;
}

static void fill_grid(arranger *self) {
    answer_set *answers = self->answers;
    rating_grid *grid = self->grid;
    for (size_t i = 0; i < grid->listeners * grid->items * grid->conditions; i++)
        grid->values[i] = NAN;

    size_t first = 0;
    while (first < answers->count) {
        const answer *row = &answers->rows[first];
        size_t count = answers_run_length(answers, first, LABEL_CONDITION);
        size_t listener = row->labels[LABEL_LISTENER];
        double value = merge_rows(answers, row, count);

        *ratings_at(grid, listener, row->labels[LABEL_ITEM], row->labels[LABEL_CONDITION]) = value;
        if (!isnan(value))
            grid->counts[listener]++;
        self->is_rated[cell_of(grid, row)] = true;
        first += count;
    }
}

/* Whether the listener at hand lacks a rating that is due. */
static bool is_gap(const arranger *self, size_t item, size_t condition) {
    size_t cell = item * self->grid->conditions + condition;
    bool is_rare = self->is_rare[LABEL_ITEM][item] || self->is_rare[LABEL_CONDITION][condition];
    return self->is_rated[cell] && !is_rare && !self->has_row[cell];
}

/* A listener's gaps, in words. */
typedef struct gap_list {
    size_t ratings;
    size_t phrases;
    text words;
} gap_list;

/* `condition` is NULL for a whole item. */
static void add_phrase(gap_list *gaps, const char *item, const char *condition) {
    gaps->phrases++;
    if (gaps->phrases == GAPS_NAMED + 1)
        text_add(&gaps->words, ", and more");
    if (gaps->phrases > GAPS_NAMED)
        return;

    const char *comma = gaps->phrases > 1 ? ", " : "";
    if (condition)
        text_add(&gaps->words, "%s\"%s\" for \"%s\"", comma, condition, item);
    else
        text_add(&gaps->words, "%sall for \"%s\"", comma, item);
}

static void list_gaps_of_item(const arranger *self, size_t item, gap_list *gaps) {
    size_t conditions = self->grid->conditions;
    size_t given = 0;
    size_t absent = 0;
    for (size_t condition = 0; condition < conditions; condition++) {
        given += self->has_row[item * conditions + condition];
        absent += is_gap(self, item, condition);
    }
    gaps->ratings += absent;

    const char *item_name = answers_name(self->answers, LABEL_ITEM, item);
    if (given == 0 && absent > 1) {
        add_phrase(gaps, item_name, NULL);
        return;
    }
    for (size_t condition = 0; condition < conditions; condition++)
        if (is_gap(self, item, condition))
            add_phrase(gaps, item_name, answers_name(self->answers, LABEL_CONDITION, condition));
}

/* `rows` are all those of one listener. */
static void tell_gaps(arranger *self, const answer *rows, size_t count) {
    const rating_grid *grid = self->grid;
    memset(self->has_row, 0, grid->items * grid->conditions * sizeof *self->has_row);
    for (size_t i = 0; i < count; i++)
        self->has_row[cell_of(grid, &rows[i])] = true;

    gap_list gaps = {0};
    for (size_t item = 0; item < grid->items; item++)
        list_gaps_of_item(self, item, &gaps);

    if (gaps.ratings > 0)
        problems_add(&self->answers->problems, PROBLEM_MISSING, answers_last_origin(rows, count),
                     "listener %s ends here, and lacks %zu rating%s: %s",
                     answers_name(self->answers, LABEL_LISTENER, rows->labels[LABEL_LISTENER]),
                     gaps.ratings, plural(gaps.ratings), gaps.words.failed ? "" : gaps.words.data);
    text_free(&gaps.words);
}

static bool tell_rare_names(arranger *self, label_kind kind) {
    answer_set *answers = self->answers;
    size_t count = answers_label_count(answers, kind);
    size_t *listeners = ARENA_NEW(answers->pool, size_t, count);
    size_t *next_listener = ARENA_NEW(answers->pool, size_t, count);
    self->is_rare[kind] = ARENA_NEW(answers->pool, bool, count);
    if (answers->pool->failed)
        return FAIL_MEMORY(answers->log);

    /* The rows come listener by listener, so each is counted once for a name. */
    for (size_t i = 0; i < answers->count; i++) {
        const size_t *labels = answers->rows[i].labels;
        listeners[labels[kind]] += labels[LABEL_LISTENER] >= next_listener[labels[kind]];
        next_listener[labels[kind]] = labels[LABEL_LISTENER] + 1;
    }

    for (size_t i = 0; i < count; i++) {
        const label *name = &answers->labels[kind].rows[i];
        self->is_rare[kind][i] = 2 * listeners[i] < self->grid->listeners;
        if (self->is_rare[kind][i])
            problems_add(&answers->problems, PROBLEM_DOUBTFUL, name->first,
                         "%s \"%s\" has ratings from only %zu of the %zu listeners",
                         answers->design->label_words[kind], name->name, listeners[i],
                         self->grid->listeners);
    }
    return true;
}

bool ratings_arrange(answer_set *answers, rating_grid *out) {
    *out = (rating_grid){.listeners = answers_label_count(answers, LABEL_LISTENER),
                         .items = answers_label_count(answers, LABEL_ITEM),
                         .conditions = answers_label_count(answers, LABEL_CONDITION)};
    size_t cells = out->items * out->conditions;
    if (cells > MOST_RATING_CELLS / out->listeners)
        return FAIL_INPUT(answers->log,
                          "%zu listeners, with %zu possible ratings each, are more than the limit "
                          "of %d ratings",
                          out->listeners, cells, MOST_RATING_CELLS);

    arranger self = {.answers = answers, .grid = out};
    out->values = ARENA_NEW(answers->pool, double, out->listeners *cells);
    out->counts = ARENA_NEW(answers->pool, size_t, out->listeners);
    self.is_rated = ARENA_NEW(answers->pool, bool, cells);
    self.has_row = ARENA_NEW(answers->pool, bool, cells);
    if (answers->pool->failed)
        return FAIL_MEMORY(answers->log);

    fill_grid(&self);
    if (!tell_rare_names(&self, LABEL_CONDITION) || !tell_rare_names(&self, LABEL_ITEM))
        return false;

    size_t first = 0;
    while (first < answers->count) {
        size_t count = answers_run_length(answers, first, LABEL_LISTENER);
        tell_gaps(&self, &answers->rows[first], count);
        first += count;
    }
    return true;
}

size_t ratings_gather(const rating_grid *self, size_t item, size_t condition, double *out) {
    size_t count = 0;
    for (size_t listener = 0; listener < self->listeners; listener++) {
        double value = *ratings_at(self, listener, item, condition);
        if (isnan(value))
            continue;
        out[count] = value;
        count++;
    }
    return count;
}
