#include "batch.h"

#include <stdlib.h>
#include <string.h>

#include "console.h"
#include "folder.h"
#include "formats/scene/damf/set_names.h"
#include "platform/command/signals.h"
#include "platform/files.h"

enum { JSON_DIGITS = 12, LAST_ASCII = 0x7F };

typedef struct batch_entry {
    const char *input;
    file_status input_status; /* zeroed if the input is missing */
    text output;              /* empty if the task has none */
    bool repeats_set;         /* an earlier input is another file of the same .atmos set */
    text resolved_output; /* with no links in its folder, so that it can be compared with others */
} batch_entry;

text batch_output_name(const char *input, const char *folder, const char *ending) {
    const char *slash = strrchr(input, '/');
    const char *name = slash ? slash + 1 : input;

    /* A dot at the start marks a hidden file, and no extension. */
    const char *dot = strrchr(name, '.');
    size_t stem_bytes = dot && dot > name ? (size_t)(dot - name) : strlen(name);

    /* Every file of a .atmos set stands for the whole. */
    if (damf_manifest_path_bytes(name) > strlen(".atmos"))
        stem_bytes = damf_manifest_path_bytes(name) - strlen(".atmos");

    text output = {0};
    if (folder)
        text_add(&output, "%s%s", folder, text_ends_with(folder, "/") ? "" : "/");
    else
        text_add_bytes(&output, input, (size_t)(name - input));
    text_add_bytes(&output, name, stem_bytes);
    text_add(&output, "%s", ending);
    return output;
}

bool batch_names_folder(const char *path) {
    file_status status;
    file_status_of_path(path, &status);
    return status.type == FILE_TYPE_FOLDER || text_ends_with(path, "/");
}

bool batch_reads_standard_input(const call *given) {
    for (size_t i = 0; i < given->operand_count; i++)
        if (strcmp(given->operands[i], "-") == 0)
            return true;
    return false;
}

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
static bool prepare_entry(batch_entry *entry, const char *input, const batch_task *task) {
    entry->input = input;
    file_status_of_path(input, &entry->input_status);
    if (!task->ending)
        return true;

    entry->output = batch_output_name(input, task->folder, task->ending);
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
static exit_status refuse_collisions(const call *given, const batch_task *task,
                                     const batch_entry *entries) {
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
                                    "name, %s; nothing was %s",
                                    entry->input, other->input, entry->output.data, task->done);
            if (replaces_target && file_is_same(&target, &other->input_status))
                return console_fail(EXIT_FAILED,
                                    "the output of %s would replace the input %s; nothing was %s",
                                    entry->input, other->input, task->done);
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

static bool is_skipped(const call *given, const batch_task *task, const batch_entry *entry) {
    if (entry->repeats_set)
        return true;
    if (!given->options[OPTION_SKIP_EXISTING])
        return false;
    return file_exists(entry->output.data) || text_ends_with(entry->input, task->ending);
}

/* "pinna render in.wav out.wav" is a common slip. */
static bool may_be_meant_as_output(const call *given, const batch_task *task,
                                   const batch_entry *entry) {
    bool is_second_of_two = given->operand_count == 2 && entry->input == given->operands[1];
    bool is_missing = entry->input_status.type == FILE_TYPE_NONE;
    return is_second_of_two && is_missing && !task->folder;
}

/* Returns what the JSON summary says of it. */
static json_t *run_entry(const call *given, const batch_task *task, const batch_entry *entry,
                         batch_tally *tally) {
    const char *output = entry->output.data;
    if (is_skipped(given, task, entry)) {
        tally->skipped++;
        return json_pack("{s:s, s:o*}", "status", "skipped", "output",
                         output ? json_of_path(output) : NULL);
    }

    pinna_report *report = NULL;
    pinna_error error;
    if (task->run(given, entry->input, output, &report, &error) != PINNA_OK) {
        pinna_report_destroy(report);
        tally->failed++;
        console_fail(EXIT_FAILED, "%s%s", error.message,
                     may_be_meant_as_output(given, task, entry) ? task->slip_advice : "");
        return json_pack("{s:s, s:s}", "status", "failed", "error", error.message);
    }

    tally->done++;
    json_t *result = json_loads(pinna_report_text(report, PINNA_REPORT_JSON), 0, NULL);
    json_object_set_new(result, "status", json_string(task->done));
    if (given->options[OPTION_JSON])
        pinna_report_destroy(report);
    else
        task->print(given, report, result);
    return result;
}

/* Every output is named and checked before anything is written. */
static exit_status plan(const call *given, const batch_task *task, batch_entry *entries) {
    for (size_t i = 0; i < given->operand_count; i++)
        if (!prepare_entry(&entries[i], given->operands[i], task))
            return console_fail(EXIT_FAILED, "out of memory");
    for (size_t i = 0; i < given->operand_count; i++)
        entries[i].repeats_set = repeats_set(entries, i);
    if (!task->ending)
        return EXIT_OK;

    exit_status status = refuse_collisions(given, task, entries);
    if (status == EXIT_OK && task->folder && !folder_make(task->folder))
        return EXIT_FAILED;
    return status;
}

static batch_tally run_entries(const call *given, const batch_task *task,
                               const batch_entry *entries) {
    batch_tally tally = {.files = json_array()};
    for (size_t i = 0; i < given->operand_count && !signals_caught(); i++) {
        json_t *result = run_entry(given, task, &entries[i], &tally);
        json_object_set_new(result, "input", json_of_path(entries[i].input));
        json_array_append_new(tally.files, result);
    }

    console_clear_progress();
    return tally;
}

exit_status batch_run(const call *given, const batch_task *task, batch_tally *tally) {
    *tally = (batch_tally){0};
    batch_entry *entries = calloc(given->operand_count, sizeof *entries);
    if (!entries)
        return console_fail(EXIT_FAILED, "out of memory");

    exit_status status = plan(given, task, entries);
    if (status == EXIT_OK)
        *tally = run_entries(given, task, entries);

    for (size_t i = 0; i < given->operand_count; i++) {
        text_free(&entries[i].output);
        text_free(&entries[i].resolved_output);
    }
    free(entries);
    return status;
}

void batch_print_json(const batch_task *task, const batch_tally *tally, json_t *head) {
    json_object_update_new(head, json_pack("{s:i, s:i, s:i, s:O}", task->done, tally->done,
                                           "skipped", tally->skipped, "failed", tally->failed,
                                           "files", tally->files));
    json_dumpf(head, stdout, JSON_INDENT(2) | JSON_ENSURE_ASCII | JSON_REAL_PRECISION(JSON_DIGITS));
    putchar('\n');
    json_decref(head);
}
