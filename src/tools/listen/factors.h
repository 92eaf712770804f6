/* The factors of a SAQI test, such as the room or the number of microphones. A further column is
 * one if each condition has one level in it, and not all have the same. */
#ifndef PINNA_TOOLS_LISTEN_FACTORS_H
#define PINNA_TOOLS_LISTEN_FACTORS_H

#include "tools/listen/design.h"
#include "tools/listen/labels.h"

enum { MOST_FURTHER_COLUMNS = 64, MOST_FACTORS = 8 };

typedef struct factor {
    const char *name;
    bool varies_within_condition;
    const char *levels[MOST_CONDITIONS]; /* by the condition's arrival; NULL for none */
} factor;

/* The further columns so far. A zeroed one is empty and ready. */
typedef struct factor_list {
    size_t count;
    factor columns[MOST_FURTHER_COLUMNS];
} factor_list;

/* Notes a row's further cells. `pool` tells if memory ran out. */
void factors_note(factor_list *self, const csv_header *header, const csv_row *row,
                  size_t condition_arrival, arena *pool);

/* Picks the columns that are factors, and returns their number. */
size_t factors_choose(const factor_list *self, const factor *chosen[MOST_FACTORS], diag *log);

/* "" if the condition has none. */
const char *factor_level(const factor *self, const label *condition);

#endif
