#include "platform/environment.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *environment_value(const char *name) {
#ifdef HAVE_SECURE_GETENV
    return secure_getenv(name);
#else
    if (getuid() != geteuid() || getgid() != getegid())
        return NULL;
    return getenv(name);
#endif
}

loaded_function library_find_function(const char *library, const char *name) {
    void *handle = dlopen(library, RTLD_LAZY | RTLD_LOCAL | RTLD_NODELETE);
    if (!handle)
        return NULL;
    void *symbol = dlsym(handle, name);
    dlclose(handle);

    /* ISO C has no cast from an object's pointer to a function's. */
    loaded_function function = NULL;
    memcpy(&function, &symbol, sizeof function);
    return function;
}
