/* The table of takes, and the job that turns them into one file. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_TAKE_LIST_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_TAKE_LIST_H

#include "formats/output/output_rule.h"
#include "formats/tables/csv.h"
#include "report/page.h"
#include "tools/personal/sweeps/deconvolver.h"

#define TAKE_LIST_HISTORY "Made by pinna hrtf measure"

typedef struct take_list {
    page_job job;
    output_request output;
    deconvolver deconvolver;

    const char *table_path;
    csv_table table;          /* a row for each take */
    const char *const *paths; /* [takes] */
} take_list;

/* Reads the table, whose column of text names the files, and checks that the output is allowed. */
bool take_list_read(take_list *self, const csv_column *columns, size_t count);

/* Warns of a take in which the sound reaches the far ear first. */
void take_list_warn_of_swap(take_list *self, size_t take, bool is_on_left);

/* Sets one of the report's figures. */
void take_list_report_count(take_list *self, const char *key, size_t count);

#endif
