#include "platform/environment.h"

#include <stdlib.h>

#include "platform/linked_function.h"
#include "platform/windows/win32.h"

/* No program on Windows takes on its owner's rights. */
const char *environment_value(const char *name) {
    return getenv(name);
}

loaded_function library_find_function(const char *library, const char *name) {
    wchar_t wide_library[FILE_PATH_BYTES];
    if (win32_widen(library, wide_library) != 0)
        return NULL;

    /* The usual search would include the present folder, which may be anyone's. */
    HMODULE module = LoadLibraryExW(wide_library, NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
    return module ? (loaded_function)GetProcAddress(module, name) : NULL;
}

/* Windows has no list of all the functions in a process: each DLL must be asked by its name. */
loaded_function linked_function_find(const char *name) {
    (void)name;
    return NULL;
}
