/* What each kind of delivery asks of a master. */
#ifndef PINNA_TOOLS_CHECK_PROFILE_H
#define PINNA_TOOLS_CHECK_PROFILE_H

#include "settings/settings.h"

/* Levels are judged as they are shown, to this many decimals, as EBU R 128's meters show them. */
enum { LEVEL_DECIMALS = 1 };

typedef struct delivery_profile {
    const char *name;    /* the setting's value */
    const char *purpose; /* ends "fit to deliver for"; NULL if it asks nothing */

    /* A limit that it lacks is infinite. */
    double lowest_lufs;
    double target_lufs; /* where a master that is outside is best put */
    double highest_lufs;
    double highest_dbtp;
    const char *loudness_limit; /* the same in words, or NULL */
    const char *peak_limit;

    /* Each is 0 if any will do. */
    int rate_hz;
    int bits;
    size_t most_tracks;

    bool is_for_headphones; /* so binaural modes matter */
} delivery_profile;

const delivery_profile *profile_of(profile_choice choice);

double profile_as_shown(double level);

/* The lowest true peak that is shown as over the limit. */
double profile_ceiling_dbtp(const delivery_profile *self);

/* A level that is not finite is that of silence. */
bool profile_takes_loudness(const delivery_profile *self, double lufs);
bool profile_takes_peak(const delivery_profile *self, double dbtp);

/* The change of level that brings both within the profile. It is 0 if they are, and NaN if no
 * change can. */
double profile_gain_to_pass_db(const delivery_profile *self, double lufs, double dbtp);

#endif
