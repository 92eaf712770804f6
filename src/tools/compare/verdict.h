/* What a comparison comes to, in one sentence. */
#ifndef PINNA_TOOLS_COMPARE_VERDICT_H
#define PINNA_TOOLS_COMPARE_VERDICT_H

#include "tools/compare/compare.h"

typedef enum likeness {
    LIKENESS_IDENTICAL,
    LIKENESS_NULLS,     /* once delay, gain, polarity and the order of the ears are taken out */
    LIKENESS_IN_PLACES, /* it nulls but for less than half of the time */
    LIKENESS_DIFFERENT,
    LIKENESS_UNRELATED,
    LIKENESSES
} likeness;

likeness verdict_likeness(const compared_pair *pair);

/* As in a table, and as in the JSON. */
const char *verdict_likeness_words(likeness kind);
const char *verdict_likeness_name(likeness kind);

void verdict_add(const compared_pair *pair, pinna_report *draft, page_forms forms);
void verdict_add_for_all(const compared_pair *pairs, size_t count, pinna_report *draft);

#endif
