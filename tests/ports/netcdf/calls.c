/* The calls of libnetcdf that the library and the tests make. One file is open at a time, which the
 * library's lock sees to. It is written when it is closed. */
#include <stdio.h>
#include <string.h>

#include "platform/files.h"
#include "ports/netcdf/classic.h"

static classic_file file;
static char created_path[FILE_PATH_BYTES]; /* empty for a file that is being read */

const char *nc_strerror(int code) {
    return code == NC_ENOTNC ? "the stand-in reads only classic netCDF" : "the stand-in failed";
}

int nc_create(const char *path, int mode, int *id) {
    (void)mode;
    snprintf(created_path, sizeof created_path, "%s", path);
    *id = 1;
    return NC_NOERR;
}

int nc_open(const char *path, int mode, int *id) {
    (void)mode;
    *id = 1;
    int code = classic_load(&file, path);
    if (code != NC_NOERR)
        nc_close(*id);
    return code;
}

int nc_close(int id) {
    (void)id;
    int code = created_path[0] ? classic_save(&file, created_path) : NC_NOERR;
    created_path[0] = '\0';
    arena_free(&file.pool);
    memset(&file, 0, sizeof file);
    return code;
}

/* Dimensions. */

int nc_def_dim(int id, const char *name, size_t size, int *dimension_id) {
    (void)id;
    *dimension_id = (int)file.dimension_count;
    file.dimension_names[*dimension_id] = arena_copy_text(&file.pool, name);
    file.dimension_sizes[*dimension_id] = size;
    file.dimension_count++;
    return NC_NOERR;
}

int nc_inq_dimid(int id, const char *name, int *dimension_id) {
    (void)id;
    for (size_t i = 0; i < file.dimension_count; i++) {
        if (strcmp(file.dimension_names[i], name) == 0) {
            *dimension_id = (int)i;
            return NC_NOERR;
        }
    }
    return NC_EBADDIM;
}

int nc_inq_dim(int id, int dimension_id, char *name, size_t *size) {
    (void)id;
    snprintf(name, NC_MAX_NAME + 1, "%s", file.dimension_names[dimension_id]);
    *size = file.dimension_sizes[dimension_id];
    return NC_NOERR;
}

/* Attributes. One that is given as a string is kept as characters. */

static classic_attributes *attributes_of(int owner_id) {
    return owner_id == NC_GLOBAL ? &file.attributes : &file.variables[owner_id].attributes;
}

/* NULL if there is none. */
static const char *find_text(int owner_id, const char *name) {
    const classic_attributes *attributes = attributes_of(owner_id);
    for (size_t i = 0; i < attributes->count; i++)
        if (strcmp(attributes->names[i], name) == 0)
            return attributes->texts[i];
    return NULL;
}

int nc_put_att_text(int id, int owner_id, const char *name, size_t length, const char *text) {
    (void)id;
    char *copy = arena_alloc(&file.pool, length + 1, 1);
    memcpy(copy, text, length);

    classic_attributes *attributes = attributes_of(owner_id);
    attributes->names[attributes->count] = arena_copy_text(&file.pool, name);
    attributes->texts[attributes->count] = copy;
    attributes->count++;
    return NC_NOERR;
}

int nc_put_att_string(int id, int owner_id, const char *name, size_t count, const char **texts) {
    return count == 1 ? nc_put_att_text(id, owner_id, name, strlen(*texts), *texts) : NC_EINVAL;
}

int nc_inq_att(int id, int owner_id, const char *name, nc_type *type, size_t *length) {
    (void)id;
    const char *text = find_text(owner_id, name);
    if (!text)
        return NC_ENOTATT;

    *type = NC_CHAR;
    *length = strlen(text);
    return NC_NOERR;
}

int nc_get_att_text(int id, int owner_id, const char *name, char *out) {
    size_t length = 0;
    int code = nc_inq_att(id, owner_id, name, &(nc_type){NC_NAT}, &length);
    if (code == NC_NOERR)
        memcpy(out, find_text(owner_id, name), length);
    return code;
}

int nc_get_att_string(int id, int owner_id, const char *name, char **texts) {
    (void)id, (void)owner_id, (void)name, (void)texts;
    return NC_ECHAR;
}

int nc_free_string(size_t count, char **texts) {
    (void)count, (void)texts;
    return NC_NOERR;
}

/* Variables. The classic format has no chunks, and compresses nothing. */

int nc_def_var(int id, const char *name, nc_type type, int rank, const int *dimension_ids,
               int *variable_id) {
    (void)id, (void)type;
    *variable_id = (int)file.variable_count;
    file.variable_count++;

    classic_variable *variable = &file.variables[*variable_id];
    variable->name = arena_copy_text(&file.pool, name);
    variable->rank = (size_t)rank;
    memcpy(variable->dimension_ids, dimension_ids, variable->rank * sizeof *dimension_ids);
    variable->values = ARENA_NEW(&file.pool, double, classic_value_count(&file, variable));
    return NC_NOERR;
}

int nc_def_var_chunking(int id, int variable_id, int storage, const size_t *sizes) {
    (void)id, (void)variable_id, (void)storage, (void)sizes;
    return NC_NOERR;
}

int nc_def_var_deflate(int id, int variable_id, int shuffle, int deflate, int level) {
    (void)id, (void)variable_id, (void)shuffle, (void)deflate, (void)level;
    return NC_NOERR;
}

int nc_inq_var_chunking(int id, int variable_id, int *storage, size_t *sizes) {
    (void)id, (void)variable_id, (void)sizes;
    *storage = NC_CONTIGUOUS;
    return NC_NOERR;
}

int nc_inq_varid(int id, const char *name, int *variable_id) {
    (void)id;
    for (size_t i = 0; i < file.variable_count; i++) {
        if (strcmp(file.variables[i].name, name) == 0) {
            *variable_id = (int)i;
            return NC_NOERR;
        }
    }
    return NC_ENOTVAR;
}

int nc_inq_varndims(int id, int variable_id, int *rank) {
    (void)id;
    *rank = (int)file.variables[variable_id].rank;
    return NC_NOERR;
}

int nc_inq_vardimid(int id, int variable_id, int *dimension_ids) {
    (void)id;
    const classic_variable *variable = &file.variables[variable_id];
    memcpy(dimension_ids, variable->dimension_ids, variable->rank * sizeof *dimension_ids);
    return NC_NOERR;
}

int nc_put_var_double(int id, int variable_id, const double *values) {
    (void)id;
    classic_variable *variable = &file.variables[variable_id];
    memcpy(variable->values, values, classic_value_count(&file, variable) * sizeof *values);
    return NC_NOERR;
}

int nc_put_var_float(int id, int variable_id, const float *values) {
    (void)id;
    classic_variable *variable = &file.variables[variable_id];
    size_t count = classic_value_count(&file, variable);
    for (size_t i = 0; i < count; i++)
        variable->values[i] = values[i];
    return NC_NOERR;
}

/* The library asks only for whole steps along the first dimension. */
int nc_get_vara_float(int id, int variable_id, const size_t *start, const size_t *sizes,
                      float *out) {
    (void)id;
    const classic_variable *variable = &file.variables[variable_id];
    size_t row_values = 1;
    for (size_t i = 1; i < variable->rank; i++)
        row_values *= sizes[i];

    for (size_t i = 0; i < sizes[0] * row_values; i++)
        out[i] = (float)variable->values[start[0] * row_values + i];
    return NC_NOERR;
}
