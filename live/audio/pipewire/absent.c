/* In place of this folder's other files, where PipeWire's headers were not found. */
#include "live/audio/device.h"

static bool refuse(diag *log) {
    return FAIL(log, PINNA_ERROR_OUTPUT,
                "this Pinna was built without PipeWire; build it again with libpipewire's headers");
}

device *device_open_pipewire(const device_request *request, diag *log) {
    (void)request;
    refuse(log);
    return NULL;
}

bool device_list_pipewire(pinna_report *draft, diag *log) {
    (void)draft;
    return refuse(log);
}
