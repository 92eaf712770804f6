#include "tools/listen/design.h"

#include "base/numeric.h"

/* What people add to a heading, as in "Score (0-100)". */
static const csv_unit POINTS[] = {
    {"points", 1}, {"0-100", 1}, {"0 to 100", 1}, {"%", 1}, {NULL, 0}};
static const csv_unit YES_OR_NO[] = {
    {"0 or 1", 1}, {"0/1", 1}, {"1/0", 1}, {"yes/no", 1}, {NULL, 0}};
static const csv_unit RATINGS[] = {
    {"-1 to 1", 1}, {"-1..1", 1}, {"deg", 1}, {"degrees", 1}, {NULL, 0}};

#define LISTENER_COLUMN                                                                            \
    { .name = "listener|listener_id|subject|subject_id|participant|participant_id|assessor" }
#define TRIAL_COLUMN                                                                               \
    { .name = "trial|trial_number", .need = CSV_OR_BLANK }
#define NO_COLUMN                                                                                  \
    { .name = "", .need = CSV_OR_BLANK }

static const design DESIGNS[] = {
    {.kind = DESIGN_MUSHRA,
     .name = "mushra",
     .title = "MUSHRA",
     .label_words = {"listener", "item", "condition"},
     .most_labels = {MOST_LISTENERS, MOST_ITEMS, MOST_CONDITIONS},
     .value_count = 1,
     .columns = {LISTENER_COLUMN,
                 {.name = "item"},
                 {.name = "condition"},
                 TRIAL_COLUMN,
                 {.name = "score", .units = POINTS}}},

    {.kind = DESIGN_MUSHRA,
     .name = "mushra",
     .title = "MUSHRA",
     .is_webmushra = true,
     .label_words = {"listener", "item", "condition"},
     .most_labels = {MOST_LISTENERS, MOST_ITEMS, MOST_CONDITIONS},
     .value_count = 1,
     .columns = {{.name = "session_uuid", .need = CSV_OR_BLANK},
                 {.name = "trial_id"},
                 {.name = "rating_stimulus"},
                 NO_COLUMN,
                 {.name = "rating_score", .units = POINTS}}},

    {.kind = DESIGN_PLAUSIBILITY,
     .name = "plausibility",
     .title = "plausibility",
     .label_words = {"listener", "item", "group"},
     .most_labels = {MOST_LISTENERS, 1, MOST_CONDITIONS},
     .value_count = 2,
     .columns = {LISTENER_COLUMN,
                 NO_COLUMN,
                 {.name = "group", .need = CSV_OR_BLANK},
                 TRIAL_COLUMN,
                 {.name = "real", .units = YES_OR_NO},
                 {.name = "answer", .units = YES_OR_NO}}},

    {.kind = DESIGN_SAQI,
     .name = "saqi",
     .title = "SAQI",
     .label_words = {"listener", "quality", "condition"},
     .most_labels = {MOST_LISTENERS, MOST_QUALITIES, MOST_CONDITIONS},
     .value_count = 1,
     .columns = {LISTENER_COLUMN,
                 {.name = "quality"},
                 {.name = "condition"},
                 TRIAL_COLUMN,
                 {.name = "rating", .units = RATINGS}}},

    {.kind = DESIGN_LOCALISATION,
     .name = "localisation",
     .title = "localisation",
     .label_words = {"listener", "item", "condition"},
     .most_labels = {MOST_LISTENERS, 1, MOST_CONDITIONS},
     .value_count = 4,
     .columns = {LISTENER_COLUMN,
                 NO_COLUMN,
                 {.name = "condition"},
                 TRIAL_COLUMN,
                 {.name = CSV_AZIMUTH, .units = CSV_ANGLES},
                 {.name = CSV_ELEVATION, .units = CSV_ANGLES},
                 {.name = "heard_azimuth", .units = CSV_ANGLES},
                 {.name = "heard_elevation", .units = CSV_ANGLES}}},
};

static size_t column_count(const design *self) {
    return COLUMN_FIRST_VALUE + self->value_count;
}

static bool find_header(const design *self, const char *utf8, csv_header *header, diag *log) {
    header->columns = self->columns;
    header->count = column_count(self);
    return csv_find_header(header, utf8, false, log);
}

/* Whether any early row has a heading that starts with this column's name. */
static bool has_heading(const char *utf8, const csv_column *column, csv_header *header) {
    csv_column optional = {.name = column->name, .need = CSV_OR_BLANK};
    header->columns = &optional;
    header->count = 1;
    header->places[0] = CSV_ABSENT;

    diag quiet = {0};
    bool is_found = csv_find_header(header, utf8, false, &quiet);
    header->columns = NULL;

    /* Two columns of the name are a failure too, but leave the first one placed. */
    return is_found || header->places[0] != CSV_ABSENT;
}

/* How near a table comes to one design. */
typedef struct resemblance {
    const design *candidate;
    size_t found; /* of its required columns */
    size_t absent;
    const csv_column *first_absent;
} resemblance;

static resemblance resemblance_to(const design *candidate, const char *utf8, csv_header *header) {
    resemblance self = {.candidate = candidate};
    for (size_t i = 0; i < column_count(candidate); i++) {
        const csv_column *column = &candidate->columns[i];
        if (column->need != CSV_REQUIRED)
            continue;

        if (has_heading(utf8, column, header)) {
            self.found++;
            continue;
        }

        if (self.absent == 0)
            self.first_absent = column;
        self.absent++;
    }
    return self;
}

bool design_is_near(const char *utf8, csv_header *header) {
    for (size_t i = 0; i < COUNT_OF(DESIGNS); i++)
        if (resemblance_to(&DESIGNS[i], utf8, header).absent <= 1)
            return true;
    return false;
}

/* Says what the table lacks for the design that it comes nearest to. */
static void explain_refusal(const char *utf8, csv_header *header, diag *log) {
    resemblance best = {0};
    for (size_t i = 0; i < COUNT_OF(DESIGNS); i++) {
        resemblance next = resemblance_to(&DESIGNS[i], utf8, header);
        if (next.found > best.found || (next.found == best.found && next.absent < best.absent))
            best = next;
    }

    if (best.found < 2)
        diag_fail(log, PINNA_ERROR_INPUT,
                  "no line names the columns of a listening test, with one answer in each row: "
                  "listener, item, condition, score (MUSHRA); listener, real, answer "
                  "(plausibility); listener, quality, condition, rating (SAQI); or listener, "
                  "condition, azimuth, elevation, heard_azimuth, heard_elevation (localisation)");
    else if (best.first_absent)
        diag_fail(log, PINNA_ERROR_INPUT,
                  "it looks like the answers of a %s test, but no column is headed %.*s",
                  best.candidate->title, CSV_NAME_OF(best.first_absent));
    else
        find_header(best.candidate, utf8, header, log);
}

const design *design_of_table(const char *utf8, csv_header *header, diag *log) {
    const design *found = NULL;
    for (size_t i = 0; i < COUNT_OF(DESIGNS); i++) {
        const design *candidate = &DESIGNS[i];
        diag quiet = {0};
        if (!find_header(candidate, utf8, header, &quiet))
            continue;

        if (found && found->kind != candidate->kind) {
            diag_fail(log, PINNA_ERROR_INPUT,
                      "line %zu: it has the columns of both a %s test and a %s test; rename those "
                      "that do not apply",
                      header->row.line, found->title, candidate->title);
            return NULL;
        }
        if (!found)
            found = candidate;
    }

    if (!found) {
        explain_refusal(utf8, header, log);
        return NULL;
    }
    return find_header(found, utf8, header, log) ? found : NULL;
}
