/* Tables of numbers as people save them. Every CSV that Pinna reads comes through here.
 *
 * It takes any common encoding, separator, decimal mark, line ending, and order or case of columns,
 * and skips title rows, empty rows and '#' comments. What is ambiguous is an error, with its line.
 */
#ifndef PINNA_IO_CSV_H
#define PINNA_IO_CSV_H

#include "base/arena.h"
#include "base/diag.h"
#include "base/geometry.h"

enum { CSV_MOST_COLUMNS = 16 };

/* A unit that a heading may give, as in "time (ms)" or "time_ms". A list ends with a NULL name. */
typedef struct csv_unit {
    const char *name;
    double scale;
} csv_unit;

extern const csv_unit CSV_ANGLES[];

#define CSV_AZIMUTH "azimuth|az|azi|azim"
#define CSV_ELEVATION "elevation|el|ele|elev"

typedef struct csv_column {
    const char *name; /* other spellings may follow, each after a '|' */
    const csv_unit *units;
    bool optional; /* then it is 0 if absent */
} csv_column;

typedef struct csv_table {
    size_t rows;
    double *values; /* [rows][the columns asked for] */
    size_t *lines;  /* of each row, from 1 */
} csv_table;

/* Other columns are ignored. */
bool csv_read(const char *path, const csv_column *columns, size_t count, arena *pool,
              csv_table *out, diag *log);

/* A row's angles as a direction. Fails if they are none. */
bool csv_direction(double azimuth_deg, double elevation_deg, size_t line, vec3 *out, diag *log);

#endif
