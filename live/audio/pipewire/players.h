/* Follows the players that are linked to the sink, and keeps PipeWire from upmixing them.
 *
 * A player's stream is fitted to the device in the player's own process. Unless it is configured
 * otherwise, PipeWire 0.3.65 there spreads stereo over every speaker, and plays the surrounds
 * of 5.1 from both the sides and the rears of 7.1, each at full level. Later versions do neither.
 * So each player is told not to upmix for as long as it is linked to the sink. One whose properties
 * say how to upmix is left alone, since that is the user's own choice. */
#ifndef PINNA_LIVE_AUDIO_PIPEWIRE_PLAYERS_H
#define PINNA_LIVE_AUDIO_PIPEWIRE_PLAYERS_H

#include <spa/param/audio/raw.h>

#include "live/audio/pipewire/library.h"

enum { MOST_PLAYERS = 128 };

typedef struct player {
    struct pw_node *node; /* NULL if the entry is free */
    struct spa_hook hook;
    uint32_t node_id;
    uint32_t link_id; /* its first link to the sink; the others come and go with that */
    bool would_upmix; /* by this PipeWire's default */
    bool is_told;
    struct spa_audio_info_raw format; /* its own; it has no channels until that is known */
    bool is_format_new;
} player;

typedef struct player_list {
    player entries[MOST_PLAYERS];
} player_list;

/* For each new link to the sink. */
void players_link(player_list *self, const pipewire_library *pw, struct pw_registry *registry,
                  uint32_t link_id, uint32_t node_id);

/* For each object that goes. */
void players_unlink(player_list *self, const pipewire_library *pw, uint32_t id);

size_t players_count(const player_list *self);
bool players_have_mono(const player_list *self);

/* PipeWire folds most channels that the device lacks into others, but 0.3.65 drops the heights.
 * Each format of a player's gets one warning. */
void players_warn_of_lost_heights(player_list *self, const struct spa_audio_info_raw *device,
                                  diag *log);

/* Gives each its former way back. */
void players_release(player_list *self, const pipewire_library *pw);

#endif
