/* A check's CSV, which has a row for each master, so that those of an album can be joined. */
#ifndef PINNA_TOOLS_CHECK_SUMMARY_TABLE_H
#define PINNA_TOOLS_CHECK_SUMMARY_TABLE_H

#include <jansson.h>

#include "report/table.h"

table summary_table_begin(void);

/* `figures` is a check's JSON; or, for a file that could not be read, an object with its `input`
 * and the `error`. */
void summary_table_add(table *self, const json_t *figures);

#endif
