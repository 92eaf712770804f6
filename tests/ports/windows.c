/* The calls of POSIX that the tests make and Windows lacks. The guard lets a linter pass over it.
 */
#include "support/check.h"

#ifdef _WIN32

#include <direct.h>
#include <process.h>

int setenv(const char *name, const char *value, int replaces) {
    if (!replaces && getenv(name))
        return 0;
    return _putenv_s(name, value) == 0 ? 0 : -1;
}

/* Making a link needs rights that few users have, so the case is skipped. */
int symlink(const char *target, const char *path) {
    (void)target;
    (void)path;
    skip();
    return -1;
}

char *mkdtemp(char *pattern) {
    char *digits = pattern + strlen(pattern) - strlen("XXXXXX");
    for (unsigned attempt = 0; attempt < 1000; attempt++) {
        snprintf(digits, sizeof "XXXXXX", "%06u", ((unsigned)_getpid() + attempt) % 1000000);
        if (_mkdir(pattern) == 0)
            return pattern;
    }
    return NULL;
}

#endif
