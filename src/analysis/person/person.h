/* What training and fitting share. */
#ifndef PINNA_ANALYSIS_PERSON_PERSON_H
#define PINNA_ANALYSIS_PERSON_PERSON_H

#include "analysis/page.h"
#include "hrtf/model.h"

/* The errors as a table and as "leave_one_out". `other` names a set that is `other_db` off; or
 * NULL. */
void person_show_errors(pinna_report *draft, const model_errors *errors, const char *other,
                        double other_db);

/* Adds a set's licence to those of the sets before it, once. */
void person_add_licence(char *all, size_t size, const char *licence);

#endif
