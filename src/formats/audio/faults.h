/* What a decoder has passed over in a track. One thread may note faults while another warns of
 * them. */
#ifndef PINNA_FORMATS_AUDIO_FAULTS_H
#define PINNA_FORMATS_AUDIO_FAULTS_H

#include <stdatomic.h>

#include "base/diag.h"

typedef enum fault_kind {
    FAULT_DAMAGE,
    FAULT_LOSS, /* damage where no timestamps tell how much is missing */
    FAULT_GAP,
    FAULT_CHANGE, /* of the channels or the rate */
    FAULT_CUT_SHORT,
    FAULT_KINDS,
    FAULT_NONE = FAULT_KINDS
} fault_kind;

/* A zeroed one is empty. */
typedef struct fault_record {
    atomic_bool is_noted[FAULT_KINDS];
    double first_s[FAULT_KINDS]; /* set once, before its flag */
} fault_record;

/* Only the first of each kind is kept. */
void faults_note(fault_record *self, fault_kind kind, double time_s);

/* Warns of each kind that is not yet in `*told`, and adds it there. */
void faults_warn(const fault_record *self, unsigned *told, diag *log);

#endif
