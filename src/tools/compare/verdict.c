#include "tools/compare/verdict.h"

#include <stdlib.h>

#include "base/numeric.h"

/* A smaller gain would be shown as 0.00 dB. */
#define LEAST_NAMED_GAIN_DB 0.005

/* A longer time is told in seconds. Renderers' delays and ring-outs lie under it. */
#define LONG_TIME_S 1.0

enum { MOST_CHANGES = 6, CHANGE_BYTES = 64 };

/* What was taken out before B was subtracted. */
typedef struct change_list {
    size_t count;
    char words[MOST_CHANGES][CHANGE_BYTES];
} change_list;

static char *next_change(change_list *changes) {
    changes->count++;
    return changes->words[changes->count - 1];
}

static bool is_long(const compared_pair *pair, int64_t frames) {
    return (double)llabs(frames) >= LONG_TIME_S * pair->rate_hz;
}

/* It says "samples", since in a studio a frame is one of timecode. */
static void note_span(change_list *changes, const compared_pair *pair, const char *before,
                      int64_t frames, const char *after) {
    long long count = llabs(frames);
    char *words = next_change(changes);
    if (is_long(pair, frames))
        text_format(words, CHANGE_BYTES, "%s %.2f s%s", before, (double)count / pair->rate_hz,
                    after);
    else
        text_format(words, CHANGE_BYTES, "%s %lld sample%s%s", before, count, count == 1 ? "" : "s",
                    after);
}

static change_list changes_of(const compared_pair *pair) {
    change_list changes = {0};
    double gain_db = 20 * log10(pair->null.gain);
    if (pair->is_swapped)
        text_format(next_change(&changes), CHANGE_BYTES, "its swapped ears");
    if (pair->is_inverted)
        text_format(next_change(&changes), CHANGE_BYTES, "its polarity");
    if (pair->offset_frames != 0)
        note_span(&changes, pair, pair->offset_frames > 0 ? "a delay of" : "a lead of",
                  pair->offset_frames, "");
    if (fabs(gain_db) >= LEAST_NAMED_GAIN_DB)
        text_format(next_change(&changes), CHANGE_BYTES, "a gain of %+.2f dB", gain_db);
    if (pair->is_resampled && pair->null.differing_steps == 0)
        text_format(next_change(&changes), CHANGE_BYTES, "its sample rate");
    if (!pair->has_same_length)
        note_span(&changes, pair, "being", pair->extra_frames,
                  pair->extra_frames > 0 ? " longer" : " shorter");
    return changes;
}

likeness verdict_likeness(const compared_pair *pair) {
    const null_test *null = &pair->null;
    if (!pair->is_related)
        return LIKENESS_UNRELATED;
    if (2 * null->differing_steps > null->sounding_steps)
        return LIKENESS_DIFFERENT;
    if (null->differing_steps > 0)
        return LIKENESS_IN_PLACES;

    bool is_exact = null->peak_dbfs == -INFINITY && null->gain == 1;
    return is_exact && changes_of(pair).count == 0 ? LIKENESS_IDENTICAL : LIKENESS_NULLS;
}

const char *verdict_likeness_words(likeness kind) {
    return kind == LIKENESS_IN_PLACES ? "differs in places" : verdict_likeness_name(kind);
}

const char *verdict_likeness_name(likeness kind) {
    static const char *const names[LIKENESSES] = {[LIKENESS_IDENTICAL] = "identical",
                                                  [LIKENESS_NULLS] = "nulls",
                                                  [LIKENESS_IN_PLACES] = "differs_in_places",
                                                  [LIKENESS_DIFFERENT] = "differs",
                                                  [LIKENESS_UNRELATED] = "unrelated"};
    return names[kind];
}

static report_tone tone_of(const compared_pair *pair) {
    likeness kind = verdict_likeness(pair);
    if (kind == LIKENESS_UNRELATED || pair->is_swapped)
        return TONE_BAD;
    if (kind == LIKENESS_IN_PLACES || pair->has_warnings)
        return TONE_CAUTION;

    /* The null says nothing of the part that only one of them has. */
    if (kind == LIKENESS_NULLS && !pair->has_same_length && is_long(pair, pair->extra_frames))
        return TONE_CAUTION;
    return kind == LIKENESS_DIFFERENT ? TONE_NEUTRAL : TONE_GOOD;
}

