/* For a build without libnetcdf, in place of netcdf_file.c and container.c. A program that links
 * the static library may bring its own. */
#include "formats/responses/sofa/container.h"
#include "formats/responses/sofa/netcdf_file.h"

#define CAUSE "this Pinna was built without libnetcdf, which reads and writes SOFA files"

bool netcdf_open(netcdf_file *file, const char *path, diag *log) {
    (void)path;
    *file = (netcdf_file){.log = log};
    return FAIL_INPUT(log, CAUSE);
}

void netcdf_close(netcdf_file *file) {
    arena_free(&file->pool);
}

netcdf_variable netcdf_find(const netcdf_file *file, const char *name) {
    (void)file;
    return (netcdf_variable){.name = name, .sizes = {1, 1, 1, 1}};
}

void netcdf_text(const netcdf_file *file, const netcdf_variable *variable, const char *name,
                 char out[NETCDF_TEXT_BYTES]) {
    (void)file;
    (void)variable;
    (void)name;
    out[0] = '\0';
}

bool netcdf_read_into(netcdf_file *file, const netcdf_variable *variable, float *out) {
    (void)variable;
    (void)out;
    return FAIL_INPUT(file->log, CAUSE);
}

float *netcdf_read(netcdf_file *file, const netcdf_variable *variable) {
    (void)netcdf_read_into(file, variable, NULL);
    return NULL;
}

bool sofa_container_save(const sofa_container *contents, const output_request *request, diag *log) {
    (void)contents;
    log->file = request->path;
    return FAIL(log, PINNA_ERROR_OUTPUT, CAUSE);
}
