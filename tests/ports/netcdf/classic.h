/* A netCDF file in memory, and its form on disk. */
#ifndef PINNA_TESTS_PORTS_NETCDF_CLASSIC_H
#define PINNA_TESTS_PORTS_NETCDF_CLASSIC_H

#include <netcdf.h>

#include "base/arena.h"

enum { CLASSIC_MOST_ITEMS = 48, CLASSIC_MOST_DIMENSIONS = 4 };

/* Only those that hold text are kept. */
typedef struct classic_attributes {
    size_t count;
    const char *names[CLASSIC_MOST_ITEMS];
    const char *texts[CLASSIC_MOST_ITEMS];
} classic_attributes;

typedef struct classic_variable {
    const char *name;
    size_t rank;
    int dimension_ids[CLASSIC_MOST_DIMENSIONS];
    classic_attributes attributes;
    double *values; /* whatever its type is on disk */
} classic_variable;

typedef struct classic_file {
    arena pool;
    size_t dimension_count;
    const char *dimension_names[CLASSIC_MOST_ITEMS];
    size_t dimension_sizes[CLASSIC_MOST_ITEMS];
    classic_attributes attributes;
    size_t variable_count;
    classic_variable variables[CLASSIC_MOST_ITEMS];
} classic_file;

size_t classic_value_count(const classic_file *file, const classic_variable *variable);

/* These return one of libnetcdf's codes. Loading needs a zeroed file. */
int classic_load(classic_file *file, const char *path);
int classic_save(const classic_file *file, const char *path);

#endif
