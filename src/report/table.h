/* A table that is filled cell by cell, and written for a terminal, a page or a spreadsheet. */
#ifndef PINNA_REPORT_TABLE_H
#define PINNA_REPORT_TABLE_H

#include "base/text.h"

enum { TABLE_MOST_COLUMNS = 16 };

typedef struct table {
    size_t columns;
    size_t cells; /* with the headings, which are the first row */
    text content; /* each cell is a letter for its kind, its text and a NUL */
} table;

/* The headings are separated by '|'. */
table table_begin(const char *headings);

/* Someone else's text is safe here. */
void table_word(table *self, const char *foreign);

/* The cell is empty if the value is not finite. */
void table_number(table *self, double value, int decimals);

void table_to_terminal(const table *self, text *out);
void table_to_html(const table *self, text *out);
void table_to_csv(const table *self, text *out);

/* One quoted cell of printable text, which no spreadsheet takes for a formula. */
void table_add_csv_word(text *out, const char *word);

void table_free(table *self);

#endif
