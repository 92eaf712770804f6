/* Cuts finished responses out of whole takes: from just before the onset to the end of the decay,
 * with the reference divided out and the noise faded. It warns of each fault that it meets. */
#ifndef PINNA_TOOLS_PERSONAL_SWEEPS_CUTTER_H
#define PINNA_TOOLS_PERSONAL_SWEEPS_CUTTER_H

#include "tools/personal/sweeps/noise_floor.h"
#include "tools/personal/sweeps/take_list.h"
#include "tools/personal/sweeps/whole_take.h"

typedef struct response_cutter {
    take_list *list;
    int rate_hz;
    size_t lead_frames;    /* of each response, before its onset */
    size_t longest_frames; /* of a response */

    /* When the sweep passes the top of each band. */
    size_t passing_frames[NOISE_BANDS];

    /* The inverse of the reference, as [channels][taps]. One channel serves every microphone. */
    const float *filters;
    size_t filter_channels; /* 0 without a reference */
    size_t filter_taps;
} response_cutter;

typedef struct cut_response {
    float *samples; /* [figures.frames], in the job's pool */
    decay_figures figures;
} cut_response;

typedef struct take_channel {
    size_t index;      /* in the take */
    size_t microphone; /* which the reference's channels count */
    const char *name;  /* starts a sentence, as "its left channel" does */
} take_channel;

/* Reads the sweep. */
bool cutter_open(response_cutter *self, take_list *list, double longest_s);

/* Finds the arrival in some channels of a take, and checks that the whole sweep was recorded. */
bool cutter_find_arrival(const response_cutter *self, whole_take *take, size_t first_channel,
                         size_t count, arrival *out);

bool cutter_cut(const response_cutter *self, const whole_take *take, arrival found,
                take_channel channel, cut_response *out);

/* The most frames, the least range and the mean decay time of some responses. */
decay_figures cutter_sum_up(const cut_response *responses, size_t count);

/* Warns if the take ends while a room with this decay time still rings. */
void cutter_check_decay(const response_cutter *self, arrival found, double decay_s);

/* Reports the output's figures. `subject` says what it holds. */
void cutter_describe(const response_cutter *self, const char *subject, decay_figures figures);

#endif
