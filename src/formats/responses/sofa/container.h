/* Saving impulse responses as SOFA, in any convention. write.c says what each convention holds. */
#ifndef PINNA_FORMATS_RESPONSES_SOFA_CONTAINER_H
#define PINNA_FORMATS_RESPONSES_SOFA_CONTAINER_H

#include "formats/output/output_rule.h"

typedef struct sofa_attribute {
    const char *name;
    const char *value;
} sofa_attribute;

/* A shape is a string of SOFA's dimensions: I (1), C (3 coordinates), R (2 ears), E (emitters),
 * N (taps) and M (measurements). */
typedef struct sofa_variable {
    const char *name;
    const char *shape;
    const double *values;
    const char *type;  /* may be NULL */
    const char *units; /* may be NULL */
} sofa_variable;

typedef struct sofa_container {
    /* The convention's own, which end with a NULL name. Those that all have are added. */
    const sofa_attribute *attributes;
    const char *history;
    const char *licence; /* empty if there is none */

    size_t measurements;
    size_t emitters;
    size_t taps;

    const sofa_variable *variables; /* ends with a NULL name */
    const char *data_shape;
    const float *data; /* becomes Data.IR */
} sofa_container;

/* Writes it whole or not at all. */
bool sofa_container_save(const sofa_container *contents, const output_request *request, diag *log);

#endif
