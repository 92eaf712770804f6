/* Analyses invented answers to listening tests. */
#ifndef PINNA_TESTS_SUPPORT_ANSWERS_H
#define PINNA_TESTS_SUPPORT_ANSWERS_H

#include "support/reports.h"

/* As measure() does, for any number of files. */
const char *analyse_files(const char *paths);

/* Saves the table as answers.csv, and analyses that. It must succeed. */
void analyse(const char *table);

/* The same for a table that was built up, which is freed. */
void analyse_built(text *table);

/* A string of the JSON, by a path such as "excluded/0". */
const char *word(const char *path);

/* The length of an array of the JSON. */
size_t length_of(const char *path);

#endif
