/* Finds the listener's settings file, by the XDG Base Directory Specification. */
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli.h"

int listener_load(const call *given) {
    const char *path = given->options[OPTION_SETTINGS], *folder = getenv("XDG_CONFIG_HOME"),
               *home = getenv("HOME");
    char usual[PATH_MAX] = "";
    if (folder && *folder == '/')
        snprintf(usual, sizeof usual, "%s/pinna/settings.conf", folder);
    else if (home)
        snprintf(usual, sizeof usual, "%s/.config/pinna/settings.conf", home);
    if (path ? !strcmp(path, "none") : access(usual, F_OK) != 0)
        return EXIT_OK;
    pinna_error error;
    pinna_status status = pinna_settings_load(given->settings, path ? path : usual, &error);
    return status == PINNA_OK ? EXIT_OK : console_fail_with(status, &error);
}
