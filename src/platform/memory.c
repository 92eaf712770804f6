/* Linux grants any allocation, and kills the process later if the pages are not there. So a job
 * that needs much has to ask first. Its answers are files, which other systems lack: there an
 * allocation that does not fit fails by itself, or swaps. */
#include "platform/memory.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "platform/files.h"

enum { REPORT_BYTES = 4096 };

/* Empty if the file cannot be read. */
static void read_report(const char *path, char out[REPORT_BYTES]) {
    out[0] = '\0';
    int fd = file_open_to_read(path);
    if (fd < 0)
        return;

    int64_t count = file_read(fd, out, REPORT_BYTES - 1);
    out[count > 0 ? count : 0] = '\0';
    file_close(fd);
}

/* Infinity if no number follows the label, as where a limit is "max". */
static double number_in(const char *path, const char *label) {
    char report[REPORT_BYTES];
    read_report(path, report);
    const char *start = strstr(report, label);
    if (!start)
        return INFINITY;

    start += strlen(label);
    char *end = NULL;
    unsigned long long number = strtoull(start, &end, 10);
    return end > start ? (double)number : INFINITY;
}

/* The process's control group is bound by its own limit, and by that of each group above it. */
static double container_bytes(void) {
    double bytes = number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes", "");

    char report[REPORT_BYTES];
    read_report("/proc/self/cgroup", report);
    char *group = strstr(report, "0::/");
    if (!group)
        return bytes;
    group += strlen("0::");
    group[strcspn(group, "\n")] = '\0';

    for (;;) {
        char path[2 * REPORT_BYTES];
        snprintf(path, sizeof path, "/sys/fs/cgroup%s/memory.max", group);
        bytes = fmin(bytes, number_in(path, ""));

        char *last_slash = strrchr(group, '/');
        if (!last_slash)
            return bytes;
        *last_slash = '\0';
    }
}

double memory_available_bytes(void) {
    double machine_bytes = 1024 * number_in("/proc/meminfo", "MemAvailable:");
    double process_bytes = fmin(number_in("/proc/self/limits", "Max address space"),
                                number_in("/proc/self/limits", "Max data size"));
    return fmin(process_bytes, fmin(machine_bytes, container_bytes()));
}
