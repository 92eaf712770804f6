/* What the files behind api.h share. A function that returns JSON gives NULL if memory runs out. */
#ifndef PINNA_LIVE_PAGE_API_PARTS_H
#define PINNA_LIVE_PAGE_API_PARTS_H

#include "base/numeric.h"
#include "live/page/api.h"
#include "report/report.h"

typedef struct json_member {
    const char *key;
    json_t *value;
} json_member;

/* Takes the values over. NULL if any of them is. */
json_t *api_object_of(const json_member *members, size_t count);

/* The number of each choice that these settings have. */
json_t *api_chosen(const desk *self, const pinna_settings *sound);

/* Rises whenever /waveform would give another answer. */
size_t api_waveform_version(const desk *self);

#endif
