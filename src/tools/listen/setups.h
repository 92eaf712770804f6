/* What the setups of all the trials show together: a trial run among the answers, a tracker that
 * failed, and a listener who stopped early. Only Pinna's own tables record them. */
#ifndef PINNA_TOOLS_LISTEN_SETUPS_H
#define PINNA_TOOLS_LISTEN_SETUPS_H

#include "tools/listen/answers.h"

/* Leaves out the answers that had a stand-in for the loudspeakers, unless all had. */
void setups_settle_stand_ins(answer_set *self);

/* Once the rows are sorted. False if memory runs out. */
bool setups_check_listeners(answer_set *self);

#endif
