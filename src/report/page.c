#include "report/page.h"

#include <string.h>

#include "report/plot_lines.h"
#include "report/style.h"
#include "settings/settings.h"

enum { TERMINAL_COLUMNS = 78 };

/* The policy forbids scripts, and anything from outside the page. */
static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
    "'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'\">\n";

static void add_element(pinna_report *draft, const char *tag, const char *content) {
    text *html = &draft->forms[PINNA_REPORT_HTML];
    text_add(html, "<%s>", tag);
    text_add_markup(html, content);
    text_add(html, "</%s>\n", tag);
}

/* The terminal's text, with a blank line after what is there. */
static text *next_in_terminal(pinna_report *draft) {
    text *out = &draft->forms[PINNA_REPORT_TEXT];
    if (out->length > 0)
        text_add(out, "\n");
    return out;
}

void page_begin(pinna_report *draft, const char *title) {
    text_add(&draft->forms[PINNA_REPORT_HTML], "%s", HEAD);
    style_add_for_plots(&draft->forms[PINNA_REPORT_HTML]);
    style_add_for_page(&draft->forms[PINNA_REPORT_HTML]);
    add_element(draft, "title", title);
    text_add(&draft->forms[PINNA_REPORT_HTML], "</head><body>\n");
    add_element(draft, "h1", title);
}

void page_heading(pinna_report *draft, const char *heading) {
    add_element(draft, "h2", heading);
}

/* Breaks the lines at spaces. A word that is longer than a line stays whole. */
static void add_wrapped(text *out, const char *words) {
    size_t line_start = out->length;
    size_t last_space = 0;
    text_add_printable(out, words, 0);

    for (size_t at = line_start; at < out->length; at++) {
        if (out->data[at] == ' ')
            last_space = at;
        if (at - line_start >= TERMINAL_COLUMNS && last_space > line_start) {
            out->data[last_space] = '\n';
            line_start = last_space + 1;
        }
    }
    text_add(out, "\n");
}

void page_paragraph(pinna_report *draft, page_forms forms, const char *format, ...) {
    char words[PAGE_SENTENCE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(words, sizeof words, format, arguments);
    va_end(arguments);

    if (forms & PAGE_HTML)
        add_element(draft, "p", words);
    if (forms & PAGE_TERMINAL)
        add_wrapped(next_in_terminal(draft), words);
}

void page_table(pinna_report *draft, page_forms forms, table *cells) {
    if (forms & PAGE_TERMINAL)
        table_to_terminal(cells, next_in_terminal(draft));
    if (forms & PAGE_HTML)
        table_to_html(cells, &draft->forms[PINNA_REPORT_HTML]);
    table_free(cells);
}

void page_csv(pinna_report *draft, table *cells) {
    table_to_csv(cells, &draft->forms[PINNA_REPORT_CSV]);
    table_free(cells);
}

void page_plot(pinna_report *draft, page_forms forms, const plot *picture) {
    if (forms & PAGE_TERMINAL)
        plot_to_terminal(picture, next_in_terminal(draft));
    if (forms & PAGE_HTML)
        plot_lines_add_figure(draft, picture);
}

void page_warnings(pinna_report *draft, const warning_list *warnings) {
    for (size_t i = draft->listed_warnings; i < warnings->count; i++)
        page_finding(draft, PAGE_HTML, TONE_CAUTION, NULL, "%s", warnings->lines[i]);
    draft->listed_warnings = warnings->count;
}

void page_end(pinna_report *draft, const warning_list *warnings) {
    if (warnings->count > draft->listed_warnings)
        page_heading(draft, "Warnings");
    page_warnings(draft, warnings);

    text_add(&draft->forms[PINNA_REPORT_HTML], "<footer>Pinna %s</footer></body></html>\n",
             pinna_version());
}

void page_set_array(pinna_report *draft, json_t *object, const char *key, const double *values,
                    size_t count, int decimals) {
    json_t *array = json_array();
    for (size_t i = 0; i < count; i++)
        report_append(draft, array, report_real(values[i], decimals));
    report_set(draft, object, key, array);
}

bool page_job_begin(page_job *job, const pinna_settings *settings, pinna_error *error) {
    *job = (page_job){.settings = settings_or_defaults(settings), .draft = report_begin()};
    warning_list *warnings = ARENA_NEW(&job->pool, warning_list, 1);
    job->log = settings_diag(job->settings, NULL, warnings, error);
    if (!warnings)
        return FAIL_MEMORY(&job->log);
    return true;
}

pinna_status page_job_end(page_job *job, pinna_report **report) {
    report_seal(&job->draft, report, &job->log);
    arena_free(&job->pool);
    return job->log.status;
}

pinna_status page_make_report(page_filler fill, const char *const *paths, size_t count,
                              const pinna_settings *settings, pinna_report **report,
                              pinna_error *error) {
    page_job job;
    if (!page_job_begin(&job, settings, error))
        return page_job_end(&job, report);

    if (count == 0)
        diag_fail(&job.log, PINNA_ERROR_ARGUMENT, "no file is given");
    else if (!fill(paths, count, job.settings, &job.draft, &job.log))
        (void)FAIL_UNEXPLAINED(&job.log);
    return page_job_end(&job, report);
}
