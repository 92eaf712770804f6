/* From several tables to one sorted set of answers. */
#ifndef PINNA_TOOLS_LISTEN_GATHER_H
#define PINNA_TOOLS_LISTEN_GATHER_H

#include "tools/listen/answers.h"

/* The set lives in `pool`. NULL on failure. */
answer_set *answers_gather(const char *const *paths, size_t count, arena *pool, diag *log);

#endif
