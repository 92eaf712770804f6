/* The cells of one row in a table of answers. The header has a design's columns. */
#ifndef PINNA_TOOLS_LISTEN_ROW_H
#define PINNA_TOOLS_LISTEN_ROW_H

#include "tools/listen/design.h"

/* The row's cell in one of the design's columns; "" if the table or the row has none. */
const char *row_cell(const csv_header *header, const csv_row *row, size_t column);

/* The same for a further column, by its heading. */
const char *row_further_cell(const csv_header *header, const csv_row *row, const char *heading);

/* The same for a label, as its author meant it. */
const char *row_name(const csv_header *header, const csv_row *row, label_kind kind);

/* A cell's plain number, or NaN. */
double row_number(const char *cell);

/* Whether it has the headings of the required columns, in whatever order. */
bool row_has_headings(const csv_header *header, const csv_row *row);

/* Whether it has a word such as "Mean" in place of a listener. */
bool row_is_summary(const csv_header *header, const csv_row *row);

#endif
