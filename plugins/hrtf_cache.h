/* Prepared HRTFs, shared by all the instances in a process. A table is read-only, so any number of
 * audio threads can use it. It is freed with its last user. Not real-time safe. */
#ifndef PINNA_PLUGINS_HRTF_CACHE_H
#define PINNA_PLUGINS_HRTF_CACHE_H

#include "load/hrtf.h"

typedef struct shared_hrtf shared_hrtf;

/* The one that these settings ask for, with the warnings that its preparation gave. NULL on
 * failure. */
shared_hrtf *hrtf_cache_borrow(const pinna_settings *settings, int rate_hz, diag *log);

const hrtf_table *shared_hrtf_table(const shared_hrtf *self);

/* Takes a shared_hrtf, in the form that engine_watch_sound() calls. */
void hrtf_cache_give_back(void *borrowed);

#endif
