/* Knowing a table of answers, so that no result is written over one. */
#ifndef PINNA_TOOLS_LISTEN_ANSWER_FILE_H
#define PINNA_TOOLS_LISTEN_ANSWER_FILE_H

#include <stdbool.h>

/* Whether there is a file with all the columns of some design, or all but one. Its rows may be
 * right or wrong. */
bool answer_file_exists(const char *path);

#endif
