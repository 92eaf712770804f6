/* What a simulation tells its user, before the solver has run and after. */
#ifndef PINNA_TOOLS_SIMULATE_REPORT_H
#define PINNA_TOOLS_SIMULATE_REPORT_H

#include "report/page.h"
#include "tools/simulate/solver/solver.h"

typedef struct simulation_result {
    const char *mesh_path;
    const solver_task *task;

    /* NULL if the solver has not run, and then the rest are not filled. */
    const char *output_path;
    hrtf_set *set;
    double cells_per_s;
    double elapsed_s;
} simulation_result;

bool simulation_report(const simulation_result *result, pinna_report *draft, diag *log);

/* As "610 MiB" or "4.2 GiB". */
typedef struct memory_text {
    char text[32];
} memory_text;
memory_text memory_text_of(double bytes);

#endif
