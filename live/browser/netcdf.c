/* The calls of libnetcdf with which the library reads SOFA. HDF5 is too large to load with the
 * page, so web/player/sofa.js unpacks a SOFA file beforehand, into a file beside it:
 *
 *     a line of JSON   {"attributes", "dimensions": [{"name", "size"}],
 *                       "variables": [{"name", "dimensions", "attributes", "first"}]}
 *     the values       floats; a variable's begin at number "first", or it has none if that is -1
 *
 * That file is never stored, so it has no version. One file is open at a time. */
#include <jansson.h>
#include <netcdf.h>
#include <stdio.h>
#include <string.h>

#include "base/text.h"
#include "platform/files.h"

static struct {
    FILE *file;
    json_t *header;
    long values_offset;
} unpacked;

static json_t *item_of(const char *list, int number) {
    return json_array_get(json_object_get(unpacked.header, list), (size_t)number);
}

static json_t *dimensions_of(int varid) {
    return json_object_get(item_of("variables", varid), "dimensions");
}

/* NULL if there is none. */
static const char *attribute_of(int varid, const char *name) {
    const json_t *owner = varid == NC_GLOBAL ? unpacked.header : item_of("variables", varid);
    return json_string_value(json_object_get(json_object_get(owner, "attributes"), name));
}

const char *nc_strerror(int ncerr) {
    return ncerr == NC_ENOTNC ? "HDF5 cannot open it" : "HDF5 cannot unpack it";
}

int nc_close(int ncid) {
    (void)ncid;
    json_decref(unpacked.header);
    fclose(unpacked.file);
    return NC_NOERR;
}

int nc_open(const char *path, int mode, int *ncidp) {
    (void)mode;
    char unpacked_path[FILE_PATH_BYTES];
    text_format(unpacked_path, sizeof unpacked_path, "%s.unpacked", path);
    unpacked.file = fopen(unpacked_path, "rb");
    if (!unpacked.file)
        return NC_ENOTNC;

    *ncidp = 1;
    unpacked.header = json_loadf(unpacked.file, JSON_DISABLE_EOF_CHECK, NULL);
    if (!unpacked.header || fgetc(unpacked.file) != '\n') {
        nc_close(*ncidp);
        return NC_EHDFERR;
    }

    unpacked.values_offset = ftell(unpacked.file);
    return NC_NOERR;
}

int nc_inq_varid(int ncid, const char *name, int *varidp) {
    (void)ncid;
    for (int number = 0; item_of("variables", number); number++) {
        const json_t *own_name = json_object_get(item_of("variables", number), "name");
        if (strcmp(json_string_value(own_name), name) == 0) {
            *varidp = number;
            return NC_NOERR;
        }
    }
    return NC_ENOTVAR;
}

int nc_inq_varndims(int ncid, int varid, int *ndimsp) {
    (void)ncid;
    *ndimsp = (int)json_array_size(dimensions_of(varid));
    return NC_NOERR;
}

int nc_inq_vardimid(int ncid, int varid, int *dimidsp) {
    (void)ncid;
    const json_t *dimensions = dimensions_of(varid);
    for (size_t i = 0; i < json_array_size(dimensions); i++)
        dimidsp[i] = (int)json_integer_value(json_array_get(dimensions, i));
    return NC_NOERR;
}

int nc_inq_dim(int ncid, int dimid, char *name, size_t *lenp) {
    (void)ncid;
    const json_t *dimension = item_of("dimensions", dimid);

    text_format(name, NC_MAX_NAME + 1, "%s", json_string_value(json_object_get(dimension, "name")));
    *lenp = (size_t)json_integer_value(json_object_get(dimension, "size"));
    return NC_NOERR;
}

int nc_inq_var_chunking(int ncid, int varid, int *storagep, size_t *chunksizesp) {
    (void)ncid;
    (void)varid;
    *storagep = NC_CONTIGUOUS;
    chunksizesp[0] = 1;
    return NC_NOERR;
}

/* Every attribute is one string, which is lent and not copied. */
int nc_inq_att(int ncid, int varid, const char *name, nc_type *xtypep, size_t *lenp) {
    (void)ncid;
    *xtypep = NC_STRING;
    *lenp = 1;
    return attribute_of(varid, name) ? NC_NOERR : NC_ENOTATT;
}

int nc_get_att_string(int ncid, int varid, const char *name, char **ip) {
    (void)ncid;
    *ip = (char *)attribute_of(varid, name);
    return NC_NOERR;
}

int nc_free_string(size_t len, char **data) {
    for (size_t i = 0; i < len; i++)
        data[i] = NULL;
    return NC_NOERR;
}

int nc_get_att_text(int ncid, int varid, const char *name, char *ip) {
    (void)ncid;
    (void)varid;
    (void)name;
    ip[0] = '\0';
    return NC_ECHAR;
}

/* The library asks only for whole steps along the first dimension. */
int nc_get_vara_float(int ncid, int varid, const size_t *startp, const size_t *countp, float *ip) {
    (void)ncid;
    json_int_t first = json_integer_value(json_object_get(item_of("variables", varid), "first"));
    if (first < 0)
        return NC_EHDFERR;

    size_t row_values = 1;
    for (size_t i = 1; i < json_array_size(dimensions_of(varid)); i++)
        row_values *= countp[i];

    size_t skipped_bytes = ((size_t)first + startp[0] * row_values) * sizeof *ip;
    if (fseek(unpacked.file, unpacked.values_offset + (long)skipped_bytes, SEEK_SET) != 0)
        return NC_EHDFERR;

    size_t count = countp[0] * row_values;
    return fread(ip, sizeof *ip, count, unpacked.file) == count ? NC_NOERR : NC_EHDFERR;
}
