#include "tools/check/profile.h"

#include "base/numeric.h"

static const delivery_profile PROFILES[] = {
    [PROFILE_MUSIC] = {.name = "music",
                       .purpose = "music services",
                       .lowest_lufs = -INFINITY,
                       .target_lufs = -18,
                       .highest_lufs = -18,
                       .highest_dbtp = -1,
                       .loudness_limit = "at most -18 LUFS",
                       .peak_limit = "at most -1 dBTP",
                       .rate_hz = 48000,
                       .bits = 24,
                       .most_tracks = 128,
                       .is_for_headphones = true},

    [PROFILE_BROADCAST] = {.name = "broadcast",
                           .purpose = "broadcast (EBU R 128)",
                           .lowest_lufs = -23.5,
                           .target_lufs = -23,
                           .highest_lufs = -22.5,
                           .highest_dbtp = -1,
                           .loudness_limit = "-23.5 to -22.5 LUFS",
                           .peak_limit = "at most -1 dBTP"},

    [PROFILE_NONE] = {.name = "none",
                      .lowest_lufs = -INFINITY,
                      .highest_lufs = INFINITY,
                      .highest_dbtp = INFINITY,
                      .is_for_headphones = true},
};

const delivery_profile *profile_of(profile_choice choice) {
    return &PROFILES[choice];
}

double profile_as_shown(double level) {
    return isfinite(level) ? round_to(level, LEVEL_DECIMALS) : -INFINITY;
}

double profile_ceiling_dbtp(const delivery_profile *self) {
    return self->highest_dbtp + pow(10, -LEVEL_DECIMALS) / 2;
}

bool profile_takes_loudness(const delivery_profile *self, double lufs) {
    double shown = profile_as_shown(lufs);
    return shown >= self->lowest_lufs && shown <= self->highest_lufs;
}

bool profile_takes_peak(const delivery_profile *self, double dbtp) {
    return profile_as_shown(dbtp) <= self->highest_dbtp;
}

double profile_gain_to_pass_db(const delivery_profile *self, double lufs, double dbtp) {
    bool takes_loudness = profile_takes_loudness(self, lufs);
    if (takes_loudness && profile_takes_peak(self, dbtp))
        return 0;

    double for_loudness_db = takes_loudness ? 0 : self->target_lufs - profile_as_shown(lufs);
    double for_peak_db = self->highest_dbtp - profile_as_shown(dbtp);
    double gain_db = fmin(for_loudness_db, for_peak_db);
    if (!profile_takes_loudness(self, profile_as_shown(lufs) + gain_db))
        return NAN;
    return round_to(gain_db, LEVEL_DECIMALS);
}
