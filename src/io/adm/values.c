#include "io/adm/values.h"

#include <string.h>

#include "base/number.h"
#include "base/numeric.h"

#define LARGEST_NUMBER 1e9
#define LONGEST_TIME_S 1e8
#define LARGEST_GAIN 1e6

const char *adm_local_name(const char *name) {
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *adm_attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (text_same(adm_local_name(attributes[0]), name))
            return attributes[1];
    return NULL;
}

bool adm_attribute_text(const char **attributes, const char *name, char *out, size_t size) {
    const char *value = adm_attribute(attributes, name);
    value = value ? value + strspn(value, " ") : "";
    size_t length = strnlen(value, size - 1);
    /* A cut must not split a character. */
    while (length && (value[length] & 0xC0) == 0x80)
        length--;
    memcpy(out, value, length);
    out[length] = '\0';
    const char *trimmed = text_trim(out);
    memmove(out, trimmed, strlen(trimmed) + 1);
    return *out != '\0';
}

/* Tools that print in their user's locale write a decimal comma. */
static const char *with_point(const char *value, char copy[ADM_VALUE_BYTES]) {
    const char *comma = strchr(value, ',');
    if (!comma || strlen(value) >= ADM_VALUE_BYTES)
        return value;
    text_format(copy, ADM_VALUE_BYTES, "%.*s.%s", (int)(comma - value), value, comma + 1);
    return copy;
}

float adm_number(adm_parser *self, const char *name, const char *value) {
    char copy[ADM_VALUE_BYTES];
    double number = 0;
    if (number_parse(with_point(value, copy), &number) && fabs(number) <= LARGEST_NUMBER)
        return (float)number;
    if (!text_same(value, "true") && !text_same(value, "false"))
        adm_parser_fail(self, "%s is \"%.40s\", which is not a finite number within 1e9", name,
                        value);
    return text_same(value, "true");
}

void adm_attribute_number(adm_parser *self, const char **attributes, const char *name, float *out) {
    char value[ADM_VALUE_BYTES];
    if (adm_attribute_text(attributes, name, value, sizeof value))
        *out = adm_number(self, name, value);
}

static const char *scan_whole(const char *text, double *value) {
    const char *start = text;
    for (*value = 0; *text >= '0' && *text <= '9'; text++)
        *value = *value * 10 + (*text - '0');
    return text > start ? text : NULL;
}

static bool parse_seconds(const char *text, double *seconds) {
    double whole = 0, numerator = 0, denominator = 0;
    if (!strpbrk(text, "Ss"))
        return number_parse(text, seconds) && *seconds >= 0;
    const char *rest = scan_whole(text, &numerator);
    if (rest && *rest == '.') {
        whole = numerator;
        rest = scan_whole(rest + 1, &numerator);
    }
    rest = rest && (*rest == 'S' || *rest == 's') ? scan_whole(rest + 1, &denominator) : NULL;
    if (!rest || *rest || denominator == 0)
        return false;
    *seconds = whole + numerator / denominator;
    return true;
}

bool adm_parse_time(const char *value, double *seconds) {
    char copy[ADM_VALUE_BYTES];
    double hours = 0, minutes = 0;
    const char *rest = with_point(value, copy);
    if (strchr(rest, ':')) {
        rest = scan_whole(rest, &hours);
        rest = rest && *rest == ':' ? scan_whole(rest + 1, &minutes) : NULL;
        if (!rest || *rest++ != ':')
            return false;
    }
    if (!parse_seconds(rest, seconds))
        return false;
    *seconds += hours * 3600 + minutes * 60;
    return *seconds <= LONGEST_TIME_S;
}

void adm_attribute_time(adm_parser *self, const char **attributes, const char *name,
                        double *out_s) {
    char value[ADM_VALUE_BYTES];
    if (adm_attribute_text(attributes, name, value, sizeof value) && !adm_parse_time(value, out_s))
        adm_parser_fail(self, "%s is \"%.40s\", which is not a time such as 00:00:01.25000", name,
                        value);
}

static void store_number(adm_parser *self, const char *value) {
    if (*value)
        *self->number = adm_number(self, self->value_name, value);
}

void adm_expect_number(adm_parser *self, const char *name, float *out) {
    self->number = out;
    adm_parser_expect(self, name, store_number);
}

static void store_gain(adm_parser *self, const char *value) {
    if (!*value)
        return;
    bool silent = self->in_db && *value == '-' && text_contains(value, "inf");
    double gain = silent ? -INFINITY : adm_number(self, "gain", value);
    gain = self->in_db ? gain_of_db(gain) : gain;
    if (fabs(gain) > LARGEST_GAIN)
        adm_parser_fail(self, "a gain of %.40s%s is beyond the limit of +120 dB", value,
                        self->in_db ? " dB" : "");
    else
        *self->number = (float)gain;
}

void adm_expect_gain(adm_parser *self, const char **attributes, float *out) {
    char unit[16];
    self->in_db =
        adm_attribute_text(attributes, "gainUnit", unit, sizeof unit) && text_same(unit, "dB");
    self->number = out;
    adm_parser_expect(self, "gain", store_gain);
}

static void store_reference(adm_parser *self, const char *value) {
    const adm_reference *wanted = &self->reference;
    adm_reference *added = *value ? adm_add_reference(self->document, self->element, wanted->kind,
                                                      wanted->role, value, self->log)
                                  : NULL;
    if (added)
        added->gain = wanted->gain;
}

void adm_expect_reference(adm_parser *self, adm_kind kind, adm_role role) {
    self->reference = (adm_reference){.kind = kind, .role = role, .gain = 1};
    adm_parser_expect(self, "a reference", store_reference);
}

static void store_normalisation(adm_parser *self, const char *value) {
    static const char *const names[] = {"SN3D", "N3D", "FuMa"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (text_same(value, names[i])) {
            self->element->normalisation = (int)i;
            return;
        }
    }
    diag_warn(self->log, "%s has the unknown normalization \"%.40s\", which is ignored",
              self->element->id, value);
}

void adm_expect_normalisation(adm_parser *self) {
    adm_parser_expect(self, "normalization", store_normalisation);
}

float *adm_coordinate(adm_parser *self, const char **attributes, float values[2][3]) {
    static const char *const names[] = {"azimuth", "elevation", "distance", "X", "Y", "Z"};
    char name[16];
    adm_attribute_text(attributes, "coordinate", name, sizeof name);
    for (size_t i = COUNT_OF(names); i--;)
        if (text_same(name, names[i]))
            return &values[i / 3][i % 3];
    adm_parser_fail(
        self,
        "a position has the coordinate \"%s\"; it must be azimuth, elevation, distance, X, Y or Z",
        name);
    return NULL;
}
