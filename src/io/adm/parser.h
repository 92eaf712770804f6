/* XML events to ADM elements. parser.c follows the nesting; elements.c and blocks.c give meaning.
 */
#ifndef PINNA_IO_ADM_PARSER_H
#define PINNA_IO_ADM_PARSER_H

#include <expat.h>

#include "io/adm/document.h"

enum { ADM_VALUE_BYTES = 256 };

typedef struct adm_parser adm_parser;

/* Called at the end tag with the trimmed text. */
typedef void (*adm_value_handler)(adm_parser *self, const char *value);

struct adm_parser {
    XML_Parser expat;
    adm_document *document;
    diag *log;
    int64_t fed_bytes, parsed_bytes;
    /* Depths count from 1 at the root, and are 0 while not inside such a thing. */
    int depth, adm_depth, skipped_depth, block_depth, value_depth;
    bool done, seen_root;
    float default_divergence_deg;

    adm_element *element;
    adm_block *block;
    char block_id[ADM_ID_BYTES];
    float positions[2][3]; /* polar, then cartesian */
    bool has_position[2], says_cartesian;
    float divergence_ranges[2];

    /* The element whose text is being gathered, and what its attributes said. */
    adm_value_handler on_value;
    const char *value_name;
    char value[ADM_VALUE_BYTES];
    size_t value_length;
    float *number;
    bool in_db;
    adm_reference reference;
};

adm_parser *adm_parser_create(adm_document *document, diag *log);
void adm_parser_destroy(adm_parser *self);
bool adm_parser_feed(adm_parser *self, const char *utf8, size_t count, bool last);

static inline bool adm_parser_is_done(const adm_parser *self) {
    return self->done;
}

/* Fails, naming the line and the element. */
void adm_parser_fail(adm_parser *self, const char *format, ...) PRINTF_LIKE(2);

/* Gathers the open element's text for `handler`. `name` must outlive it. */
void adm_parser_expect(adm_parser *self, const char *name, adm_value_handler handler);

void adm_begin_element(adm_parser *self, const char *name, const char **attributes);
void adm_begin_property(adm_parser *self, const char *name, const char **attributes);
void adm_begin_block(adm_parser *self, const char **attributes);
void adm_begin_block_property(adm_parser *self, const char *name, const char **attributes);
void adm_end_block(adm_parser *self);

#endif
