/* Which audioObjects play: the programme, nesting, and complementary groups. */
#ifndef PINNA_IO_ADM_SELECT_H
#define PINNA_IO_ADM_SELECT_H

#include "io/adm/document.h"

/* An object's `mark` afterwards. */
enum { ADM_OUTSIDE, ADM_REACHED, ADM_ALTERNATIVE, ADM_PLAYS };

/* Marks the objects, and applies the programme's alternative values to them. `*chosen` is NULL if
 * there is no programme. */
bool adm_select(adm_document *document, const char *wanted, const adm_element **chosen, diag *log);

#endif
