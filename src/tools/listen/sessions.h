/* The answers of a test in which each listener has many trials of a condition, as in plausibility
 * and localisation. Those that are doubled or absent are told. */
#ifndef PINNA_TOOLS_LISTEN_SESSIONS_H
#define PINNA_TOOLS_LISTEN_SESSIONS_H

#include "tools/listen/answers.h"

/* One listener's trials of one condition. */
typedef struct session {
    size_t listener;
    size_t condition;

    /* The valid ones, without copies. There may be none. */
    size_t count;
    const answer *trials;

    size_t row_count;   /* with those that are not valid */
    size_t usual_count; /* the median of that among the condition's sessions */
    origin end;
} session;

typedef struct session_list {
    size_t count;
    session *rows; /* by listener, then condition */
} session_list;

/* Rearranges the set's rows. */
bool sessions_arrange(answer_set *answers, session_list *out);

#endif
