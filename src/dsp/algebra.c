#include "dsp/algebra.h"

#include <dlfcn.h>
#include <lapacke.h>
#include <string.h>

#define LIBRARY "liblapacke.so.3"

/* `function` is the address of a function pointer. */
static bool find(const char *name, void *function, diag *log) {
    void *library = dlopen(LIBRARY, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    void *symbol = library ? dlsym(library, name) : NULL;
    if (library)
        dlclose(library);
    memcpy(function, &symbol, sizeof symbol);
    return symbol || FAIL_INPUT(log, "this needs " LIBRARY "; install the package liblapacke");
}

bool algebra_solve(double *matrix, size_t size, double *vectors, size_t count, diag *log) {
    __typeof__(LAPACKE_dposv_work) *solve = NULL;
    lapack_int n = (lapack_int)size;
    return find("LAPACKE_dposv_work", &solve, log) &&
           (solve(LAPACK_COL_MAJOR, 'L', n, (lapack_int)count, matrix, n, vectors, n) == 0 ||
            FAIL_INPUT(log, "the equations have no single solution"));
}

bool algebra_eigen(double *matrix, size_t size, double *values, diag *log) {
    __typeof__(LAPACKE_dsyev) *solve = NULL;
    lapack_int n = (lapack_int)size;
    return find("LAPACKE_dsyev", &solve, log) &&
           (solve(LAPACK_COL_MAJOR, 'V', 'L', n, matrix, n, values) == 0 ||
            FAIL_INPUT(log, "its principal components cannot be found"));
}
