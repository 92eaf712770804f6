#include "results.h"

#include "base/numeric.h"
#include "console.h"
#include "folder.h"
#include "platform/files.h"
#include "report/report_file.h"

static const pinna_report_format SAVED_FORMATS[] = {PINNA_REPORT_CSV, PINNA_REPORT_HTML};

bool results_prints_csv(const call *given) {
    const char *csv = given->options[OPTION_CSV];
    return csv && csv[0] == '\0';
}

void results_print(const call *given, pinna_report *report, FILE *stream) {
    console_clear_progress();
    if (given->options[OPTION_JSON]) {
        fputs(pinna_report_text(report, PINNA_REPORT_JSON), stream);
    } else if (!given->options[OPTION_QUIET]) {
        pinna_report_format format =
            results_prints_csv(given) ? PINNA_REPORT_CSV : PINNA_REPORT_TEXT;
        fputs(pinna_report_text(report, format), stream);
    }

    console_flush(stream);
    pinna_report_destroy(report);
}

exit_status results_conclude(const call *given, pinna_status status, pinna_report *report,
                             const pinna_error *error) {
    if (status != PINNA_OK) {
        pinna_report_destroy(report);
        return console_fail_with(status, error);
    }

    results_print(given, report, stdout);
    return EXIT_OK;
}

/* NULL if the call asks for no file of that format. */
static const char *path_for(const call *given, pinna_report_format format) {
    if (format == PINNA_REPORT_HTML)
        return given->options[OPTION_REPORT];
    return results_prints_csv(given) ? NULL : given->options[OPTION_CSV];
}

static pinna_status check_files(const call *given, pinna_error *error) {
    pinna_status status = PINNA_OK;
    for (size_t i = 0; i < COUNT_OF(SAVED_FORMATS) && status == PINNA_OK; i++) {
        const char *path = path_for(given, SAVED_FORMATS[i]);
        if (path)
            status = report_file_check(SAVED_FORMATS[i], path, given->operands,
                                       given->operand_count, given->settings, error);
    }
    return status;
}

static pinna_status save_files(const call *given, pinna_report *report, pinna_error *error) {
    pinna_status status = PINNA_OK;
    for (size_t i = 0; i < COUNT_OF(SAVED_FORMATS) && status == PINNA_OK; i++) {
        const char *path = path_for(given, SAVED_FORMATS[i]);
        if (path)
            status = pinna_report_save(report, SAVED_FORMATS[i], path, error);
    }
    return status;
}

/* A value that names a file is most likely the next input, after a forgotten folder. */
static bool is_plot_folder_a_file(const call *given) {
    file_status status = {0};
    if (given->options[OPTION_PLOT_DATA])
        file_status_of_path(given->options[OPTION_PLOT_DATA], &status);
    return status.type != FILE_TYPE_NONE && status.type != FILE_TYPE_FOLDER;
}

exit_status results_save_plots(const call *given, const pinna_report *report) {
    const char *folder = given->options[OPTION_PLOT_DATA];
    if (!folder)
        return EXIT_OK;
    if (!folder_make(folder))
        return EXIT_FAILED;

    size_t count = 0;
    pinna_error error;
    pinna_status status = report_file_save_plots(
        report, folder, given->operands, given->operand_count, given->settings, &count, &error);
    if (status != PINNA_OK)
        return console_fail_with(status, &error);
    if (count == 0)
        console_note("this report has no plots, so nothing was written to %s", folder);
    return EXIT_OK;
}

exit_status results_measure(const call *given, measurement measure, size_t count) {
    if (results_prints_csv(given) && given->options[OPTION_JSON])
        return console_fail(EXIT_USAGE,
                            "--csv and --json both print; choose one, or write --csv FILE.csv");
    if (is_plot_folder_a_file(given))
        return console_fail(EXIT_USAGE, "--plot-data takes a folder, and %s is a file",
                            given->options[OPTION_PLOT_DATA]);

    /* A measurement can take long, so a file that may not be written is refused before it. */
    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status = check_files(given, &error);
    if (status == PINNA_OK)
        status = measure(given->operands, count, given->settings, &report, &error);
    if (status == PINNA_OK)
        status = save_files(given, report, &error);

    exit_status outcome = status == PINNA_OK ? results_save_plots(given, report) : EXIT_OK;
    if (outcome != EXIT_OK) {
        pinna_report_destroy(report);
        return outcome;
    }
    return results_conclude(given, status, report, &error);
}

exit_status results_measure_pairs(const call *given, measurement measure, const char *misuse) {
    if (given->operand_count == 0 || given->operand_count % 2 != 0)
        return console_fail(EXIT_USAGE, "%s", misuse);
    return results_measure(given, measure, given->operand_count / 2);
}
