#include <math.h>
#include <string.h>

#include "batch.h"
#include "commands.h"
#include "console.h"
#include "folder.h"
#include "platform/command/signals.h"
#include "report/report_file.h"
#include "results.h"
#include "tools/check/check.h"

static const char PAGE_ENDING[] = ".check.html";

/* Of a single master. A measurement has no context, and results_measure() keeps its report. */
static struct {
    bool wants_page;
    bool has_passed;
} single;

static pinna_status check_first(const char *const *paths, size_t count,
                                const pinna_settings *settings, pinna_report **report,
                                pinna_error *error) {
    (void)count;
    pinna_status status = single.wants_page ? pinna_check(paths[0], settings, report, error)
                                            : check_without_page(paths[0], settings, report, error);
    single.has_passed = pinna_report_number(*report, "error_count") == 0;
    return status;
}

static exit_status check_one(const call *given) {
    single.wants_page = given->options[OPTION_REPORT] || given->options[OPTION_PLOT_DATA];
    exit_status status = results_measure(given, check_first, 1);
    return status == EXIT_OK && !single.has_passed ? EXIT_REJECTED : status;
}

/* The page is named after the master. */
static exit_status check_one_into_folder(const call *given, const char *folder) {
    if (!folder_make(folder))
        return EXIT_FAILED;

    text page = batch_output_name(given->operands[0], folder, PAGE_ENDING);
    call named = *given;
    named.options[OPTION_REPORT] = page.data;
    exit_status status =
        page.failed ? console_fail(EXIT_FAILED, "out of memory") : check_one(&named);
    text_free(&page);
    return status;
}

static pinna_status check_entry(const call *given, const char *input, const char *page,
                                pinna_report **report, pinna_error *error) {
    if (!page)
        return check_without_page(input, given->settings, report, error);

    pinna_status status = pinna_check(input, given->settings, report, error);
    if (status == PINNA_OK)
        status = pinna_report_save(*report, PINNA_REPORT_HTML, page, error);
    return status;
}

static bool prints_text(const call *given) {
    return !given->options[OPTION_JSON] && !given->options[OPTION_QUIET] &&
           !results_prints_csv(given);
}

static const char *word_at(const json_t *object, const char *key) {
    return json_string_value(json_object_get(object, key));
}

static void add_level(text *out, const pinna_report *report, const char *key, const char *unit) {
    double level = pinna_report_number(report, key);
    if (isfinite(level))
        text_add(out, "%s%.1f %s", out->length > 0 ? ", " : "", level, unit);
}

/* Among many, a master gets its verdict, its levels, and a line for each error or warning. */
static void print_entry(const call *given, pinna_report *report, const json_t *figures) {
    if (!prints_text(given)) {
        pinna_report_destroy(report);
        return;
    }

    text lines = {0};
    add_level(&lines, report, "integrated_lufs", "LUFS");
    add_level(&lines, report, "true_peak_dbtp", "dBTP");
    add_level(&lines, report, "range_lu", "LU");

    const json_t *findings = json_object_get(figures, "findings");
    for (size_t i = 0; i < json_array_size(findings); i++) {
        const json_t *finding = json_array_get(findings, i);
        if (strcmp(word_at(finding, "severity"), "note") == 0)
            continue;
        text_add(&lines, "%s%s: ", lines.length > 0 ? "\n      " : "",
                 word_at(finding, "severity"));
        text_add_printable(&lines, word_at(finding, "message"), 0);
    }

    const char *verdict = pinna_report_text(report, PINNA_REPORT_TEXT);
    console_clear_progress();
    printf("%.*s\n      %s\n", (int)strcspn(verdict, "\n"), verdict, lines.data ? lines.data : "");
    console_flush(stdout);
    text_free(&lines);
    pinna_report_destroy(report);
}

static exit_status write_csv(const call *given, const json_t *files) {
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status = check_tabulate(files, &report, &error);
    if (status == PINNA_OK && results_prints_csv(given))
        return results_conclude(given, status, report, &error);

    if (status == PINNA_OK)
        status = pinna_report_save(report, PINNA_REPORT_CSV, given->options[OPTION_CSV], &error);
    pinna_report_destroy(report);
    return status == PINNA_OK ? EXIT_OK : console_fail_with(status, &error);
}

