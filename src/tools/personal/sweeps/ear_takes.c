#include "tools/personal/sweeps/ear_takes.h"

#include "tools/personal/sweeps/take.h"

static bool open_take(take_list *list, size_t take, bool may_be_mono, arena *scratch,
                      whole_take *out) {
    diag *log = &list->job.log;
    audio_file audio;
    log->file = list->paths[take];
    if (!audio_file_read(&audio, list->paths[take], TAKE_LONGEST_S, scratch, log))
        return false;
    if (!take_check_channels(&audio, may_be_mono, log))
        return false;
    return whole_take_open(out, &list->deconvolver, &audio, log);
}

bool ear_takes_visit(take_list *list, ear_take_visitor visitor) {
    size_t count = list->table.rows;
    for (size_t take = 0; take < count; take++) {
        if (!settings_go_on(list->job.settings, (double)take, (double)count, &list->job.log))
            return false;

        arena scratch = {0};
        whole_take whole = {0};
        bool is_visited = open_take(list, take, visitor.may_be_mono, &scratch, &whole) &&
                          visitor.visit(visitor.context, take, &whole);
        arena_free(&whole.pool);
        arena_free(&scratch);
        if (!is_visited)
            return false;
    }
    return true;
}

take_channel ear_takes_channel(size_t ear) {
    const char *name = ear == 0 ? "its left channel" : "its right channel";
    return (take_channel){.index = ear, .microphone = ear, .name = name};
}
