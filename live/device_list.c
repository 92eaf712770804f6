#include "live/live.h"

#include "live/audio/device.h"
#include "report/page.h"

pinna_status live_list_devices(pinna_report **report, pinna_error *error) {
    page_job job;
    if (page_job_begin(&job, NULL, error))
        device_list_portaudio(&job.draft, &job.log);
    return page_job_end(&job, report);
}

pinna_status live_list_sink_outputs(pinna_report **report, pinna_error *error) {
    page_job job;
    if (page_job_begin(&job, NULL, error))
        device_list_pipewire(&job.draft, &job.log);
    return page_job_end(&job, report);
}
