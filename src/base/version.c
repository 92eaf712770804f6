#include "pinna/status.h"

const char *pinna_version(void) {
    return PINNA_VERSION;
}
