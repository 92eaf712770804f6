/* YAML, one node at a time, so that a file of any length takes no more memory than one scalar.
 * Every scalar stays text: its key decides what it means.
 *
 * A reader walks a map with yaml_next_key() and a list with yaml_next_item(), and must read or skip
 * each value that it meets. After a failure both return false, so every loop ends. */
#ifndef PINNA_FORMATS_SCENE_DAMF_YAML_STREAM_H
#define PINNA_FORMATS_SCENE_DAMF_YAML_STREAM_H

#include <yaml.h>

#include "base/unicode.h"
#include "formats/file/input_file.h"

enum { YAML_KEY_BYTES = 48, YAML_PIECE_BYTES = 4096 };

typedef enum yaml_node_kind { NODE_SCALAR, NODE_LIST, NODE_MAP } yaml_node_kind;

typedef struct yaml_stream {
    /* The present node. */
    yaml_node_kind kind;
    const char *text;         /* of a scalar, until the next node; otherwise empty */
    size_t line;              /* from 1 */
    char key[YAML_KEY_BYTES]; /* the latest; empty if it is longer than any that is known */

    diag *log;
    bool has_failed;

    yaml_parser_t parser;
    yaml_event_t event;
    size_t depth;

    /* For a file, which is turned into UTF-8 piece by piece. */
    input_file *file;
    int64_t offset;
    int read_error;
    unicode_decoder decoder;
} yaml_stream;

/* Each goes to the document's top node, which must be a map. Close the stream even if that fails.
 * It must not be moved while it is open. */
bool yaml_open_file(yaml_stream *self, input_file *file, diag *log);
bool yaml_open_text(yaml_stream *self, const char *utf8, diag *log);
void yaml_close(yaml_stream *self);

/* Goes to the next value of the present map, or the next item of the present list. False at its
 * end. */
bool yaml_next_key(yaml_stream *self);
bool yaml_next_item(yaml_stream *self);

bool yaml_key_is(const yaml_stream *self, const char *key);

/* Passes over all that the present node holds. */
void yaml_skip(yaml_stream *self);

/* Whether the present node is of this kind. If not, it fails; but a key with no value at all is an
 * empty list or map, and then it only returns false. */
bool yaml_expect(yaml_stream *self, yaml_node_kind kind);

/* Fails, with the present line before the message. */
void yaml_fail(yaml_stream *self, const char *format, ...) PRINTF_LIKE(2);

#endif
