/* What the rows under a header hold. csv.h reads a table of numbers with these; a reader that has
 * several columns of text, or judges each row itself, calls them directly. */
#ifndef PINNA_FORMATS_TABLES_CSV_ROWS_H
#define PINNA_FORMATS_TABLES_CSV_ROWS_H

#include "formats/tables/csv_header.h"

typedef enum csv_row_kind {
    CSV_ROW_EMPTY,
    CSV_ROW_COMMENT,
    CSV_ROW_HEADER, /* tables that were joined end to end have it several times */
    CSV_ROW_VALUES
} csv_row_kind;

csv_row_kind csv_kind_of_row(const csv_header *header, const csv_row *row);

/* Whether that cell of each row belongs to a wanted column. */
bool csv_is_asked_for(const csv_header *header, size_t cell);

/* Whether a cell that should hold a number is empty, or has a word such as "NA". */
bool csv_is_blank(const char *cell);

/* A cell's number, before its unit is applied. */
typedef struct csv_quantity {
    double value;
    char decimal_mark;
    const csv_unit *unit; /* NULL unless the cell gives one */
} csv_quantity;

/* A number that one of the units may follow. */
bool csv_parse_quantity(const char *cell, const csv_unit *units, csv_quantity *out);

#endif
