#include "live/audio/pipewire/library.h"

#include <stdlib.h>

#include "base/numeric.h"
#include "platform/environment.h"

#define LIBRARY_FILE "libpipewire-0.3.so.0"

static loaded_function find(const char *name, diag *log) {
    loaded_function function = library_find_function(LIBRARY_FILE, name);
    if (!function)
        diag_fail(log, PINNA_ERROR_OUTPUT,
                  "PipeWire is not installed, or is too old: there is no %s that has %s()",
                  LIBRARY_FILE, name);
    return function;
}

bool pipewire_library_load(pipewire_library *self, diag *log) {
#define FIND(name) self->name = (__typeof__(self->name))find("pw_" #name, log);
    PIPEWIRE_FUNCTIONS(FIND)
#undef FIND

    return log->status == PINNA_OK;
}

bool pipewire_library_is_before(const pipewire_library *self, int major, int minor, int micro) {
    const int wanted[] = {major, minor, micro};
    const char *rest = self->get_library_version();

    for (size_t i = 0; i < COUNT_OF(wanted); i++) {
        char *end = NULL;
        long number = strtol(rest, &end, 10);
        if (number != wanted[i])
            return number < wanted[i];
        rest = *end == '.' ? end + 1 : end;
    }
    return false;
}
