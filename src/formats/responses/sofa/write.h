/* Writing an HRTF set, a room or a headphone measurement as SOFA, whole or not at all. */
#ifndef PINNA_FORMATS_RESPONSES_SOFA_WRITE_H
#define PINNA_FORMATS_RESPONSES_SOFA_WRITE_H

#include "formats/output/output_rule.h"
#include "hrtf/brir.h"
#include "hrtf/set.h"

/* Writes SimpleFreeFieldHRIR. The ITD must be in the responses. `angles_deg`
 * is [count][azimuth, elevation], or NULL to take them from the set's directions. */
bool sofa_write(const output_request *request, const hrtf_set *set, const double *angles_deg,
                const char *history, diag *log);

/* Writes MultiSpeakerBRIR, with a measurement for each yaw and an emitter for each speaker. */
bool sofa_write_room(const output_request *request, const brir_set *room, const char *history,
                     diag *log);

/* Writes SimpleHeadphoneIR, with a measurement for each seating. */
bool sofa_write_headphones(const output_request *request, const hrtf_set *seatings,
                           const char *history, diag *log);

#endif
