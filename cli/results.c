/* Where a measuring command's report goes. */
#include <sys/stat.h>

#include "cli.h"

static bool same_file(const char *a, const char *b) {
    struct stat first, second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 &&
           first.st_dev == second.st_dev && first.st_ino == second.st_ino;
}

static bool replaces_an_input(const call *given, const char *path) {
    bool replaces = false;
    for (int i = 0; i < given->operand_count; i++)
        replaces |= same_file(path, given->operands[i]);
    for (int i = 0; i < MOST_NAMED_FILES; i++)
        replaces |= same_file(path, given->named_files[i]);
    return replaces;
}

int results_measure(const call *given, measurement measure, size_t count) {
    const char *csv = given->options[OPTION_CSV];
    const char *files[] = {[PINNA_REPORT_CSV] = csv && *csv ? csv : NULL,
                           [PINNA_REPORT_HTML] = given->options[OPTION_REPORT]};
    if (csv && !*csv && given->options[OPTION_JSON])
        return console_fail(EXIT_USAGE,
                            "--csv and --json both print; choose one, or write --csv FILE.csv");
    for (int form = PINNA_REPORT_CSV; form <= PINNA_REPORT_HTML; form++)
        if (replaces_an_input(given, files[form]))
            return console_fail(EXIT_FAILED,
                                "%s: the report would replace an input; choose another name",
                                files[form]);

    pinna_report *report = NULL;
    pinna_error error;
    pinna_status status =
        measure((const char *const *)given->operands, count, given->settings, &report, &error);
    for (int form = PINNA_REPORT_CSV; form <= PINNA_REPORT_HTML && status == PINNA_OK; form++)
        if (files[form])
            status = pinna_report_save(report, (pinna_report_format)form, files[form], &error);
    return console_conclude(given, status, report, &error);
}

int results_measure_pairs(const call *given, measurement measure, const char *misuse) {
    if (!given->operand_count || given->operand_count % 2)
        return console_fail(EXIT_USAGE, "%s", misuse);
    return results_measure(given, measure, (size_t)given->operand_count / 2);
}
