#include "formats/scene/damf/set_names.h"

#include <string.h>

#include "base/numeric.h"
#include "base/text.h"

size_t damf_manifest_path_bytes(const char *path) {
    static const char *const endings[] = {".atmos", ".atmos.audio", ".atmos.metadata",
                                          ".atmos.dbmd"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (text_ends_with(path, endings[i]))
            return strlen(path) - strlen(endings[i]) + strlen(".atmos");
    return 0;
}
