/* How the library's messages read when they come from the command. */
#include "dialect.h"

#include <string.h>

static const char *advice_on(const char *topic) {
    if (strcmp(topic, "hrtf") == 0)
        return "install libmysofa1 or ";
    if (strcmp(topic, "lapack") == 0)
        return "; install the package liblapacke";
    if (strcmp(topic, "ffmpeg") == 0)
        return "; install the package ffmpeg";
    if (strcmp(topic, "output") == 0)
        return "-o ";
    return "";
}

const dialect COMMAND_DIALECT = {
    .before_name = "--",
    .before_value = " ",
    .after = "",
    .advice = advice_on,
};
