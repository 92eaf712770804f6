#include "io/adm/parser.h"

#include <string.h>

#include "base/limits.h"
#include "base/numeric.h"
#include "io/adm/values.h"

void adm_parser_fail(adm_parser *self, const char *format, ...) {
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const char *place = self->element ? self->element->id : "";
    place = self->block && self->block_id[0] ? self->block_id : place;
    diag_fail(self->log, PINNA_ERROR_INPUT, "ADM XML line %lu, column %lu%s%s: %s",
              XML_GetCurrentLineNumber(self->expat), XML_GetCurrentColumnNumber(self->expat) + 1,
              *place ? ", in " : "", place, cause);
}

void adm_parser_expect(adm_parser *self, const char *name, adm_value_handler handler) {
    self->on_value = handler;
    self->value_name = name;
    self->value_depth = self->depth;
    self->value_length = 0;
}

/* expat may still deliver an event or two after it is stopped. */
static bool keep_going(adm_parser *self) {
    bool going = self->log->status == PINNA_OK && !self->done;
    if (!going)
        XML_StopParser(self->expat, XML_FALSE);
    return going;
}

static void begin_adm(adm_parser *self, const char **attributes) {
    const char *version = adm_attribute(attributes, "version");
    const char *edition = version ? strstr(version, "2076-") : NULL;
    self->adm_depth = self->depth;
    self->default_divergence_deg = edition && edition[5] >= '2' ? 0 : 45;
}

static void XMLCALL on_start(void *context, const char *name, const char **attributes) {
    adm_parser *self = context;
    self->seen_root = true;
    if (++self->depth > LIMIT_DEPTH)
        adm_parser_fail(self, "elements are nested deeper than the limit of %d", LIMIT_DEPTH);
    if (!keep_going(self) || self->skipped_depth || self->value_depth)
        return;
    name = adm_local_name(name);
    if (self->block)
        adm_begin_block_property(self, name, attributes);
    else if (self->element)
        adm_begin_property(self, name, attributes);
    else if (self->adm_depth)
        adm_begin_element(self, name, attributes);
    else if (text_same(name, "audioFormatExtended"))
        begin_adm(self, attributes);
}

static void XMLCALL on_end(void *context, const char *name) {
    (void)name;
    adm_parser *self = context;
    if (!keep_going(self))
        return;
    int depth = self->depth--;
    if (depth == self->value_depth) {
        self->value[self->value_length] = '\0';
        self->value_depth = 0;
        self->on_value(self, text_trim(self->value));
    } else if (depth == self->skipped_depth) {
        self->skipped_depth = 0;
    } else if (depth == self->block_depth) {
        adm_end_block(self);
    } else if (self->element && depth == self->adm_depth + 1 + (self->element->owner != NULL)) {
        self->element = self->element->owner;
    } else if (depth == self->adm_depth) {
        self->adm_depth = 0;
    }
    /* What follows the root is a writer's padding. */
    self->done = depth == 1;
    keep_going(self);
}

static void XMLCALL on_text(void *context, const char *bytes, int length) {
    adm_parser *self = context;
    if (!self->value_depth)
        return;
    while (!self->value_length && length && (unsigned char)*bytes <= ' ')
        bytes++, length--;
    size_t count = MIN((size_t)length, ADM_VALUE_BYTES - 1 - self->value_length);
    memcpy(self->value + self->value_length, bytes, count);
    self->value_length += count;
}

static void XMLCALL on_entity(void *context, const char *name, int is_parameter, const char *value,
                              int length, const char *base, const char *system_id,
                              const char *public_id, const char *notation) {
    (void)is_parameter, (void)value, (void)length, (void)base, (void)system_id, (void)public_id,
        (void)notation;
    adm_parser_fail(context,
                    "its DOCTYPE declares the entity \"%.40s\"; entities are never expanded", name);
    keep_going(context);
}

adm_parser *adm_parser_create(adm_document *document, diag *log) {
    adm_parser *self = ARENA_NEW(&document->pool, adm_parser, 1);
    XML_Parser expat = self ? XML_ParserCreate("UTF-8") : NULL;
    if (!expat)
        return NULL;
    *self = (adm_parser){.expat = expat, .document = document, .log = log};
    XML_SetUserData(expat, self);
    XML_SetElementHandler(expat, on_start, on_end);
    XML_SetCharacterDataHandler(expat, on_text);
    XML_SetEntityDeclHandler(expat, on_entity);
    return self;
}

void adm_parser_destroy(adm_parser *self) {
    XML_ParserFree(self->expat);
}

bool adm_parser_feed(adm_parser *self, const char *utf8, size_t count, bool last) {
    self->fed_bytes += (int64_t)count;
    if (XML_Parse(self->expat, utf8, (int)count, last) == XML_STATUS_OK) {
        /* expat holds a whole tag or comment in memory, and reads it again with every piece. */
        int64_t parsed = XML_GetCurrentByteIndex(self->expat);
        self->parsed_bytes = MAX(parsed, self->parsed_bytes);
        if (self->fed_bytes - self->parsed_bytes > LIMIT_XML_TOKEN_BYTES)
            adm_parser_fail(self, "a tag or comment is longer than the limit of %d bytes",
                            LIMIT_XML_TOKEN_BYTES);
        return self->log->status == PINNA_OK;
    }
    enum XML_Error code = XML_GetErrorCode(self->expat);
    bool unfinished = code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN;
    if (code == XML_ERROR_NO_MEMORY)
        return FAIL_MEMORY(self->log);
    /* A chunk that only reserves room holds no element at all. */
    if (!self->done && (self->seen_root || code != XML_ERROR_NO_ELEMENTS))
        adm_parser_fail(self, "%s",
                        unfinished ? "the XML is cut short here" : XML_ErrorString(code));
    return self->log->status == PINNA_OK;
}
