/* For a build without LAPACKE's header. */
#include "tools/personal/model/eigen.h"

bool eigen_decompose(double *matrix, size_t size, double *values, diag *log) {
    (void)matrix;
    (void)size;
    (void)values;
    return FAIL_INPUT(log, "this Pinna was built without LAPACKE, which trains a model");
}
