/* Equalizer APO's configuration text. It skips what it does not know; here that is an error, since
 * a correction with a part left out is another correction. */
#include <string.h>

#include "base/numeric.h"
#include "io/eq/words.h"
#include "io/text_file.h"

typedef struct parser {
    eq_words words;
    eq_recipe *recipe;
    unsigned ears;
    size_t commands;
    arena *pool;
} parser;

bool eq_text_is_meant(const char *utf8) {
    static const char *const commands[] = {
        "Preamp", "GraphicEQ", "Include:", "Convolution:", "Channel:", "Delay:", "Copy:"};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        if (text_contains(utf8, commands[i]) && !text_contains(utf8, "frequency,"))
            return true;
    return text_contains(utf8, "Filter") && text_contains(utf8, "Fc");
}

static bool read_preamp(parser *self) {
    double gain_db = 0;
    if (!eq_words_number(&self->words, "Preamp", &gain_db))
        return false;
    eq_words_take(&self->words, "dB");
    for (size_t ear = 0; ear < 2; ear++)
        self->recipe->gain_db[ear] += self->ears >> ear & 1 ? gain_db : 0;
    return fabs(gain_db) <= EQ_LARGEST_DB ||
           FAIL_INPUT(self->words.log, "line %zu: the limit of Preamp is %g dB", self->words.line,
                      EQ_LARGEST_DB);
}

static bool read_graphic(parser *self) {
    eq_words *words = &self->words;
    double *points = NULL;
    size_t count = 0;
    do {
        points = arena_grow(self->pool, points, count, 2 * sizeof *points);
        if (!points)
            return FAIL_MEMORY(words->log);
        if (!eq_words_number(words, "a frequency", &points[2 * count]) ||
            !eq_words_number(words, "a gain", &points[2 * count + 1]))
            return false;
        count++;
    } while (eq_words_take(words, ";") && *words->word);
    return eq_add_curve(self->recipe, self->ears, points, count, NULL, words->line, words->log);
}

static bool read_channels(parser *self) {
    eq_words *words = &self->words;
    for (self->ears = 0; *words->word || !self->ears;) {
        if (eq_words_take(words, "L") || eq_words_take(words, "1"))
            self->ears |= EQ_LEFT;
        else if (eq_words_take(words, "R") || eq_words_take(words, "2"))
            self->ears |= EQ_RIGHT;
        else if (eq_words_take(words, "all"))
            self->ears = EQ_BOTH;
        else
            return FAIL_INPUT(words->log,
                              "line %zu: headphones have the channels L and R, not \"%s\"",
                              words->line, words->word);
    }
    return true;
}

/* `name` is the command, with any number cut off. */
static bool obey(parser *self, const char *name) {
    eq_words *words = &self->words;
    self->commands++;
    if (text_same(name, "Filter"))
        return eq_parse_filter(words, self->ears, self->recipe);
    bool obeyed = false;
    if (text_same(name, "Preamp"))
        obeyed = read_preamp(self);
    else if (text_same(name, "GraphicEQ"))
        obeyed = read_graphic(self);
    else if (text_same(name, "Channel"))
        obeyed = read_channels(self);
    else if (!(obeyed = text_same(name, "Device") && eq_words_take(words, "all")))
        return FAIL_INPUT(words->log,
                          "line %zu: Pinna cannot honour the command \"%s\"; it takes Preamp, "
                          "Filter, GraphicEQ and Channel",
                          words->line, name);
    return obeyed && (!*words->word || FAIL_INPUT(words->log, "line %zu: \"%s\" is out of place",
                                                  words->line, words->word));
}

static bool read_line(parser *self, char *line) {
    /* Text that is copied from a page may have no-break spaces. */
    static const char *const spaces[] = {"\xC2\xA0", "\xE2\x80\xAF"};
    for (size_t i = 0; i < COUNT_OF(spaces); i++)
        for (char *at = line; (at = strstr(at, spaces[i]));)
            memset(at, ' ', strlen(spaces[i]));
    line[strcspn(line, "#")] = '\0';
    line = text_trim(line);
    char *colon = strchr(line, ':');
    self->words.rest = colon ? colon + 1 : line;
    eq_words_next(&self->words);
    if (!colon) { /* REW starts with a few lines of title */
        bool is_title = !self->commands && !eq_text_is_meant(line) && !text_contains(line, " dB");
        return !*self->words.word || *line == '\x1A' || is_title ||
               FAIL_INPUT(self->words.log,
                          "line %zu is no command, as it has no colon; start a "
                          "comment with #",
                          self->words.line);
    }
    while (colon > line && strchr(" \t0123456789", colon[-1]))
        colon--;
    *colon = '\0';
    static const char *const notes[] = {"Dated", "Notes", "Equaliser", "Equalizer"};
    for (size_t i = 0; i < COUNT_OF(notes); i++)
        if (text_same(line, notes[i]))
            return true;
    return obey(self, line);
}

bool eq_text_parse(eq_recipe *recipe, char *utf8, arena *pool, diag *log) {
    parser self = {{.line = 1, .log = log}, recipe, EQ_BOTH, 0, pool};
    for (char *line = NULL; (line = text_file_next_line(&utf8)); self.words.line++)
        if (!read_line(&self, line))
            return false;
    return self.commands || FAIL_INPUT(log, "it has no Preamp, Filter or GraphicEQ line");
}
