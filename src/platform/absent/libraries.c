/* For a system with no shared libraries, and with no users whose rights could differ. */
#include <stdlib.h>

#include "platform/environment.h"
#include "platform/linked_function.h"

const char *environment_value(const char *name) {
    return getenv(name);
}

loaded_function library_find_function(const char *library, const char *name) {
    (void)library;
    (void)name;
    return NULL;
}

loaded_function linked_function_find(const char *name) {
    (void)name;
    return NULL;
}
