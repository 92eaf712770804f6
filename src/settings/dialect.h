/* For a host that names the settings in a way of its own, as the command does. */
#ifndef PINNA_SETTINGS_DIALECT_H
#define PINNA_SETTINGS_DIALECT_H

#include "base/dialect.h"
#include "pinna/settings.h"

/* Every message of a call that is given these settings is then spelt so. The dialect must last. */
void settings_set_dialect(pinna_settings *settings, const dialect *spelling);

/* It hears what a long job is about to take, which is no warning. */
void settings_set_note_callback(pinna_settings *settings, pinna_warning_fn on_note);

#endif
