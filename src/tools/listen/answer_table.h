/* Adding one table's rows to a set of answers. */
#ifndef PINNA_TOOLS_LISTEN_ANSWER_TABLE_H
#define PINNA_TOOLS_LISTEN_ANSWER_TABLE_H

#include "tools/listen/answers.h"
#include "tools/listen/webmushra.h"

/* What lasts from one table to the next. Set `answers`, and zero the rest. */
typedef struct answer_tables {
    answer_set *answers;
    const char *first_path;
    size_t count;
    webmushra_sessions sessions;
} answer_tables;

bool answer_table_read(answer_tables *tables, const char *path, const char *utf8);

void answer_tables_free(answer_tables *tables);

#endif
