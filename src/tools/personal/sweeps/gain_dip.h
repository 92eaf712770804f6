/* Telling a take that was recorded with automatic gain. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_GAIN_DIP_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_GAIN_DIP_H

#include "tools/personal/sweeps/residual.h"

/* How far the recorder's gain fell while the sweep played, or 0 if that cannot be told. False when
 * memory runs out. */
bool gain_dip_measure(const cut_take *cut, double *dip_db);

#endif
