#include "formats/audio/faults.h"

void faults_note(fault_record *self, fault_kind kind, double time_s) {
    if (kind == FAULT_NONE || atomic_load(&self->is_noted[kind]))
        return;

    self->first_s[kind] = time_s;
    atomic_store(&self->is_noted[kind], true);
}

static void warn_of(fault_kind kind, double time_s, diag *log) {
    switch (kind) {
    case FAULT_DAMAGE:
        diag_warn_of_damage(
            log, "it has damaged frames, the first near %.0f s; they are concealed or silent",
            time_s);
        break;
    case FAULT_LOSS:
        diag_warn_of_damage(log, "it has damaged frames; some may be left out, and since it has no "
                                 "timestamps, what follows them then comes early");
        break;
    case FAULT_GAP:
        diag_warn(
            log,
            "its timestamps jump, first near %.0f s; gaps are filled with silence and overlaps "
            "are cut, so that it stays in sync",
            time_s);
        break;
    case FAULT_CHANGE:
        diag_warn(log,
                  "its channels or its rate change, first near %.0f s; all of it is converted to "
                  "one layout and rate",
                  time_s);
        break;
    default:
        diag_warn_of_damage(
            log, "it is cut short, or cannot be read to its end; it plays as far as it goes");
    }
}

void faults_warn(const fault_record *self, unsigned *told, diag *log) {
    for (fault_kind kind = FAULT_DAMAGE; kind < FAULT_KINDS; kind++) {
        unsigned flag = 1U << kind;
        if ((*told & flag) == 0 && atomic_load(&self->is_noted[kind])) {
            *told |= flag;
            warn_of(kind, self->first_s[kind], log);
        }
    }
}
