#include "tools/listen/labels.h"

#include <stdlib.h>
#include <string.h>

#include "formats/tables/csv_cells.h"

static const char DIGITS[] = "0123456789";
static const char NO_BREAK_SPACE[] = "\xC2\xA0";

/* The length of the character at `at` if it stands between words, or else 0. */
static size_t gap_bytes(const char *at) {
    if (strncmp(at, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE)) == 0)
        return strlen(NO_BREAK_SPACE);
    return strchr(" _\t\r\n", *at) ? 1 : 0;
}

/* In lower case, with one space between words. */
static void fold_words(const char *name, char key[CSV_CELL_BYTES]) {
    size_t length = 0;
    bool follows_gap = false;
    while (*name && length < CSV_CELL_BYTES - 2) {
        size_t gap = gap_bytes(name);
        if (gap > 0) {
            follows_gap = length > 0;
            name += gap;
            continue;
        }

        if (follows_gap) {
            key[length] = ' ';
            length++;
        }
        follows_gap = false;

        bool is_capital = *name >= 'A' && *name <= 'Z';
        key[length] = (char)(is_capital ? *name - 'A' + 'a' : *name);
        length++;
        name++;
    }
    key[length] = '\0';
}

/* Where a run of digits starts once its leading zeros are gone. Zero itself stays. */
static const char *past_zeros(const char *digits) {
    while (digits[0] == '0' && digits[1] >= '0' && digits[1] <= '9')
        digits++;
    return digits;
}

static void make_key(const char *name, char key[CSV_CELL_BYTES]) {
    fold_words(name, key);

    char *after_digits = key + strspn(key, DIGITS);
    if (*after_digits == '\0') {
        const char *number = past_zeros(key);
        memmove(key, number, strlen(number) + 1);
    } else if (*after_digits == ',' && after_digits[1 + strspn(after_digits + 1, DIGITS)] == '\0') {
        *after_digits = '.';
    }
}

size_t labels_add(label_list *self, const char *name, origin at, arena *pool) {
    char key[CSV_CELL_BYTES];
    make_key(name, key);
    const json_t *known = json_object_get(self->indices, key);
    if (known)
        return (size_t)json_integer_value(known);

    size_t index = self->count;
    if (!self->indices)
        self->indices = json_object();
    if (json_object_set_new_nocheck(self->indices, key, json_integer((json_int_t)index)) != 0)
        return NO_LABEL;

    label added = {.name = arena_copy_text(pool, name),
                   .key = arena_copy_text(pool, key),
                   .first = at,
                   .arrival = index};
    label *rows = arena_grow(pool, self->rows, index, sizeof *rows);
    if (!rows || !added.name || !added.key)
        return NO_LABEL;

    self->rows = rows;
    self->rows[index] = added;
    self->count++;
    return index;
}

/* Like strcmp(), but runs of digits are compared as numbers. */
static int compare_naturally(const char *a, const char *b) {
    while (*a && *b) {
        bool are_numbers = strchr(DIGITS, *a) && strchr(DIGITS, *b);
        size_t length = 1;
        if (are_numbers) {
            a = past_zeros(a);
            b = past_zeros(b);
            length = strspn(a, DIGITS);
            if (length != strspn(b, DIGITS))
                return length < strspn(b, DIGITS) ? -1 : 1;
        }

        int order = memcmp(a, b, length);
        if (order != 0)
            return order;
        a += length;
        b += length;
    }
    return strcmp(a, b);
}

static int by_key(const void *first, const void *second) {
    const char *a = ((const label *)first)->key;
    const char *b = ((const label *)second)->key;
    int order = compare_naturally(a, b);
    return order != 0 ? order : strcmp(a, b);
}

const size_t *labels_sort(label_list *self, arena *pool) {
    labels_free(self);
    size_t *new_indices = ARENA_NEW(pool, size_t, self->count);
    if (!new_indices)
        return NULL;

    size_t kept = 0;
    for (size_t i = 0; i < self->count; i++) {
        new_indices[i] = NO_LABEL;
        if (!self->rows[i].is_used)
            continue;
        self->rows[kept] = self->rows[i];
        kept++;
    }
    self->count = kept;

    if (self->count > 1)
        qsort(self->rows, self->count, sizeof *self->rows, by_key);
    for (size_t i = 0; i < self->count; i++)
        new_indices[self->rows[i].arrival] = i;
    return new_indices;
}

size_t labels_find(const label_list *self, const char *name) {
    char key[CSV_CELL_BYTES];
    make_key(name, key);
    for (size_t i = 0; i < self->count; i++)
        if (strcmp(self->rows[i].key, key) == 0)
            return i;
    return NO_LABEL;
}

bool labels_are_same(const char *first, const char *second) {
    char first_key[CSV_CELL_BYTES];
    char second_key[CSV_CELL_BYTES];
    make_key(first, first_key);
    make_key(second, second_key);
    return strcmp(first_key, second_key) == 0;
}

void labels_free(label_list *self) {
    json_decref(self->indices);
    self->indices = NULL;
}
