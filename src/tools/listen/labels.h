/* The names in one column, such as the listeners' codes.
 *
 * Tables pass through spreadsheets and hands, so two spellings are one name if they differ only in
 * the case of ASCII letters, in spaces and underscores, in a whole number's leading zeros, or in a
 * number's decimal mark. */
#ifndef PINNA_TOOLS_LISTEN_LABELS_H
#define PINNA_TOOLS_LISTEN_LABELS_H

#include <jansson.h>
#include <stdint.h>

#include "tools/listen/problems.h"

#define NO_LABEL SIZE_MAX

typedef struct label {
    const char *name; /* as it was first spelt */
    const char *key;  /* what all its spellings come to */
    origin first;
    size_t arrival; /* its index before labels_sort() */
    bool is_used;   /* by a valid answer; the caller sets it */
    bool has_other_spelling;
} label;

/* A zeroed one is empty and ready. */
typedef struct label_list {
    size_t count;
    label *rows;
    json_t *indices; /* by key, until labels_sort() */
} label_list;

/* The name's index, which is a new one if need be. NO_LABEL if memory runs out. */
size_t labels_add(label_list *self, const char *name, origin at, arena *pool);

/* Drops the names that are not used, and puts the others in the order that people expect, with P2
 * before P10, so that no result depends on the order of the rows. Returns the new index for each
 * old one, which is NO_LABEL if it was dropped; or NULL if memory runs out. None may be added
 * afterwards. */
const size_t *labels_sort(label_list *self, arena *pool);

/* NO_LABEL if it is not there. */
size_t labels_find(const label_list *self, const char *name);

bool labels_are_same(const char *first, const char *second);

void labels_free(label_list *self);

#endif
