/* Making masters, checking them, and reading what the check says. */
#ifndef PINNA_TESTS_SUPPORT_MASTERS_H
#define PINNA_TESTS_SUPPORT_MASTERS_H

#include "support/reports.h"

/* A WAV file of 24 bits, or of floats if `bits` is 32. A NULL track is silent. With no `body` it is
 * plain audio; otherwise track n is object n of adm_object(). */
const char *save_tracks(const char *path, const char *body, float *const *tracks, size_t count,
                        size_t frames, size_t bits);

/* Objects 1 to `count`, each with one endless block, at different places. */
const char *still_objects(int count);

/* Must succeed. figure() and report_form() then read its report. */
void check_master(const char *path, const char *options);

/* The last check's findings, but for that of unset modes, as "severity rule" with commas between.
 */
const char *found_rules(void);

/* Of the first finding of that rule, which must be there. */
const char *found_message(const char *rule);
double found_figure(const char *rule, const char *path);

/* The file's 5.1 render, as six channels. Its sources must be plain tracks. */
float *const *render_surround(const char *path, const char *options);

#endif
