/* Keeps a session in step with its device. PipeWire changes its rate when another program asks it
 * to. The desk and the transport's switches do not depend on the rate, and are left as they are;
 * the rest is made again. mixer.h shows how the two threads take turns. */
#include "live/session.h"

#include "base/limits.h"
#include "live/audio/retime.h"

bool session_check_rate(int rate_hz, diag *log) {
    if (rate_hz < LIMIT_LOWEST_RATE_HZ || rate_hz > LIMIT_HIGHEST_RATE_HZ)
        return FAIL(log, PINNA_ERROR_OUTPUT, "the device runs at %d Hz; the limit is %d to %d",
                    rate_hz, LIMIT_LOWEST_RATE_HZ, LIMIT_HIGHEST_RATE_HZ);
    return true;
}

static bool retune(live_session *self, int rate_hz, diag *log) {
    mixer *mix = &self->mixer;
    if (!session_check_rate(rate_hz, log))
        return false;

    /* A change that is being prepared reads the model, which is about to be replaced. */
    switcher_settle(&self->desk.switcher, log);

    /* The file comes first, so that it is read ahead while the engine is made. */
    if (self->input) {
        transport_retune(&mix->transport, rate_hz, mix->resume_mark);
        if (!retime_scene(&self->model, &self->input->model, rate_hz))
            return FAIL_MEMORY(log);
    }

    pinna_engine *next = switcher_retune(&self->desk.switcher, rate_hz, log);
    if (!next)
        return false;
    mixer_retune(mix, rate_hz, next);

    desk_restore_controls(&self->desk);
    self->desk.scene_version++; /* /scene gives the rate */

    if (self->feeder)
        feeder_await(self->feeder);
    mixer_resume(mix);
    return true;
}

bool session_follow_device(live_session *self, diag *log) {
    if (atomic_load(&self->mixer.is_suspended))
        return retune(self, atomic_load(&self->output->rate_hz), log);

    /* No callback is there to end the last sound's ringing, or to take up a switch. */
    if (self->output->is_idle)
        mixer_rest(&self->mixer);

    device_set_delay(self->output, atomic_load(&self->mixer.delay_frames));
    return true;
}
