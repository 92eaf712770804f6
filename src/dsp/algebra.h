/* Dense linear algebra for set-up, by LAPACKE.
 *
 * The library is opened when it is first needed. Linked in the usual way, a threaded BLAS behind it
 * would start its threads in every render, and few renders solve anything. */
#ifndef PINNA_DSP_ALGEBRA_H
#define PINNA_DSP_ALGEBRA_H

#include "base/diag.h"

/* Solves `matrix` x = b for each of `count` vectors b, which are replaced by x. The matrix is
 * [size][size], symmetric and positive definite, and is spoilt. */
bool algebra_solve(double *matrix, size_t size, double *vectors, size_t count, diag *log);

/* Replaces a symmetric matrix by its eigenvectors, one to a row, and gives their values, rising. */
bool algebra_eigen(double *matrix, size_t size, double *values, diag *log);

#endif
