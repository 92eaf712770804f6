#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "cli.h"

bool folder_make(const char *path) {
    char *parents = strdup(path);
    for (char *slash = parents; slash && *slash && (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(parents, 0777); /* if this matters, the last one fails and says why */
        *slash = '/';
    }
    free(parents);
    struct stat status;
    if (mkdir(path, 0777) == 0 ||
        (errno == EEXIST && stat(path, &status) == 0 && S_ISDIR(status.st_mode)))
        return true;
    console_fail(EXIT_FAILED, "%s: cannot make the folder: %s", path,
                 errno == EEXIST ? "a file has that name" : strerror(errno));
    return false;
}
