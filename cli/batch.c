#include "batch.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "console.h"
#include "folder.h"
#include "formats/scene/damf/set_names.h"
#include "platform/command/signals.h"
#include "platform/files.h"
#include "render_one.h"
#include "results.h"

enum { JSON_DIGITS = 12, LAST_ASCII = 0x7F };

typedef struct batch_entry {
    const char *input;
    file_status input_status; /* zeroed if the input is missing */
    text output;
    bool repeats_set;     /* an earlier input is another file of the same .atmos set */
    text resolved_output; /* with no links in its folder, so that it can be compared with others */
} batch_entry;

typedef struct batch_tally {
    int rendered;
    int skipped;
    int failed;
    json_t *files;
} batch_tally;

/* A folder that does not exist yet stays as it is written. */
static text resolve_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;

    char folder[FILE_PATH_BYTES] = ".";
    if (slash)
        text_format(folder, sizeof folder, "%.*s", (int)(name - path), path);
    char real_folder[FILE_PATH_BYTES];
    bool is_found = file_real_path(folder, real_folder) == 0;

    text resolved = {0};
    text_add(&resolved, "%s/%s", is_found ? real_folder : folder, name);
    return resolved;
}

/* False when memory runs out. A missing input is no failure yet: it fails in its turn. */
static bool prepare_entry(batch_entry *entry, const char *input, const char *folder) {
    entry->input = input;
    file_status_of_path(input, &entry->input_status);

    entry->output = render_output_name(input, folder);
    if (entry->output.failed)
        return false;
    entry->resolved_output = resolve_folder(entry->output.data);
    return !entry->resolved_output.failed;
}

/* A pattern such as "*" names every file of a .atmos set, and means the set once. */
static bool repeats_set(const batch_entry *entries, size_t index) {
    const char *input = entries[index].input;
    size_t bytes = damf_manifest_path_bytes(input);

    for (size_t i = 0; i < index && bytes > 0; i++)
        if (damf_manifest_path_bytes(entries[i].input) == bytes &&
            strncmp(entries[i].input, input, bytes) == 0)
            return true;
    return false;
}

/* Case is ignored, as the disks that masters travel on ignore it. */
static exit_status refuse_collisions(const call *given, const batch_entry *entries) {
    for (size_t i = 0; i < given->operand_count; i++) {
        const batch_entry *entry = &entries[i];
        file_status target;
        bool has_target = file_status_of_path(entry->output.data, &target) == 0;
        bool replaces_target = has_target && !given->options[OPTION_SKIP_EXISTING];

        for (size_t k = 0; k < given->operand_count; k++) {
            const batch_entry *other = &entries[k];
            if (k > i && !other->repeats_set &&
                text_same(entry->resolved_output.data, other->resolved_output.data))
                return console_fail(EXIT_FAILED,
                                    "%s and %s would collide: both would be written to the same "
                                    "name, %s; nothing was rendered",
                                    entry->input, other->input, entry->output.data);
            if (replaces_target && file_is_same(&target, &other->input_status))
                return console_fail(
                    EXIT_FAILED,
                    "the output of %s would replace the input %s; nothing was rendered",
                    entry->input, other->input);
        }
    }
    return EXIT_OK;
}

/* JSON must be UTF-8. A file's name that is not keeps only its ASCII. */
static json_t *json_of_path(const char *path) {
    json_t *value = json_string(path);
    if (value)
        return value;

    text ascii = {0};
    for (const char *at = path; *at; at++)
        text_add_bytes(&ascii, (unsigned char)*at > LAST_ASCII ? "?" : at, 1);
    if (!ascii.failed)
        value = json_string(ascii.data);
    text_free(&ascii);
    return value;
}

static bool is_skipped(const call *given, const batch_entry *entry) {
    if (entry->repeats_set)
        return true;
    if (!given->options[OPTION_SKIP_EXISTING])
        return false;
    return file_exists(entry->output.data) || render_is_output_name(entry->input);
}

