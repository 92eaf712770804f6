/* Finds the command that the first one or two arguments name, and runs it. */
#include <errno.h>
#include <string.h>

#include "arguments.h"
#include "base/nearest.h"
#include "base/numeric.h"
#include "commands.h"
#include "console.h"
#include "help.h"
#include "platform/command/signals.h"
#include "platform/files.h"

enum { TYPED_NAME_BYTES = 64, WORD_LIST_BYTES = 256 };

/* In the order of the overview. */
/* clang-format off */
static const command *const COMMANDS[] = {
    &RENDER_COMMAND,
#ifdef PINNA_LIVE
    &PLAY_COMMAND,
    &SINK_COMMAND,
#endif
    &INFO_COMMAND,
    &CHECK_COMMAND,
    &DEMO_COMMAND,
    &EXPORT_COMMAND,
    &COMPARE_COMMAND,
    &FIT_COMMAND,
    &PROBE_MAKE_COMMAND,
    &PROBE_ANALYSE_COMMAND,
#ifdef PINNA_LIVE
    &LISTEN_RUN_COMMAND,
#endif
    &LISTEN_ANALYSE_COMMAND,
    &HRTF_SWEEP_COMMAND,
    &HRTF_MEASURE_COMMAND,
    &HRTF_SIMULATE_COMMAND,
    &HRTF_TRAIN_COMMAND,
    &HRTF_FIT_COMMAND,
#ifdef PINNA_LIVE
    &HRTF_PICK_COMMAND,
#endif
    &HRTF_EVALUATE_COMMAND,
    &MTB_SIMULATE_COMMAND,
    &MTB_AURALISE_COMMAND,
};
/* clang-format on */

/* It fills a screen of 24 lines. */
static void print_overview(FILE *stream) {
    fprintf(stream,
            "Pinna renders immersive audio for headphones. Usage: pinna COMMAND [OPTION...]\n");
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        fprintf(stream, "  %-16s%s\n", COMMANDS[i]->name, COMMANDS[i]->summary);
    fprintf(stream,
            "Example: pinna render master.wav. \"pinna COMMAND --help\" lists its options.\n");
}

static size_t words_in_name(const command *self) {
    return strchr(self->name, ' ') ? 2 : 1;
}

/* "fit" for the command "hrtf fit" and the word "hrtf". NULL unless its name starts so. */
static const char *second_word_after(const command *self, const char *first_word) {
    size_t length = strlen(first_word);
    if (strncmp(self->name, first_word, length) != 0 || self->name[length] != ' ')
        return NULL;
    return self->name + length + 1;
}

static bool is_named_by(const command *self, const char **arguments, size_t count) {
    if (count < words_in_name(self))
        return false;
    if (words_in_name(self) == 1)
        return strcmp(self->name, arguments[0]) == 0;

    const char *second_word = second_word_after(self, arguments[0]);
    return second_word && strcmp(second_word, arguments[1]) == 0;
}

/* NULL if the arguments start with no command's name. */
static const command *find_command(const char **arguments, size_t count) {
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        const command *candidate = COMMANDS[i];
        if (is_named_by(candidate, arguments, count))
            return candidate;
    }
    return NULL;
}

/* False if no command's name has two words and starts with this one. */
static bool list_second_words(const char *first_word, char list[WORD_LIST_BYTES]) {
    size_t used = 0;
    for (size_t i = 0; i < COUNT_OF(COMMANDS) && used < WORD_LIST_BYTES; i++) {
        const char *word = second_word_after(COMMANDS[i], first_word);
        if (word)
            used += (size_t)snprintf(list + used, WORD_LIST_BYTES - used, "%s%s",
                                     used > 0 ? ", " : "", word);
    }
    return used > 0;
}

/* Among the names that have this many words. */
static nearest nearest_name(const char *typed, size_t words) {
    nearest best = {.typed = typed};
    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++)
        if (words_in_name(COMMANDS[i]) == words)
            nearest_try(&best, COMMANDS[i]->name, strlen(COMMANDS[i]->name));
    return best;
}

static exit_status suggest(const nearest *best) {
    return console_fail(EXIT_USAGE, "there is no command \"%s\"; did you mean \"%s\"?", best->typed,
                        best->word);
}

static exit_status refuse_command(const char **arguments, size_t count) {
    const char *first_word = arguments[0];
    char second_words[WORD_LIST_BYTES];
    bool needs_second_word = list_second_words(first_word, second_words);
    nearest short_name = nearest_name(first_word, 1);

    if (count > 1 && (needs_second_word || !short_name.word[0])) {
        char both_words[TYPED_NAME_BYTES];
        snprintf(both_words, sizeof both_words, "%s %s", first_word, arguments[1]);
        nearest long_name = nearest_name(both_words, 2);
        if (long_name.word[0])
            return suggest(&long_name);
    }

    if (needs_second_word)
        return console_fail(EXIT_USAGE, "%s is followed by one of: %s", first_word, second_words);
    if (short_name.word[0])
        return suggest(&short_name);
    if (file_exists(first_word))
        return console_fail(EXIT_USAGE, "a command comes first, as in \"pinna render %s\"",
                            first_word);
    return console_fail(EXIT_USAGE, "there is no command \"%s\"; \"pinna --help\" lists them",
                        first_word);
}

static bool asks_for_help(const char *argument) {
    return strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0 ||
           strcmp(argument, "help") == 0;
}

/* The help of the command that the arguments name, or else the overview. */
static void print_help_on(const char **arguments, size_t count) {
    const command *named = find_command(arguments, count);
    if (named)
        help_print(named, HELP_SHORT);
    else
        print_overview(stdout);
}

static exit_status dispatch(const char **arguments, size_t count) {
    if (count == 0) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(arguments[0], "--version") == 0) {
        printf("pinna %s\n", pinna_version());
        return EXIT_OK;
    }
    if (asks_for_help(arguments[0])) {
        print_help_on(arguments + 1, count - 1);
        return EXIT_OK;
    }

    const command *named = find_command(arguments, count);
    if (named) {
        size_t words = words_in_name(named);
        return arguments_run(named, arguments + words, count - words);
    }

    if (asks_for_help(arguments[count - 1])) {
        print_overview(stdout);
        return EXIT_OK;
    }
    return refuse_command(arguments, count);
}

int main(int argc, char **argv) {
    signals_catch();
    size_t count = argc > 0 ? (size_t)argc - 1 : 0;
    exit_status status = dispatch((const char **)argv + 1, count);

    /* A reader that has seen enough, as "head" has, is no failure. */
    int write_error = console_flush(stdout);
    if (write_error != 0 && write_error != EPIPE)
        status =
            console_fail(EXIT_FAILED, "cannot write to standard output: %s", strerror(write_error));

    signals_resend();
    return (int)status;
}
