/* Shaded pictures of a scan, as it was placed, with its ears marked. */
#ifndef PINNA_TOOLS_SIMULATE_PICTURES_H
#define PINNA_TOOLS_SIMULATE_PICTURES_H

#include "report/report.h"
#include "tools/simulate/scan/head.h"

/* Adds the head from three sides and from above, and each ear from close by, to the page. */
bool pictures_add(const triangle_mesh *mesh, const placed_head *head, pinna_report *draft,
                  diag *log);

#endif
