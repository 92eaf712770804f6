#include "live/control/osc.h"

#include <string.h>

#include "live/control/adm_osc.h"

typedef struct osc_receiver {
    desk *target;
    const osc_replies *replies;
} osc_receiver;

/* The addresses under /pinna. */
static bool take_command(desk *target, const osc_pattern *pattern, const osc_message *message) {
    static const char *const names[] = {"pause",    "loop",   "seek", "blend",
                                        "recentre", "method", "room", "hrtf"};
    if (pattern->count != 2 || !osc_matches(pattern->parts[0], "pinna"))
        return false;

    bool is_taken = false;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        bool has_its_value = message->count == 1 || strcmp(names[i], "recentre") == 0;
        if (!has_its_value || !osc_matches(pattern->parts[1], names[i]))
            continue;

        if (desk_command(target, names[i], message->values[0], NO_TRACK))
            is_taken = true;
    }
    return is_taken;
}

static bool take_message(void *context, const osc_message *message) {
    const osc_receiver *receiver = context;
    desk *target = receiver->target;
    if (desk_take_tracker_message(target, message->address, message->values, message->count))
        return true;

    osc_pattern pattern;
    if (!osc_pattern_split(&pattern, message->address))
        return false;

    bool is_command = take_command(target, &pattern, message);
    bool is_adm = adm_osc_take(target, &pattern, message, receiver->replies);
    return is_command || is_adm;
}

bool osc_take_packet(desk *target, void *packet, size_t bytes, const osc_replies *replies) {
    osc_receiver receiver = {.target = target, .replies = replies};
    return osc_packet_read(packet, bytes, take_message, &receiver);
}
