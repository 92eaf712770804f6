#include "support.h"

#include <sys/mman.h>
#include <unistd.h>

#include "offline/offline.h"
#include "pinna/pinna.h"

const char *fuzz_file(const void *data, size_t size) {
    static int fd = -1;
    static char path[32];
    if (fd < 0) {
        /* No input may start ffmpeg, which has fuzzers of its own. */
        setenv("PATH", "/nowhere", 1);
        fd = memfd_create("fuzz", 0);
        text_format(path, sizeof path, "/proc/self/fd/%d", fd);
    }
    REQUIRE(ftruncate(fd, 0) == 0 && pwrite(fd, data, size, 0) == (ssize_t)size);
    return path;
}

void fuzz_check_scene(const scene *model) {
    for (size_t i = 0; i < model->track_count; i++)
        REQUIRE(model->tracks[i].type != PINNA_TRACK_UNUSED || *model->tracks[i].note);
    for (size_t i = 0; i < model->source_count; i++) {
        const source *one = &model->sources[i];
        for (size_t k = 0; k < one->feed_count; k++)
            REQUIRE(one->feeds[k].track < model->track_count);
        for (size_t k = 0; k < one->line.count; k++) {
            const waypoint *now = &one->line.waypoints[k];
            REQUIRE(now->start >= 0 && now->transition_frames >= 0 &&
                    now->start + now->transition_frames <= now->end);
            REQUIRE(k ? now[-1].end <= now->start &&
                            (!now->transition_frames || now[-1].end == now->start)
                      : !now->transition_frames);
            REQUIRE(isfinite(now->gain + now->place.position[0] + now->place.position[1] +
                             now->place.position[2]));
        }
    }
}

static void render_start(pinna_scene *input, const pinna_settings *settings) {
    offline_render offline;
    diag log = {0};
    if (offline_open(&offline, input, settings, &(offline_options){0}, &log) &&
        offline_next(&offline, &log))
        for (size_t i = 0; i < offline.chunk_frames; i++)
            REQUIRE(isfinite(offline.ears[0][i] + offline.ears[1][i]));
    offline_close(&offline);
}

void fuzz_open_and_render(const char *path) {
    pinna_settings settings = *settings_or_defaults(NULL);
    settings.blend = 0;
    settings.threads = 1;
    settings.block_frames = 16;
    pinna_report *report = NULL;
    pinna_scene *input = NULL;
    if (pinna_scene_open(path, &settings, &input, NULL) != PINNA_OK)
        return;
    fuzz_check_scene(&input->model);
    render_start(input, &settings);
    pinna_scene_close(input);
    REQUIRE(pinna_describe(path, &settings, &report, NULL) == PINNA_OK);
    pinna_report_destroy(report);
}
