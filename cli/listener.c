/* Reads as much of the listener's settings file as a command has a use for. */
#include "listener.h"

#include <assert.h>
#include <string.h>

#include "console.h"
#include "options.h"
#include "settings/settings_file.h"

/* A command takes from the file only what it takes as an option. So "hrtf pick" is spared a blend
 * or a measured room, under which the sets that it compares would all sound alike. It has no option
 * for the sets' EQ, and does follow the file in that. */
static exit_status load_file(const command *self, pinna_settings *settings, const char *path) {
    option_list options = options_of(self);
    bool skips[MOST_OPTIONS] = {0};
    assert(setting_row_count() <= MOST_OPTIONS);
    for (size_t i = 0; i < setting_row_count(); i++) {
        const char *name = setting_row_at(i)->info.name;
        skips[i] = !options_find(&options, name) && strcmp(name, "hrtf-eq") != 0;
    }

    settings_filter filter = {.skips = skips, .skips_measured_room = self->job == JOB_HRTF_PICK};
    pinna_error error;
    pinna_status status = settings_file_load(settings, path, &filter, &error);
    return status == PINNA_OK ? EXIT_OK : console_fail_with(status, &error);
}

exit_status listener_load(const command *self, const call *given) {
    const char *named_path = given->options[OPTION_SETTINGS];
    if (named_path && strcmp(named_path, "none") == 0)
        return EXIT_OK;
    if (named_path)
        return load_file(self, given->settings, named_path);

    char usual_path[FILE_PATH_BYTES];
    if (!settings_file_find(usual_path))
        return EXIT_OK;
    return load_file(self, given->settings, usual_path);
}
