/* What the page may switch among. Its requests give only numbers in these lists, so it can open no
 * file that the command line did not name. */
#ifndef PINNA_LIVE_CONTROL_CHOICES_H
#define PINNA_LIVE_CONTROL_CHOICES_H

#include "live/live.h"
#include "settings/settings.h"

#define SMALL_ROOM "5x4x2.8@0.4"
#define LARGE_ROOM "12x9x5@1.2"

/* The longest list has the four rooms that are always offered, the settings' room, and all that
 * --also gives. */
enum { MOST_CHOICES = 4 + 1 + LIVE_MOST_ALSO };

typedef enum choice_kind {
    CHOICE_METHOD,
    CHOICE_ROOM,
    CHOICE_HRTF,
    CHOICE_HEADPHONES,
    CHOICE_KINDS
} choice_kind;

enum { CHOICE_NAME_BYTES = 256 };

/* The values that one setting may be given. An empty one is the default. */
typedef struct choice_list {
    const char *setting;
    size_t count;
    const char *values[MOST_CHOICES];
    char words[256]; /* holds the values if they come from the setting's row; do not copy such a
                        list */
} choice_list;

/* Sorts what --also gave into HRTFs and rooms, and fails on one that cannot be used. */
bool choices_fill(choice_list lists[CHOICE_KINDS], const pinna_settings *settings,
                  const live_options *options, diag *log);

/* Adds a value, which must last, unless it is there. False if the list is full. */
bool choices_add(choice_list *list, const char *value, size_t *number);

/* The number of the choice that these settings have. */
size_t choices_current(const choice_list lists[CHOICE_KINDS], choice_kind kind,
                       const pinna_settings *settings);

/* Gives the settings a choice, by its number. */
bool choices_apply(const choice_list *list, size_t number, pinna_settings *settings);

/* A choice as it is given on the command line, but a file without its folder. */
const char *choices_label(const choice_list lists[CHOICE_KINDS], choice_kind kind, size_t number);

/* The same in plain words, for a person. It may be written to `spare`. */
const char *choices_name(const choice_list lists[CHOICE_KINDS], choice_kind kind, size_t number,
                         char spare[CHOICE_NAME_BYTES]);

/* All in which two sounds of one session can differ, but for the blend. */
typedef struct sound_key {
    size_t chosen[CHOICE_KINDS];
    int blend_law; /* a choice may overrule a saved one, or a saved compensation */
    int compensation;
    track_modes modes;
} sound_key;

sound_key choices_key(const choice_list lists[CHOICE_KINDS], const pinna_settings *settings);
bool sound_keys_agree(const sound_key *a, const sound_key *b);

/* Whether one engine would serve both. */
bool choices_agree(const choice_list lists[CHOICE_KINDS], const pinna_settings *a,
                   const pinna_settings *b);

#endif