static void add_changes(const compared_pair *pair, text *out) {
    change_list changes = changes_of(pair);
    for (size_t i = 0; i < changes.count; i++) {
        const char *joint = i + 1 == changes.count ? " and " : ", ";
        text_add(out, "%s%s", i == 0 ? ", apart from " : joint, changes.words[i]);
    }
}

static void add_null(const compared_pair *pair, text *out) {
    if (isfinite(pair->null.depth_db))
        text_add(out, "B nulls against A to %.0f dB", pair->null.depth_db);
    else
        text_add(out, "B nulls against A exactly");
    add_changes(pair, out);
}

static void add_places(const compared_pair *pair, text *out) {
    const null_test *null = &pair->null;
    double span_s = null->last_difference_s - null->first_difference_s;
    double differing_s = (double)null->differing_steps * null->step_s;
    bool is_one_stretch = differing_s > span_s - null->step_s / 2;

    text_add(out, "B differs from A only ");
    if (!is_one_stretch)
        text_add(out, "for %.1f s in all, ", differing_s);
    text_add(out, "between ");
    compare_add_time(pair, null->first_difference_s, out);
    text_add(out, " and ");
    compare_add_time(pair, null->last_difference_s, out);
    add_changes(pair, out);
}

static void add_difference(const compared_pair *pair, text *out) {
    if (pair->is_swapped)
        text_add(out, "B has its ears swapped, and differs from A besides");
    else
        text_add(out, "B differs from A");
    text_add(out, ": the null test leaves %.1f dB, and the spectra are %.2f dB RMS apart",
             round_to(pair->null.depth_db, 1), pair->both.gap.rms_db);
}

/* Frees the words. */
static void give(pinna_report *draft, page_forms forms, report_tone mood, text *words) {
    if (words->failed)
        draft->failed = true;
    else
        page_verdict(draft, forms, mood, "%s.", words->data);
    text_free(words);
}

void verdict_add(const compared_pair *pair, pinna_report *draft, page_forms forms) {
    text words = {0};
    likeness kind = verdict_likeness(pair);
    if (kind == LIKENESS_IDENTICAL)
        text_add(&words, "A and B are identical, sample for sample");
    else if (kind == LIKENESS_NULLS)
        add_null(pair, &words);
    else if (kind == LIKENESS_IN_PLACES)
        add_places(pair, &words);
    else if (kind == LIKENESS_DIFFERENT)
        add_difference(pair, &words);
    else
        text_add(&words, "A and B look unrelated: no delay lines them up");

    /* Whatever lies above the lower rate's band is left over. */
    if (pair->is_resampled && pair->null.differing_steps > 0)
        text_add(&words, "; the change of sample rate may be the cause");
    give(draft, forms, tone_of(pair), &words);
}

void verdict_add_for_all(const compared_pair *pairs, size_t count, pinna_report *draft) {
    static const char *const phrases[LIKENESSES][2] = {
        [LIKENESS_IDENTICAL] = {"is identical", "are identical"},
        [LIKENESS_NULLS] = {"nulls", "null"},
        [LIKENESS_IN_PLACES] = {"differs in places", "differ in places"},
        [LIKENESS_DIFFERENT] = {"differs", "differ"},
        [LIKENESS_UNRELATED] = {"looks unrelated", "look unrelated"}};

    size_t counts[LIKENESSES] = {0};
    size_t swapped = 0;
    report_tone mood = TONE_GOOD;
    for (size_t i = 0; i < count; i++) {
        counts[verdict_likeness(&pairs[i])]++;
        if (pairs[i].is_swapped)
            swapped++;

        /* The worst tone counts, and a neutral one comes before a good one. */
        report_tone own = tone_of(&pairs[i]);
        if (own != TONE_GOOD && (mood == TONE_GOOD || own > mood))
            mood = own;
    }

    text words = {0};
    text_add(&words, "Of %zu pairs", count);
    for (size_t kind = 0; kind < LIKENESSES; kind++)
        if (counts[kind] > 0)
            text_add(&words, ", %zu %s", counts[kind], phrases[kind][counts[kind] > 1 ? 1 : 0]);
    if (swapped > 0)
        text_add(&words, "; in %zu the ears are swapped", swapped);
    give(draft, PAGE_BOTH, mood, &words);
}
