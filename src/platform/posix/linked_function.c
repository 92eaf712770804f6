#include "platform/linked_function.h"

#include <dlfcn.h>
#include <string.h>

loaded_function linked_function_find(const char *name) {
    void *symbol = dlsym(RTLD_DEFAULT, name);

    /* ISO C has no cast from an object's pointer to a function's. */
    loaded_function function = NULL;
    memcpy(&function, &symbol, sizeof function);
    return function;
}
