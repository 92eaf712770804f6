/* The list of a film's audio tracks. */
#ifndef PINNA_TOOLS_INFO_FILM_TRACKS_H
#define PINNA_TOOLS_INFO_FILM_TRACKS_H

#include "formats/audio/film/film_track.h"
#include "report/report.h"

/* Adds it to the text and to the JSON. */
void describe_film_tracks(const film_track *film, pinna_report *draft);

#endif
