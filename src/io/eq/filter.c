/* Equalizer APO's "Filter" command. */
#include <string.h>

#include "base/numeric.h"
#include "io/eq/words.h"

#define USUAL_SLOPE 0.9
#define LARGEST_Q 1000.0

typedef struct filter_type {
    const char *name;
    double usual_q; /* 0 if it must be given, or if it is a shelf */
    eq_shape shape;
    bool by_corner; /* a shelf whose Fc, once a width is given, is its corner */
} filter_type;

static const filter_type TYPES[] = {{"PK", 0, EQ_PEAK},
                                    {"PEQ", 0, EQ_PEAK},
                                    {"Modal", 0, EQ_PEAK},
                                    {"LSC", 0, EQ_LOW_SHELF},
                                    {"HSC", 0, EQ_HIGH_SHELF},
                                    {"LS", 0, EQ_LOW_SHELF, true},
                                    {"HS", 0, EQ_HIGH_SHELF, true},
                                    {"LP", M_SQRT1_2, EQ_LOW_PASS},
                                    {"LPQ", M_SQRT1_2, EQ_LOW_PASS},
                                    {"HP", M_SQRT1_2, EQ_HIGH_PASS},
                                    {"HPQ", M_SQRT1_2, EQ_HIGH_PASS},
                                    {"BP", M_SQRT1_2, EQ_BAND_PASS},
                                    {"NO", 30, EQ_NOTCH},
                                    {"AP", 0, EQ_ALL_PASS}};

static bool read_frequency(eq_words *words, double *hz) {
    size_t length = strlen(words->word);
    bool three_decimals =
        length >= 5 && strcspn(words->word, ".,") == length - 4 && !strpbrk(words->word, "eE");
    if (!eq_words_number(words, "Fc", hz))
        return false;
    if (eq_words_take(words, "kHz")) {
        *hz *= 1000;
        return true;
    }
    eq_words_take(words, "Hz");
    /* REW groups thousands, and Equalizer APO reads any three decimals that way. */
    if (three_decimals && *hz > 48)
        return FAIL_INPUT(words->log,
                          "line %zu: an Fc with three decimals counts as thousands, so this is "
                          "%.0f Hz; write it with fewer decimals",
                          words->line, *hz * 1000);
    *hz *= three_decimals ? 1000 : 1;
    return true;
}

static bool read_value(eq_words *words, const char *what, const char *unit, double *value) {
    bool read = eq_words_number(words, what, value);
    eq_words_take(words, unit);
    return read;
}

static bool read_parameter(eq_words *words, eq_band *band) {
    if (isnan(band->hz) && eq_words_take(words, "Fc"))
        return read_frequency(words, &band->hz);
    if (isnan(band->gain_db) && eq_words_take(words, "Gain"))
        return read_value(words, "Gain", "dB", &band->gain_db);
    bool has_width = !isnan(band->q) || !isnan(band->octaves);
    if (!has_width && eq_words_take(words, "Q"))
        return eq_words_number(words, "Q", &band->q);
    if (!has_width && eq_words_take(words, "BW") && eq_words_take(words, "Oct"))
        return eq_words_number(words, "BW Oct", &band->octaves);
    return FAIL_INPUT(
        words->log,
        "line %zu: \"%s\" is out of place; a filter has Fc, Gain, and Q or BW Oct, once each",
        words->line, words->word);
}

/* Gives a shelf its Q and its midpoint. */
static void settle_shelf(eq_band *band, const filter_type *type, double slope) {
    double sum = pow(10, band->gain_db / 40) + pow(10, -band->gain_db / 40);
    bool stated = !isnan(slope) || !isnan(band->q);
    if (isnan(band->q)) {
        slope = stated ? slope : USUAL_SLOPE;
        band->q = 1 / sqrt(fmax(sum * (1 / slope - 1) + 2, 0));
    } else {
        slope = 1 / (1 + (1 / (band->q * band->q) - 2) / sum);
    }
    if (type->by_corner && stated)
        band->hz *=
            pow(10, (band->shape == EQ_LOW_SHELF ? 1 : -1) * fabs(band->gain_db) / (80 * slope));
}

static bool settle(eq_words *words, eq_band *band, const filter_type *type, double slope) {
    bool shelf = band->shape == EQ_LOW_SHELF || band->shape == EQ_HIGH_SHELF;
    bool has_gain = shelf || band->shape == EQ_PEAK;
    const char *missing = isnan(band->hz) ? "Fc" : NULL;
    if (has_gain && isnan(band->gain_db))
        missing = "Gain";
    if (!shelf && isnan(band->q) && isnan(band->octaves) && (band->q = type->usual_q) == 0)
        missing = "Q";
    if (missing)
        return FAIL_INPUT(words->log, "line %zu: this %s filter has no %s", words->line, type->name,
                          missing);
    if ((!has_gain && fabs(band->gain_db) > 0) || (shelf ? !isnan(band->octaves) : !isnan(slope)))
        return FAIL_INPUT(words->log, "line %zu: a %s filter takes no %s", words->line, type->name,
                          shelf ? "BW" : "Gain or slope");
    band->gain_db = has_gain ? band->gain_db : 0;
    if (shelf)
        settle_shelf(band, type, slope);
    double width = isnan(band->q) ? band->octaves : band->q;
    if (!(band->hz >= 1 && band->hz <= 2e5 && fabs(band->gain_db) <= EQ_LARGEST_DB &&
          width >= 1 / LARGEST_Q && width <= LARGEST_Q) ||
        slope <= 0)
        return FAIL_INPUT(words->log,
                          "line %zu: this filter is out of range; the limits are 1 Hz to 200 kHz, "
                          "%g dB, and a Q from %g to %g",
                          words->line, EQ_LARGEST_DB, 1 / LARGEST_Q, LARGEST_Q);
    band->q = isnan(band->q) ? 0 : band->q;
    return true;
}

bool eq_parse_filter(eq_words *words, unsigned ears, eq_recipe *recipe) {
    if (eq_words_take(words, "OFF"))
        return true;
    if (!eq_words_take(words, "ON"))
        return FAIL_INPUT(words->log, "line %zu: a filter starts with ON or OFF", words->line);
    if (eq_words_take(words, "None"))
        return true;
    const filter_type *type = TYPES;
    while (type < TYPES + COUNT_OF(TYPES) && !eq_words_take(words, type->name))
        type++;
    if (type == TYPES + COUNT_OF(TYPES))
        return FAIL_INPUT(
            words->log,
            "line %zu: Pinna has no filter of the type \"%s\"; it has PK, LS, HS, LSC, "
            "HSC, LP, HP, BP, NO and AP",
            words->line, words->word);
    if (recipe->band_count == EQ_MOST_BANDS)
        return FAIL_INPUT(words->log, "line %zu: the limit is %d filters", words->line,
                          EQ_MOST_BANDS);
    eq_band *band = &recipe->bands[recipe->band_count++];
    double slope_db = NAN;
    *band = (eq_band){type->shape, ears, NAN, NAN, NAN, NAN};
    if (strspn(words->word, "0123456789") && !read_value(words, "the slope", "dB", &slope_db))
        return false;
    while (*words->word)
        if (!read_parameter(words, band))
            return false;
    return settle(words, band, type, slope_db / 12);
}
