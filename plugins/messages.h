/* The patch messages by which a host sets the files and asks for them, on the audio thread. */
#ifndef PINNA_PLUGINS_MESSAGES_H
#define PINNA_PLUGINS_MESSAGES_H

#include <lv2/atom/forge.h>

#include "plugins/loader.h"

/* The host's numbers for URIs. The forge has those of the atoms' types. */
typedef struct vocabulary {
    LV2_Atom_Forge forge;
    LV2_URID get;
    LV2_URID set;
    LV2_URID property;
    LV2_URID value;
    LV2_URID version;
    LV2_URID files[FILE_ID_COUNT];
} vocabulary;

void vocabulary_init(vocabulary *self, LV2_URID_Map *map);

typedef struct messenger {
    const vocabulary *words;
    file_paths files;
    bool is_untold[FILE_ID_COUNT]; /* the host has yet to be sent it */
} messenger;

/* Passes each file that the host sets on to the loader, and returns whether there was any.
 * `requests` may be NULL. Real-time safe. */
bool messenger_read(messenger *self, const LV2_Atom_Sequence *requests, loader *files);

/* What does not fit waits for the next call. `notices` may be NULL. Real-time safe. */
void messenger_write(messenger *self, LV2_Atom_Sequence *notices, const plugin_model *model);

/* Copies a path of up to `bytes`, which need not have its terminator. One that is too long is cut
 * short, and so fails to load. Real-time safe. */
void copy_path(char out[FILE_PATH_BYTES], const char *path, size_t bytes);

#endif
