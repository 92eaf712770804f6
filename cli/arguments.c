/* Reading a command's arguments. Options and operands may come in any order, an option's value
 * follows it after a space or an equals sign, and everything after "--" is an operand. */
#include "arguments.h"

#include <string.h>

#include "base/nearest.h"
#include "console.h"
#include "dialect.h"
#include "help.h"
#include "listener.h"
#include "options.h"

typedef struct parser {
    const command *command;
    option_list options;
    const char **arguments;
    size_t count;
    size_t next; /* the first argument that has not been read */
    call *given;
} parser;

/* An argument such as "--gain=3". */
typedef struct typed_option {
    char name[OPTION_NAME_BYTES]; /* "gain" */
    bool has_two_dashes;
    const char *argument;
    int name_end;      /* the length of "--gain" */
    const char *value; /* "3"; NULL if there is no equals sign */
} typed_option;

static typed_option split_option(const char *argument) {
    typed_option typed = {.has_two_dashes = argument[1] == '-',
                          .argument = argument,
                          .name_end = (int)strcspn(argument, "=")};
    if (argument[typed.name_end] == '=')
        typed.value = argument + typed.name_end + 1;

    int dashes = typed.has_two_dashes ? 2 : 1;
    snprintf(typed.name, sizeof typed.name, "%.*s", typed.name_end - dashes, argument + dashes);
    return typed;
}

static const option_entry *find_option(const parser *self, const typed_option *typed) {
    if (typed->has_two_dashes)
        return options_find(&self->options, typed->name);
    if (strcmp(typed->name, "o") == 0)
        return options_find(&self->options, "output");
    return NULL;
}

static exit_status refuse_option(const parser *self, const typed_option *typed) {
    nearest best = {.typed = typed->name};
    for (size_t i = 0; i < self->options.count; i++) {
        const char *known = self->options.entries[i].info->name;
        nearest_try(&best, known, strlen(known));
    }

    const char *command_name = self->command->name;
    if (best.word[0])
        return console_fail(EXIT_USAGE, "%s has no option %.*s; did you mean --%s?", command_name,
                            typed->name_end, typed->argument, best.word);
    return console_fail(EXIT_USAGE, "%s has no option %.*s; see \"pinna %s --help\"", command_name,
                        typed->name_end, typed->argument, command_name);
}

/* A value may start with one dash, as a negative number does, but not with two. */
static bool is_value_of(const option_entry *option, const char *argument) {
    if (strncmp(argument, "--", 2) == 0)
        return false;
    if (option->info->values)
        return true;
    if (option->is_setting)
        return false;

    const char *wanted_ending = OPTION_ROWS[option->id].optional_file_ending;
    const char *ending = strrchr(argument, '.');
    return wanted_ending && ending && strcmp(ending, wanted_ending) == 0;
}

/* A switch has no value, which is NULL here. */
static exit_status store_setting(call *given, const char *name, const char *value) {
    pinna_error error;
    pinna_status status = pinna_settings_set(given->settings, name, value ? value : "on", &error);
    return status == PINNA_OK ? EXIT_OK : console_fail_with(status, &error);
}

static exit_status store_option(call *given, option_id id, const char *value) {
    const option_row *row = &OPTION_ROWS[id];
    if (value && !row->info.values && !row->optional_file_ending)
        return console_fail(EXIT_USAGE, "--%s takes no value", row->info.name);

    if (id == OPTION_ALSO) {
        if (given->also_count == MOST_REPEATS)
            return console_fail(EXIT_USAGE, "--also can be given %d times", MOST_REPEATS);
        given->also[given->also_count] = value;
        given->also_count++;
    }

    given->options[id] = value ? value : "";
    return EXIT_OK;
}

/* Takes the next argument too, if that is the option's value. */
static exit_status take_option(parser *self, const char *argument) {
    typed_option typed = split_option(argument);
    const option_entry *option = find_option(self, &typed);
    if (!option)
        return refuse_option(self, &typed);

    const char *value = typed.value;
    if (!value && self->next < self->count && is_value_of(option, self->arguments[self->next])) {
        value = self->arguments[self->next];
        self->next++;
    }
    if (option->info->values && (!value || value[0] == '\0'))
        return console_fail(EXIT_USAGE, "%.*s needs a value: %s", typed.name_end, argument,
                            option->info->values);

    if (option->is_setting)
        return store_setting(self->given, option->info->name, value);
    return store_option(self->given, option->id, value);
}

/* The operands are gathered at the start of `arguments`, over what has been read already. */
static exit_status read_arguments(parser *self) {
    call *given = self->given;
    given->operands = self->arguments;

    bool have_options_ended = false;
    while (self->next < self->count) {
        const char *argument = self->arguments[self->next];
        self->next++;

        if (have_options_ended || argument[0] != '-' || strcmp(argument, "-") == 0) {
            self->arguments[given->operand_count] = argument;
            given->operand_count++;
        } else if (strcmp(argument, "--") == 0) {
            have_options_ended = true;
        } else {
            exit_status status = take_option(self, argument);
            if (status != EXIT_OK)
                return status;
        }
    }
    return EXIT_OK;
}

/* A request for help wins over any mistake among the other arguments. */
static bool print_help_if_asked(const command *self, const char **arguments, size_t count) {
    for (size_t i = 0; i < count && strcmp(arguments[i], "--") != 0; i++) {
        if (strcmp(arguments[i], "--help-all") == 0) {
            help_print(self, HELP_ALL);
            return true;
        }
        if (strcmp(arguments[i], "--help") == 0 || strcmp(arguments[i], "-h") == 0) {
            help_print(self, HELP_SHORT);
            return true;
        }
    }
    return false;
}

static exit_status read_and_run(const command *self, const char **arguments, size_t count,
                                pinna_settings *settings) {
    call given = {.settings = settings};
    parser reader = {.command = self,
                     .options = options_of(self),
                     .arguments = arguments,
                     .count = count,
                     .given = &given};
    exit_status status = read_arguments(&reader);
    if (status != EXIT_OK)
        return status;

    if (options_takes(self, OPTION_SETTINGS)) {
        status = listener_load(self, &given);
        if (status != EXIT_OK)
            return status;
    }

    console_attach(settings, given.options[OPTION_QUIET] != NULL);
    return self->run(&given);
}

exit_status arguments_run(const command *self, const char **arguments, size_t count) {
    if (print_help_if_asked(self, arguments, count))
        return EXIT_OK;

    pinna_settings *settings = pinna_settings_create();
    if (!settings)
        return console_fail(EXIT_FAILED, "out of memory");
    settings_set_dialect(settings, &COMMAND_DIALECT);

    exit_status status = read_and_run(self, arguments, count, settings);
    pinna_settings_destroy(settings);
    return status;
}
