#include "report/table.h"

#include <string.h>

#include "base/numeric.h"
#include "base/unicode.h"

enum { COLUMN_GAP = 2 };

/* On a page, the cells of a wider column may be wrapped. */
enum { WIDEST_UNWRAPPED_COLUMNS = 24 };

typedef enum cell_kind { CELL_WORD = 'w', CELL_NUMBER = 'n' } cell_kind;

typedef struct table_cell {
    cell_kind kind;
    const char *content;
    size_t column;
    bool is_heading;
    bool ends_row;
} table_cell;

/* Walks through the cells, row by row. */
typedef struct cell_reader {
    const table *source;
    size_t index;
    size_t offset_bytes;
} cell_reader;

typedef struct column_style {
    size_t width;
    bool is_numeric; /* it is then set to the right */
} column_style;

static void begin_cell(table *self, cell_kind kind) {
    text_add(&self->content, "%c", (char)kind);
}

static void end_cell(table *self) {
    text_add_bytes(&self->content, "", 1);
    self->cells++;
}

table table_begin(const char *headings) {
    table self = {0};
    while (*headings != '\0') {
        size_t length = strcspn(headings, "|");
        begin_cell(&self, CELL_WORD);
        text_add_bytes(&self.content, headings, length);
        end_cell(&self);
        self.columns++;

        headings += length;
        if (*headings == '|')
            headings++;
    }
    return self;
}

void table_word(table *self, const char *foreign) {
    begin_cell(self, CELL_WORD);
    text_add_printable(&self->content, foreign, 0);
    end_cell(self);
}

void table_number(table *self, double value, int decimals) {
    begin_cell(self, CELL_NUMBER);
    if (isfinite(value))
        text_add(&self->content, "%.*f", decimals, round_to(value, decimals));
    end_cell(self);
}

/* If memory ran out while the table was filled, `out` takes on the failure and no cell is read. */
static cell_reader begin_reading(const table *self, text *out) {
    if (self->content.failed)
        out->failed = true;
    return (cell_reader){.source = self};
}

/* False after the last cell. */
static bool read_cell(cell_reader *reader, table_cell *cell) {
    const table *source = reader->source;
    if (source->content.failed || source->columns == 0 || reader->index == source->cells)
        return false;

    const char *stored = source->content.data + reader->offset_bytes;
    size_t column = reader->index % source->columns;
    *cell = (table_cell){.kind = (cell_kind)stored[0],
                         .content = stored + 1,
                         .column = column,
                         .is_heading = reader->index < source->columns,
                         .ends_row = column + 1 == source->columns};
    reader->offset_bytes += strlen(stored) + 1;
    reader->index++;
    return true;
}

static void find_styles(const table *self, column_style styles[TABLE_MOST_COLUMNS]) {
    memset(styles, 0, TABLE_MOST_COLUMNS * sizeof *styles);
    cell_reader reader = {.source = self};
    table_cell cell;
    while (read_cell(&reader, &cell)) {
        column_style *style = &styles[cell.column];
        size_t width = unicode_columns(cell.content);
        style->width = MAX(style->width, width);
        if (cell.kind == CELL_NUMBER)
            style->is_numeric = true;
    }
}

void table_to_terminal(const table *self, text *out) {
    column_style styles[TABLE_MOST_COLUMNS];
    find_styles(self, styles);

    /* Spaces are held back until something follows them, so that no line ends in spaces. */
    size_t pending_spaces = 0;
    cell_reader reader = begin_reading(self, out);
    table_cell cell;
    while (read_cell(&reader, &cell)) {
        column_style style = styles[cell.column];
        size_t padding = style.width - unicode_columns(cell.content);
        if (style.is_numeric)
            pending_spaces += padding;
        if (cell.content[0] != '\0') {
            text_add(out, "%*s%s", (int)pending_spaces, "", cell.content);
            pending_spaces = 0;
        }
        if (!style.is_numeric)
            pending_spaces += padding;
        pending_spaces += COLUMN_GAP;

        if (cell.ends_row) {
            text_add(out, "\n");
            pending_spaces = 0;
        }
    }
}

static const char *class_of(column_style style) {
    if (style.is_numeric)
        return " class=\"n\"";
    return style.width > WIDEST_UNWRAPPED_COLUMNS ? " class=\"long\"" : "";
}

void table_to_html(const table *self, text *out) {
    column_style styles[TABLE_MOST_COLUMNS];
    find_styles(self, styles);

    text_add(out, "<div class=\"table\" tabindex=\"0\"><table><thead>\n");
    cell_reader reader = begin_reading(self, out);
    table_cell cell;
    while (read_cell(&reader, &cell)) {
        if (cell.column == 0)
            text_add(out, "<tr>");

        const char *tag = cell.is_heading ? "th" : "td";
        text_add(out, "<%s%s>", tag, class_of(styles[cell.column]));
        text_add_markup(out, cell.content);
        text_add(out, "</%s>", tag);

        if (cell.ends_row)
            text_add(out, "</tr>%s\n", cell.is_heading ? "</thead>" : "");
    }
    text_add(out, "</table></div>\n");
}

void table_add_csv_word(text *out, const char *word) {
    text_add(out, "\"");

    /* A spreadsheet would run a cell that starts like a formula, quoted or not. */
    if (word[0] != '\0' && strchr("=+-@", word[0]))
        text_add(out, "'");

    for (const char *at = word; *at != '\0'; at++) {
        if (*at == '"')
            text_add(out, "\"");
        text_add_bytes(out, at, 1);
    }
    text_add(out, "\"");
}

void table_to_csv(const table *self, text *out) {
    cell_reader reader = begin_reading(self, out);
    table_cell cell;
    while (read_cell(&reader, &cell)) {
        if (cell.kind == CELL_WORD && !cell.is_heading)
            table_add_csv_word(out, cell.content);
        else
            text_add(out, "%s", cell.content);
        text_add(out, "%c", cell.ends_row ? '\n' : ',');
    }
}

void table_free(table *self) {
    text_free(&self->content);
}
