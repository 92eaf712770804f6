#include "formats/scene/damf/yaml_stream.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"

void yaml_fail(yaml_stream *self, const char *format, ...) {
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(cause, sizeof cause, format, arguments);
    va_end(arguments);

    diag_fail(self->log, PINNA_ERROR_INPUT, "line %zu: %s", self->line, cause);
    self->has_failed = true;
}

/* libyaml's read handler. It takes a count of 0 for the end, so a piece that decodes to nothing,
 * such as the zeros that a crash leaves, must be followed by the next. */
static int read_piece(void *context, unsigned char *out, size_t size, size_t *count) {
    yaml_stream *self = context;
    uint8_t piece[YAML_PIECE_BYTES];
    size_t wanted = MIN(sizeof piece, size / UNICODE_GROWTH);

    *count = 0;
    while (*count == 0) {
        int64_t got = input_file_read(self->file, self->offset, piece, wanted);
        if (got < 0)
            self->read_error = (int)-got;
        if (got <= 0)
            return got == 0;

        bool is_last = (size_t)got < wanted;
        size_t used = 0;
        *count = unicode_decode(&self->decoder, piece, (size_t)got, is_last, (char *)out, &used);
        self->offset += is_last ? got : (int64_t)used;
    }
    return 1;
}

static void explain_parser(yaml_stream *self) {
    const yaml_parser_t *parser = &self->parser;
    self->has_failed = true;

    if (self->read_error) {
        diag_fail_system(self->log, PINNA_ERROR_INPUT, "read it", self->read_error);
    } else if (parser->error == YAML_MEMORY_ERROR) {
        (void)FAIL_MEMORY(self->log);
    } else if (parser->error == YAML_READER_ERROR) {
        diag_fail(self->log, PINNA_ERROR_INPUT, "it is not text: near byte %zu, %s",
                  parser->problem_offset, parser->problem);
    } else {
        self->line = parser->problem_mark.line + 1;
        yaml_fail(self, "it is not valid YAML: %s", parser->problem);
    }
}

static bool enter(yaml_stream *self, yaml_node_kind kind) {
    self->kind = kind;
    self->depth++;
    if (self->depth > LIMIT_DEPTH)
        yaml_fail(self, "it is nested deeper than the limit of %d", LIMIT_DEPTH);
    return !self->has_failed;
}

static bool parse_event(yaml_stream *self) {
    yaml_event_delete(&self->event);
    self->text = "";
    if (!yaml_parser_parse(&self->parser, &self->event)) {
        explain_parser(self);
        return false;
    }

    self->line = self->event.start_mark.line + 1;
    return true;
}

bool yaml_next_item(yaml_stream *self) {
    while (!self->has_failed && parse_event(self)) {
        switch (self->event.type) {
        case YAML_STREAM_START_EVENT:
        case YAML_DOCUMENT_START_EVENT: continue;

        case YAML_SCALAR_EVENT:
            self->kind = NODE_SCALAR;
            self->text = (const char *)self->event.data.scalar.value;
            return true;

        case YAML_SEQUENCE_START_EVENT: return enter(self, NODE_LIST);
        case YAML_MAPPING_START_EVENT: return enter(self, NODE_MAP);

        case YAML_SEQUENCE_END_EVENT:
        case YAML_MAPPING_END_EVENT: self->depth--; return false;

        /* An alias can multiply a small file without bound, and no writer of these files uses one.
         */
        case YAML_ALIAS_EVENT: yaml_fail(self, "YAML's aliases are not followed"); return false;
        default: return false;
        }
    }
    return false;
}

void yaml_skip(yaml_stream *self) {
    if (self->kind == NODE_SCALAR)
        return;

    size_t depth = self->depth;
    while (!self->has_failed && self->depth >= depth)
        yaml_next_item(self);
}

bool yaml_next_key(yaml_stream *self) {
    if (!yaml_next_item(self))
        return false;

    size_t key_bytes = strlen(self->text) + 1;
    self->key[0] = '\0';
    if (key_bytes <= sizeof self->key)
        memcpy(self->key, self->text, key_bytes);

    /* A key may itself be a list or a map, and is then none that is known. */
    yaml_skip(self);
    return yaml_next_item(self);
}

bool yaml_key_is(const yaml_stream *self, const char *key) {
    return text_same(self->key, key);
}

bool yaml_expect(yaml_stream *self, yaml_node_kind kind) {
    static const char *const words[] = {
        [NODE_SCALAR] = "a single value", [NODE_LIST] = "a list", [NODE_MAP] = "keys with values"};
    if (self->kind == kind)
        return true;

    bool is_null = strcmp(self->text, "") == 0 || strcmp(self->text, "~") == 0 ||
                   text_same(self->text, "null");
    if (self->kind != NODE_SCALAR || !is_null)
        yaml_fail(self, "found %s where %s should be, after the key \"%s\"", words[self->kind],
                  words[kind], self->key);
    return false;
}

static bool begin(yaml_stream *self, diag *log) {
    *self = (yaml_stream){.log = log, .text = "", .line = 1};
    if (!yaml_parser_initialize(&self->parser))
        return FAIL_MEMORY(log);

    yaml_parser_set_encoding(&self->parser, YAML_UTF8_ENCODING);
    return true;
}

static bool enter_document(yaml_stream *self) {
    if (!yaml_next_item(self) || self->kind != NODE_MAP)
        yaml_fail(self, "it does not start with a key, as the YAML of a .atmos set does");
    return !self->has_failed;
}

bool yaml_open_file(yaml_stream *self, input_file *file, diag *log) {
    if (!begin(self, log))
        return false;

    self->file = file;
    yaml_parser_set_input(&self->parser, read_piece, self);
    return enter_document(self);
}

bool yaml_open_text(yaml_stream *self, const char *utf8, diag *log) {
    if (!begin(self, log))
        return false;

    yaml_parser_set_input_string(&self->parser, (const unsigned char *)utf8, strlen(utf8));
    return enter_document(self);
}

void yaml_close(yaml_stream *self) {
    yaml_event_delete(&self->event);
    yaml_parser_delete(&self->parser);
}
