/* SOFA files (AES69). */
#ifndef PINNA_IO_SOFA_SOFA_H
#define PINNA_IO_SOFA_SOFA_H

#include "hrtf/brir.h"
#include "hrtf/set.h"
#include "io/sofa/netcdf_file.h"

/* One set of distinct directions at one distance. Free `set->pool` even if this fails. */
bool sofa_read_hrtf(const char *path, hrtf_set *set, diag *log);

/* The same from an open file. */
bool sofa_take_hrtf(netcdf_file *file, hrtf_set *set);

/* Free `set->pool` even if this fails. */
bool sofa_read_room(const char *path, brir_set *set, diag *log);

/* One measurement for each seating, with no directions. Free `set->pool` even if this fails. */
bool sofa_read_headphones(const char *path, hrtf_set *set, diag *log);

/* Writes SimpleFreeFieldHRIR, whole or not at all. The ITD must be in the responses. `angles_deg`
 * is [count][azimuth, elevation], or NULL to take them from the set's directions. */
bool sofa_write_hrtf(const char *path, const hrtf_set *set, const double *angles_deg,
                     const char *history, diag *log);

typedef struct sofa_pose {
    vec3 heard, in_room; /* the source's direction from the head, and in the room's axes */
    vec3 listener;
    float radius_m, yaw_deg, pitch_deg;
} sofa_pose;

/* [measurements][emitters], in the file's pool. NULL on failure. */
sofa_pose *sofa_read_poses(netcdf_file *file, size_t measurements, size_t emitters);

bool sofa_read_rate(netcdf_file *file, double *rate_hz);

/* The variable that holds the measurements, whatever their form. */
netcdf_variable sofa_data(const netcdf_file *file);

/* Creates the set and fills its responses from impulse responses, transfer functions or
 * second-order sections. */
bool sofa_read_responses(netcdf_file *file, hrtf_set *set);
bool sofa_read_transfer_functions(netcdf_file *file, const netcdf_variable *real, hrtf_set *set);

/* Fills the set's directions as the listener has them, and clears `keep` for all measurements
 * but those of the best distance. */
bool sofa_read_directions(netcdf_file *file, hrtf_set *set, bool *keep);

#endif
