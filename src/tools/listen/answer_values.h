/* The numbers in one row of answers, and whether each can be true. */
#ifndef PINNA_TOOLS_LISTEN_ANSWER_VALUES_H
#define PINNA_TOOLS_LISTEN_ANSWER_VALUES_H

#include "tools/listen/design.h"
#include "tools/listen/problems.h"

enum { COMPLAINT_BYTES = CSV_CELL_BYTES + 128 };

typedef struct answer_values {
    double numbers[MOST_VALUES];
    bool is_valid;

    /* About the first value that is not. */
    problem_kind fault;
    char complaint[COMPLAINT_BYTES];
} answer_values;

answer_values answer_values_read(const design *test, const csv_header *header, const csv_row *row);

#endif
