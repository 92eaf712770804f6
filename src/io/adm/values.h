/* Attributes, numbers, flags and times as ADM writes them. A bad one fails the parser. */
#ifndef PINNA_IO_ADM_VALUES_H
#define PINNA_IO_ADM_VALUES_H

#include "io/adm/parser.h"

/* Without its namespace prefix. */
const char *adm_local_name(const char *name);

/* By local name, in any case. NULL if it is absent. */
const char *adm_attribute(const char **attributes, const char *name);

/* Copies an attribute without the space round it. False, and empty, if it is absent or blank. */
bool adm_attribute_text(const char **attributes, const char *name, char *out, size_t size);

/* These leave `*out` alone if the attribute is absent. */
void adm_attribute_number(adm_parser *self, const char **attributes, const char *name, float *out);
void adm_attribute_time(adm_parser *self, const char **attributes, const char *name, double *out_s);

/* Takes 0, 1, true and false as well. */
float adm_number(adm_parser *self, const char *name, const char *value);

/* "hh:mm:ss.fff", "hh:mm:ss.nSd" (n/d of a second), "nSd" or plain seconds. */
bool adm_parse_time(const char *value, double *seconds);

/* Arranges for the open element's text to be stored. An empty element changes nothing. */
void adm_expect_number(adm_parser *self, const char *name, float *out);
void adm_expect_gain(adm_parser *self, const char **attributes, float *out);
void adm_expect_reference(adm_parser *self, adm_kind kind, adm_role role);
void adm_expect_normalisation(adm_parser *self);

/* The slot for the open element's `coordinate` in [polar, cartesian][3], or NULL. */
float *adm_coordinate(adm_parser *self, const char **attributes, float values[2][3]);

#endif
