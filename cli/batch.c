/* Several inputs in one call of render. A bad file does not stop the others. */
#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"

typedef struct entry {
    const char *input;
    char *output;
    char *key; /* the output's name with its folder resolved, to compare with others */
    struct stat identity;
} entry;

typedef struct tally {
    int rendered, skipped, failed;
    json_t *files;
} tally;

static char *resolved(const char *path) {
    const char *slash = strrchr(path, '/');
    char *folder = slash ? strndup(path, (size_t)(slash - path) + 1) : strdup(".");
    char *real = folder ? realpath(folder, NULL) : NULL, *key = NULL;
    if (!folder || asprintf(&key, "%s/%s", real ? real : folder, slash ? slash + 1 : path) < 0)
        key = NULL;
    free(real);
    free(folder);
    return key;
}

/* Found before anything is written. Case is ignored, as the disks that masters travel on do. */
static int refuse_collisions(const entry *entries, int count, bool skips_existing) {
    for (const entry *a = entries; a < entries + count; a++) {
        struct stat target;
        bool exists = !skips_existing && stat(a->output, &target) == 0;
        for (const entry *b = entries; b < entries + count; b++) {
            if (b > a && !strcasecmp(a->key, b->key))
                return console_fail(EXIT_FAILED,
                                    "%s and %s would collide: both would be written to the same "
                                    "name, %s; nothing was rendered",
                                    a->input, b->input, a->output);
            if (exists && target.st_dev == b->identity.st_dev &&
                target.st_ino == b->identity.st_ino)
                return console_fail(
                    EXIT_FAILED,
                    "the output of %s would replace the input %s; nothing was rendered", a->input,
                    b->input);
        }
    }
    return EXIT_OK;
}

/* A file name need not be UTF-8, and JSON must be. */
static json_t *json_name(const char *name) {
    json_t *value = json_string(name);
    char *ascii = value ? NULL : strdup(name);
    for (char *c = ascii; c && *c; c++)
        *c = *c & 0x80 ? '?' : *c;
    value = ascii ? json_string(ascii) : value;
    free(ascii);
    return value;
}

static void render_entry(const call *given, const entry *file, tally *sum) {
    pinna_report *report = NULL;
    pinna_error error;
    json_t *result = NULL;
    if (given->options[OPTION_SKIP_EXISTING] &&
        (access(file->output, F_OK) == 0 || render_is_output_name(file->input))) {
        sum->skipped++;
        result = json_pack("{s:s, s:o}", "status", "skipped", "output", json_name(file->output));
    } else if (render_one(given, file->input, file->output, &report, &error) == PINNA_OK) {
        sum->rendered++;
        result = json_loads(pinna_report_text(report, PINNA_REPORT_JSON), 0, NULL);
        json_object_set_new(result, "status", json_string("rendered"));
        if (given->options[OPTION_JSON])
            pinna_report_destroy(report);
        else
            console_print(given, report, stdout);
    } else {
        sum->failed++;
        bool may_be_output = !given->options[OPTION_OUTPUT] && given->operand_count == 2 &&
                             file->input == given->operands[1] && !file->identity.st_ino;
        console_fail(EXIT_FAILED, "%s%s", error.message,
                     may_be_output ? "; an output needs -o before it" : "");
        result = json_pack("{s:s, s:s}", "status", "failed", "error", error.message);
    }
    json_object_set_new(result, "input", json_name(file->input));
    json_array_append_new(sum->files, result);
}

static int render_entries(const call *given, const entry *entries) {
    tally sum = {.files = json_array()};
    for (int i = 0; i < given->operand_count && !signals_caught(); i++)
        render_entry(given, &entries[i], &sum);
    console_clear_progress();
    json_t *all = json_pack("{s:i, s:i, s:i, s:o}", "rendered", sum.rendered, "skipped",
                            sum.skipped, "failed", sum.failed, "files", sum.files);
    if (given->options[OPTION_JSON]) {
        json_dumpf(all, stdout, JSON_INDENT(2) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(12));
        putchar('\n');
    } else if (!given->options[OPTION_QUIET]) {
        printf("%d rendered, %d skipped, %d failed\n", sum.rendered, sum.skipped, sum.failed);
    }
    json_decref(all);
    return sum.failed ? EXIT_FAILED : EXIT_OK;
}

static bool looks_like_a_file(const char *output) {
    const char *dot = strrchr(output, '.');
    return !strcmp(output, "-") || (dot && (!strcasecmp(dot, ".wav") || !strcasecmp(dot, ".flac") ||
                                            !strcasecmp(dot, ".rf64")));
}

int batch_render(const call *given) {
    const char *folder = given->options[OPTION_OUTPUT];
    if (folder && looks_like_a_file(folder))
        return console_fail(EXIT_USAGE, "with several inputs, -o names a folder, not \"%s\"",
                            folder);
    int count = given->operand_count;
    entry *entries = calloc((size_t)count, sizeof *entries);
    if (!entries)
        return console_fail(EXIT_FAILED, "out of memory");
    bool named = true;
    for (int i = 0; named && i < count; i++) {
        entry *file = &entries[i];
        file->input = given->operands[i];
        file->output = render_output_name(file->input, folder);
        file->key = file->output ? resolved(file->output) : NULL;
        named = file->key != NULL;
        stat(file->input, &file->identity); /* a missing one fails in its turn */
    }
    int status =
        named ? refuse_collisions(entries, count, given->options[OPTION_SKIP_EXISTING] != NULL)
              : console_fail(EXIT_FAILED, "out of memory");
    if (named && status == EXIT_OK)
        status = !folder || folder_make(folder) ? render_entries(given, entries) : EXIT_FAILED;
    for (int i = 0; i < count; i++) {
        free(entries[i].output);
        free(entries[i].key);
    }
    free(entries);
    return status;
}
