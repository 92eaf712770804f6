#include "live/control/steering.h"
#include "live/page/api_parts.h"

#define QUIETEST_DB (-90.0)
#define QUIETEST_LUFS (-70.0) /* the absolute gate of ITU-R BS.1770 */

static json_t *triple_of(double first, double second, double third, int decimals) {
    return json_pack("[ooo]", report_real(first, decimals), report_real(second, decimals),
                     report_real(third, decimals));
}

static json_t *level_db_of(double peak) {
    return report_real(fmax(db_of_power(peak * peak), QUIETEST_DB), 1);
}

static json_t *track_state(const desk *self, size_t index) {
    const desk_track *track = &self->tracks[index];
    waypoint now = desk_track_waypoint(self, index);
    bool is_present = now.gain != 0;

    double peak = 0;
    if (is_present) {
        float input_peak = atomic_load(&self->mixer->sources[track->source].peak);
        peak = input_peak * fabsf(now.gain) * track->gain;
    }

    json_t *position = json_null();
    if (is_present && place_has_position(&now.place)) {
        vec3 point = place_in_cube(&now.place);
        position = triple_of(point.x, point.y, point.z, 3);
    }

    const json_member members[] = {
        {"xyz", position},
        {"level_db", level_db_of(peak)},
        {"mute", json_boolean(track->is_muted)},
        {"solo", json_boolean(track->is_soloed)},
        {"silent", json_boolean(desk_track_is_silent(self, index))},
    };
    return api_object_of(members, COUNT_OF(members));
}

static json_t *angles_of(rotation pose) {
    float angles_deg[3];
    rotation_angles_deg(pose, angles_deg);
    return triple_of(angles_deg[0], angles_deg[1], angles_deg[2], 1);
}

static json_t *loudness_of(double lufs) {
    return lufs >= QUIETEST_LUFS ? report_real(lufs, 1) : json_null();
}

static json_t *meter_state(const desk *self) {
    output_reading reading = output_meter_read(self->meter);

    /* A sink that rests gives the meter nothing, and so its last reading would stand. */
    bool is_silent = atomic_load(&self->mixer->load) == 0;
    const json_member members[] = {
        {"momentary_lufs", is_silent ? json_null() : loudness_of(reading.momentary_lufs)},
        {"short_term_lufs", is_silent ? json_null() : loudness_of(reading.short_term_lufs)},
        {"integrated_lufs", loudness_of(reading.integrated_lufs)},
        {"highest_peaks_db", json_pack("[oo]", level_db_of(reading.highest_peaks[0]),
                                       level_db_of(reading.highest_peaks[1]))},
    };
    return api_object_of(members, COUNT_OF(members));
}

static json_t *region_of(const desk *self) {
    if (self->region.end <= self->region.start)
        return json_null();

    /* Six decimals name a sample at any rate. */
    double rate_hz = self->input->model.rate_hz;
    return json_pack("[oo]", report_real((double)self->region.start / rate_hz, 6),
                     report_real((double)self->region.end / rate_hz, 6));
}

static json_t *timecode_at(const desk *self, double position_s) {
    const timecode_clock *clock = &self->model->timecode;
    if (!timecode_has_offset(clock) && clock->rate == FRAME_RATE_UNSTATED)
        return json_null();

    char label[TIMECODE_BYTES];
    return json_string(timecode_format(clock, position_s, label));
}

json_t *api_state(const desk *self) {
    static const char *const tracker_states[] = {[LIVE_NO_TRACKER] = "none",
                                                 [LIVE_TRACKER_AWAITED] = "awaited",
                                                 [LIVE_TRACKER_HEARD] = "heard",
                                                 [LIVE_TRACKER_SILENT] = "silent"};
    static const char *const match_states[] = {[DESK_MATCH_OFF] = "off",
                                               [DESK_MATCH_MEASURING] = "measuring",
                                               [DESK_MATCH_HOLDS] = "matched",
                                               [DESK_MATCH_FAILS] = "unmatched"};
    live_status status;
    desk_read_status(self, &status);

    json_t *tracks = json_array();
    for (size_t i = 0; i < self->track_count; i++)
        json_array_append_new(tracks, track_state(self, i));

    /* The tracker turns the head within the pose that the settings give it. */
    rotation tracked = tracker_pose(&self->tracker);
    rotation planned = head_plan_at(&self->mixer->head, status.position_s);
    vec3 standing_m = vec3_add(steering_position_m(self),
                               head_plan_position_at(&self->mixer->head, status.position_s));

    const json_member members[] = {
        {"version", json_integer(self->scene_version)},
        {"sound_version", json_integer(self->sound_version)},
        {"waveform_version", json_integer((json_int_t)api_waveform_version(self))},
        {"position_s", report_real(status.position_s, 3)},
        {"timecode", timecode_at(self, status.position_s)},
        {"region_s", region_of(self)},
        {"volume_db", report_real(self->volume_db, 1)},
        {"meter", meter_state(self)},
        {"slot", json_integer((json_int_t)self->slot)},
        {"match", json_string(match_states[desk_match_of(self)])},
        {"trim_db", report_real(self->trim_db, 2)},
        {"paused", json_boolean(status.paused)},
        {"loop", json_boolean(atomic_load(&self->mixer->transport.is_looping))},
        {"peaks_db", json_pack("[oo]", level_db_of(status.peaks[0]), level_db_of(status.peaks[1]))},
        {"limiting", json_boolean(status.limiting)},
        {"load", report_real(status.load, 3)},
        {"late_blocks", json_integer((json_int_t)status.late_blocks)},
        {"drop_outs", json_integer((json_int_t)status.drop_outs)},
        {"tracker", json_string(tracker_states[status.tracker])},
        {"head", angles_of(tracked)},
        {"facing", angles_of(rotation_product(planned, tracked))},
        {"standing_m", triple_of(standing_m.x, standing_m.y, standing_m.z, 3)},
        {"blend", report_real(status.blend, 3)},
        {"chosen", api_chosen(self, &self->switcher.wanted)},
        {"switching", json_boolean(status.switching)},
        {"refusal", report_string(self->switcher.refusal.message)},
        {"tracks", tracks},
    };
    return api_object_of(members, COUNT_OF(members));
}
