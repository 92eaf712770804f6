/* HeSuVi's WAV files: a 7.0 room in 14 channels, or its left half in 7. */
#ifndef PINNA_IO_HESUVI_H
#define PINNA_IO_HESUVI_H

#include "hrtf/brir.h"

/* Free `set->pool` even if this fails. */
bool hesuvi_read(const char *path, brir_set *set, diag *log);

#endif
