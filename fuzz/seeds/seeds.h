/* The first corpus of each fuzz target. */
#ifndef PINNA_FUZZ_SEEDS_H
#define PINNA_FUZZ_SEEDS_H

#include "support/files.h"

/* Adds one input to the corpus of fuzz_<target>.c. */
void seed(const char *target, blob content);

void seed_adm(void);
void seed_atmos(void);
void seed_containers(void);
void seed_films(void);
void seed_listener(void);
void seed_meshes(void);
void seed_packets(void);
void seed_texts(void);

#endif
