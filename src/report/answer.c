/* The parts with which a report opens: its verdict, its headline figures, facts and findings. */
#include "report/page.h"

#include <string.h>

#include "base/numeric.h"

enum { FACT_LABEL_COLUMNS = 11, NUMBER_BYTES = 64 };

/* A list, in which items that follow one another are gathered. */
typedef struct list_markup {
    const char *opening;
    const char *closing; /* each list has its own, by which it is known */
} list_markup;

static const list_markup FIGURES = {"<dl class=\"figures\">\n", "</div></dl>\n"};
static const list_markup FACTS = {"<dl class=\"facts\">\n", "</dd></dl>\n"};
static const list_markup FINDINGS = {"<ul class=\"findings\">\n", "</li></ul>\n"};

/* Opens the list, or opens it again if it is the last thing on the page. */
static text *begin_item(pinna_report *draft, const list_markup *list) {
    text *html = &draft->forms[PINNA_REPORT_HTML];
    size_t closing_bytes = strlen(list->closing);
    bool goes_on = html->length >= closing_bytes &&
                   strcmp(html->data + html->length - closing_bytes, list->closing) == 0;

    if (goes_on)
        html->length -= strlen(strrchr(list->closing, '<'));
    text_add(html, "%s", goes_on ? "\n" : list->opening);
    return html;
}

/* In the terminal, the items of a list have no blank line between them. */
static text *begin_line(pinna_report *draft, const list_markup *list) {
    text *out = &draft->forms[PINNA_REPORT_TEXT];
    bool goes_on = draft->terminal_list == list && draft->terminal_list_end == out->length;
    if (out->length > 0 && !goes_on)
        text_add(out, "\n");
    draft->terminal_list = list;
    return out;
}

static void end_line(pinna_report *draft) {
    text *out = &draft->forms[PINNA_REPORT_TEXT];
    text_add(out, "\n");
    draft->terminal_list_end = out->length;
}

static void add_inside(text *html, const char *opening, const char *foreign, const char *closing) {
    text_add(html, "%s", opening);
    text_add_markup(html, foreign);
    text_add(html, "%s", closing);
}

void page_subject(pinna_report *draft, const char *subject) {
    add_inside(&draft->forms[PINNA_REPORT_HTML], "<p class=\"subject\">", subject, "</p>\n");
}

void page_verdict(pinna_report *draft, page_forms forms, report_tone mood, const char *format,
                  ...) {
    char words[PAGE_SENTENCE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(words, sizeof words, format, arguments);
    va_end(arguments);

    if (forms & PAGE_HTML) {
        text *html = &draft->forms[PINNA_REPORT_HTML];
        text_add(html, "<p class=\"verdict %s\"><i class=\"sign\"></i>", tone_class(mood));
        add_inside(html, "<span>", words, "</span></p>\n");
    }
    if (forms & PAGE_TERMINAL) {
        text_add_printable(begin_line(draft, NULL), words, 0);
        text_add(&draft->forms[PINNA_REPORT_TEXT], "\n");
    }
}

void page_headline(pinna_report *draft, headline item) {
    char number[NUMBER_BYTES] = "none";
    if (isfinite(item.value))
        text_format(number, sizeof number, item.has_sign ? "%+.*f" : "%.*f", item.decimals,
                    round_to(item.value, item.decimals));

    text *html = begin_item(draft, &FIGURES);
    add_inside(html, "<div><dt>", item.label, "</dt>");
    text_add(html, "<dd><b class=\"%s\">", tone_class(item.tone));
    add_inside(html, "", item.words ? item.words : number, "</b>");
    if (item.unit && (item.words || isfinite(item.value)))
        add_inside(html, " <small>", item.unit, "</small>");
    if (item.note)
        add_inside(html, "<small class=\"aside\">", item.note, "</small>");
    text_add(html, "</dd>%s", FIGURES.closing);
}

void page_fact(pinna_report *draft, page_forms forms, const char *label, const char *format, ...) {
    char words[PAGE_SENTENCE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(words, sizeof words, format, arguments);
    va_end(arguments);

    if (forms & PAGE_HTML) {
        text *html = begin_item(draft, &FACTS);
        add_inside(html, "<dt>", label, "</dt>");
        add_inside(html, "<dd>", words, FACTS.closing);
    }
    if (forms & PAGE_TERMINAL) {
        text *out = begin_line(draft, &FACTS);
        text_add_printable(out, label, FACT_LABEL_COLUMNS);
        text_add(out, " ");
        text_add_printable(out, words, 0);
        end_line(draft);
    }
}

void page_finding(pinna_report *draft, page_forms forms, report_tone severity, const char *where,
                  const char *format, ...) {
    static const char *const names[] = {[TONE_NEUTRAL] = "note",
                                        [TONE_GOOD] = "good",
                                        [TONE_CAUTION] = "caution",
                                        [TONE_BAD] = "fault"};
    char words[PAGE_SENTENCE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(words, sizeof words, format, arguments);
    va_end(arguments);

    if (forms & PAGE_HTML) {
        text *html = begin_item(draft, &FINDINGS);
        text_add(html, "<li class=\"%s\"><i class=\"sign\" role=\"img\" aria-label=\"%s\"></i>",
                 tone_class(severity), names[severity]);
        add_inside(html, "<div>", words, "");
        if (where)
            add_inside(html, "<small>", where, "</small>");
        text_add(html, "</div>%s", FINDINGS.closing);
    }
    if (forms & PAGE_TERMINAL) {
        text *out = begin_line(draft, &FINDINGS);
        text_add(out, "%-9s", names[severity]);
        if (where) {
            text_add_printable(out, where, 0);
            text_add(out, ": ");
        }
        text_add_printable(out, words, 0);
        end_line(draft);
    }
}
