/* SOFA files (AES69), as HRTFs, measured rooms and headphone measurements.
 *
 *     netcdf_file.c   variables and attributes
 *     shape.c         which variable holds the data, and in what order
 *     positions.c     one list of positions, in any coordinates and units
 *     poses.c         where the source and the head were, from those lists
 *     responses.c     impulse responses, from any form of data (with transfer.c)
 *     sofa.c          an HRTF (with directions.c)
 *     room.c          a room (with room_grid.c)
 *     headphones.c    a headphone measurement */
#ifndef PINNA_FORMATS_RESPONSES_SOFA_SOFA_H
#define PINNA_FORMATS_RESPONSES_SOFA_SOFA_H

#include "formats/responses/sofa/shape.h"
#include "hrtf/brir.h"
#include "hrtf/set.h"

/* Gives one set of distinct directions at one distance, checked for sense. Free `set->pool` even if
 * this fails. */
bool sofa_read_hrtf(const char *path, hrtf_set *set, diag *log);

/* The same from an open file. */
bool sofa_take_hrtf(netcdf_file *file, hrtf_set *set);

/* As sofa_read_hrtf(), and gives the set a shell for each of the file's other distances. */
bool sofa_read_hrtf_shells(const char *path, hrtf_set *set, diag *log);

/* Gives a room, checked for sense. Free `set->pool` even if this fails. */
bool sofa_read_room(const char *path, brir_set *set, diag *log);

/* The same from an open file. */
bool sofa_take_room(netcdf_file *file, brir_set *set);

/* Gives one measurement for each seating, with no directions. Free `set->pool` even if this fails.
 */
bool sofa_read_headphones(const char *path, hrtf_set *set, diag *log);

/* The same from an open file. */
bool sofa_take_headphones(netcdf_file *file, hrtf_set *set);

#endif