static int count_rejected(const json_t *files) {
    int count = 0;
    for (size_t i = 0; i < json_array_size(files); i++)
        if (json_is_false(json_object_get(json_array_get(files, i), "passed")))
            count++;
    return count;
}

/* A file that could not be read outweighs one that is not fit, since nothing is known of it. */
static exit_status conclude_batch(const call *given, const batch_task *task,
                                  const batch_tally *tally) {
    int rejected = count_rejected(tally->files);
    exit_status status = rejected > 0 ? EXIT_REJECTED : EXIT_OK;
    if (tally->failed > 0 || signals_caught())
        status = EXIT_FAILED;

    if (given->options[OPTION_JSON])
        batch_print_json(
            task, tally,
            json_pack("{s:b, s:i}", "passed", status == EXIT_OK, "rejected", rejected));
    else if (prints_text(given))
        printf("%d passed, %d failed, %d could not be checked\n", tally->done - rejected, rejected,
               tally->failed);

    if (!given->options[OPTION_CSV] || signals_caught())
        return status;
    exit_status of_csv = write_csv(given, tally->files);
    return of_csv == EXIT_OK ? status : of_csv;
}

/* An album takes a while, so a table that may not be written is refused before it. */
static exit_status refuse_bad_csv(const call *given) {
    const char *path = given->options[OPTION_CSV];
    if (results_prints_csv(given) && given->options[OPTION_JSON])
        return console_fail(EXIT_USAGE,
                            "--csv and --json both print; choose one, or write --csv FILE.csv");
    if (!path || results_prints_csv(given))
        return EXIT_OK;

    pinna_error error;
    pinna_status status = report_file_check(PINNA_REPORT_CSV, path, given->operands,
                                            given->operand_count, given->settings, &error);
    return status == PINNA_OK ? EXIT_OK : console_fail_with(status, &error);
}

static exit_status check_many(const call *given) {
    const char *folder = given->options[OPTION_REPORT];
    if (folder && (text_ends_with(folder, ".html") || strcmp(folder, "-") == 0))
        return console_fail(EXIT_USAGE, "with several inputs, --report names a folder, not \"%s\"",
                            folder);
    if (given->options[OPTION_PLOT_DATA])
        return console_fail(EXIT_USAGE, "--plot-data takes the plots of one master; with several, "
                                        "each page has links to its own");

    exit_status status = refuse_bad_csv(given);
    if (status != EXIT_OK)
        return status;

    const batch_task task = {.done = "checked",
                             .ending = folder ? PAGE_ENDING : NULL,
                             .folder = folder,
                             .run = check_entry,
                             .print = print_entry,
                             .slip_advice = "; a page needs --report before it"};
    batch_tally tally;
    status = batch_run(given, &task, &tally);
    if (status != EXIT_OK)
        return status;

    status = conclude_batch(given, &task, &tally);
    json_decref(tally.files);
    return status;
}

static exit_status run(const call *given) {
    if (given->operand_count == 0)
        return console_fail(EXIT_USAGE, "check needs a file, as in \"pinna check master.wav\"");

    const char *page = given->options[OPTION_REPORT];
    bool is_batch = given->operand_count > 1;
    bool has_folder = page && batch_names_folder(page);
    if (batch_reads_standard_input(given) && (is_batch || has_folder))
        return console_fail(EXIT_USAGE, "standard input has no name to give a report, so it needs "
                                        "--report FILE.html, if any, and no other input");

    if (is_batch)
        return check_many(given);
    return has_folder ? check_one_into_folder(given, page) : check_one(given);
}

const command CHECK_COMMAND = {
    .name = "check",
    .operands = "MASTER...",
    .summary = "Tell whether a master is fit to deliver: its levels and faults",
    .example = "pinna check master.wav --report master.html",
    .job = JOB_CHECK,
    .setting_parts = PINNA_SETTING_SCENE,
    .run = run,
};
