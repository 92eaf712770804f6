/* The designs of listening tests, and the columns by which a table of answers is known. */
#ifndef PINNA_TOOLS_LISTEN_DESIGN_H
#define PINNA_TOOLS_LISTEN_DESIGN_H

#include "formats/tables/csv_rows.h"

enum { MOST_LISTENERS = 10000, MOST_ITEMS = 2000, MOST_QUALITIES = 64, MOST_CONDITIONS = 128 };

typedef enum design_kind {
    DESIGN_MUSHRA,
    DESIGN_PLAUSIBILITY,
    DESIGN_SAQI,
    DESIGN_LOCALISATION
} design_kind;

/* The names that say what an answer is to. SAQI's qualities take the place of items, and the groups
 * of a plausibility test that of conditions. Where a design lacks one, every answer has "". */
typedef enum label_kind { LABEL_LISTENER, LABEL_ITEM, LABEL_CONDITION, LABEL_KINDS } label_kind;

/* The numbers of an answer, in each design. */
enum { VALUE_RATING = 0, VALUE_IS_IN_DEGREES = 1 };
enum { VALUE_IS_REAL = 0, VALUE_SEEMS_REAL = 1 };
enum { VALUE_AZIMUTH, VALUE_ELEVATION, VALUE_HEARD_AZIMUTH, VALUE_HEARD_ELEVATION, MOST_VALUES };

/* Every design lists its columns in this order, after those of the labels. */
enum {
    COLUMN_TRIAL = LABEL_KINDS,
    COLUMN_FIRST_VALUE,
    MOST_COLUMNS = COLUMN_FIRST_VALUE + MOST_VALUES
};

typedef struct design {
    design_kind kind;
    bool is_webmushra;
    const char *name;  /* in the JSON */
    const char *title; /* in a sentence */

    const char *label_words[LABEL_KINDS]; /* what a message calls each */
    size_t most_labels[LABEL_KINDS];

    size_t value_count;
    csv_column columns[MOST_COLUMNS];
} design;

/* Finds the table's header, and returns the design that has those columns. NULL on failure. */
const design *design_of_table(const char *utf8, csv_header *header, diag *log);

/* Whether the table lacks at most one column of some design. `header` is for its own use. */
bool design_is_near(const char *utf8, csv_header *header);

#endif