/* "pinna render in.wav out.wav" is a common slip. */
static bool may_be_meant_as_output(const call *given, const batch_entry *entry) {
    bool is_second_of_two = given->operand_count == 2 && entry->input == given->operands[1];
    bool is_missing = entry->input_status.type == FILE_TYPE_NONE;
    return is_second_of_two && is_missing && !given->options[OPTION_OUTPUT];
}

/* Returns what the JSON summary says of it. */
static json_t *render_entry(const call *given, const batch_entry *entry, batch_tally *tally) {
    const char *output = entry->output.data;
    if (is_skipped(given, entry)) {
        tally->skipped++;
        return json_pack("{s:s, s:o}", "status", "skipped", "output", json_of_path(output));
    }

    pinna_report *report = NULL;
    pinna_error error;
    if (render_one(given, entry->input, output, &report, &error) != PINNA_OK) {
        tally->failed++;
        console_fail(EXIT_FAILED, "%s%s", error.message,
                     may_be_meant_as_output(given, entry) ? "; an output needs -o before it" : "");
        return json_pack("{s:s, s:s}", "status", "failed", "error", error.message);
    }

    tally->rendered++;
    json_t *result = json_loads(pinna_report_text(report, PINNA_REPORT_JSON), 0, NULL);
    json_object_set_new(result, "status", json_string("rendered"));
    if (given->options[OPTION_JSON])
        pinna_report_destroy(report);
    else
        results_print(given, report, stdout); /* which destroys it */
    return result;
}

static void print_summary(const call *given, const batch_tally *tally) {
    console_clear_progress();
    if (given->options[OPTION_JSON]) {
        json_t *summary = json_pack("{s:i, s:i, s:i, s:O}", "rendered", tally->rendered, "skipped",
                                    tally->skipped, "failed", tally->failed, "files", tally->files);
        json_dumpf(summary, stdout,
                   JSON_INDENT(2) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(JSON_DIGITS));
        putchar('\n');
        json_decref(summary);
    } else if (!given->options[OPTION_QUIET]) {
        printf("%d rendered, %d skipped, %d failed\n", tally->rendered, tally->skipped,
               tally->failed);
    }
}

static exit_status render_entries(const call *given, const batch_entry *entries) {
    batch_tally tally = {.files = json_array()};
    for (size_t i = 0; i < given->operand_count && !signals_caught(); i++) {
        json_t *result = render_entry(given, &entries[i], &tally);
        json_object_set_new(result, "input", json_of_path(entries[i].input));
        json_array_append_new(tally.files, result);
    }

    print_summary(given, &tally);
    json_decref(tally.files);
    return tally.failed > 0 ? EXIT_FAILED : EXIT_OK;
}

/* Every output is named and checked before anything is written. */
static exit_status plan_and_render(const call *given, batch_entry *entries) {
    const char *folder = given->options[OPTION_OUTPUT];
    for (size_t i = 0; i < given->operand_count; i++)
        if (!prepare_entry(&entries[i], given->operands[i], folder))
            return console_fail(EXIT_FAILED, "out of memory");
    for (size_t i = 0; i < given->operand_count; i++)
        entries[i].repeats_set = repeats_set(entries, i);

    exit_status status = refuse_collisions(given, entries);
    if (status != EXIT_OK)
        return status;

    if (folder && !folder_make(folder))
        return EXIT_FAILED;
    return render_entries(given, entries);
}

static bool looks_like_a_file(const char *output) {
    return strcmp(output, "-") == 0 || text_ends_with(output, ".wav") ||
           text_ends_with(output, ".flac") || text_ends_with(output, ".rf64") ||
           text_ends_with(output, ".mkv");
}

exit_status batch_render(const call *given) {
    const char *folder = given->options[OPTION_OUTPUT];
    if (folder && looks_like_a_file(folder))
        return console_fail(EXIT_USAGE, "with several inputs, -o names a folder, not \"%s\"",
                            folder);

    batch_entry *entries = calloc(given->operand_count, sizeof *entries);
    if (!entries)
        return console_fail(EXIT_FAILED, "out of memory");

    exit_status status = plan_and_render(given, entries);

    for (size_t i = 0; i < given->operand_count; i++) {
        text_free(&entries[i].output);
        text_free(&entries[i].resolved_output);
    }
    free(entries);
    return status;
}
