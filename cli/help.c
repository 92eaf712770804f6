#include "help.h"

#include <stdio.h>
#include <string.h>

#include "options.h"

enum { SCREEN_COLUMNS = 80, HELP_COLUMN = 28, NAMES_COLUMN = 11 };
enum { LEAST_GAP_COLUMNS = 2 }; /* share/make-manual tells an option from its help by this gap */

static const char *const GROUP_NAMES[GROUP_COUNT] = {
    [GROUP_GENERAL] = "General", [GROUP_INPUT] = "Input",   [GROUP_SOUND] = "Sound",
    [GROUP_MTB] = "MTB",         [GROUP_OUTPUT] = "Output",
};

static const char *next_word(const char *words) {
    words += strcspn(words, " ");
    return words + strspn(words, " ");
}

/* Goes on from `column`, and wraps to `indent`. Returns the column that it ends at. */
static int print_wrapped(const char *words, int column, int indent) {
    for (const char *word = words; *word; word = next_word(word)) {
        int length = (int)strcspn(word, " ");
        if (column > indent && column + 1 + length > SCREEN_COLUMNS) {
            putchar('\n');
            column = 0;
        }

        int spaces = column < indent ? indent - column : 1;
        column += printf("%*s%.*s", spaces, "", length, word);
    }
    return column;
}

static void print_option(const command *self, const option_entry *option) {
    bool is_output = !option->is_setting && option->id == OPTION_OUTPUT;

    int column = printf("  %s--%s", is_output ? "-o, " : "", option->info->name);
    if (option->info->values)
        column += printf(" %s", option->info->values);
    if (column + LEAST_GAP_COLUMNS > HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }

    print_wrapped(is_output ? self->output_help : option->info->help, column, HELP_COLUMN);
    putchar('\n');
}

static bool is_usual(const command *self, const option_entry *option) {
    if (!self->usual_options)
        return true;

    const char *name = option->info->name;
    for (const char *word = self->usual_options; *word; word = next_word(word)) {
        size_t length = strcspn(word, " ");
        if (length == strlen(name) && strncmp(word, name, length) == 0)
            return true;
    }
    return false;
}

/* A usual option is explained at the top, and not again in its group. */
static option_list members_of(const command *self, const option_list *options, help_group group) {
    option_list members = {0};
    for (size_t i = 0; i < options->count; i++) {
        const option_entry *option = &options->entries[i];
        if (option->group == group && !is_usual(self, option)) {
            members.entries[members.count] = *option;
            members.count++;
        }
    }
    return members;
}

static void explain_group(const command *self, const option_list *members, help_group group) {
    printf("\n%s:\n", GROUP_NAMES[group]);
    for (size_t i = 0; i < members->count; i++)
        print_option(self, &members->entries[i]);
}

static void list_group(const option_list *members, help_group group) {
    int column = printf("  %s", GROUP_NAMES[group]);
    for (size_t i = 0; i < members->count; i++) {
        char name[OPTION_NAME_BYTES];
        snprintf(name, sizeof name, "--%s", members->entries[i].info->name);
        column = print_wrapped(name, column, NAMES_COLUMN);
    }
    putchar('\n');
}

void help_print(const command *self, help_length length) {
    const char *space = self->operands[0] ? " " : "";
    printf("Usage: pinna %s%s%s [OPTION...]\n", self->name, space, self->operands);
    printf("%s.\nExample: %s\n\n", self->summary, self->example);

    option_list options = options_of(self);
    for (size_t i = 0; i < options.count; i++)
        if (is_usual(self, &options.entries[i]))
            print_option(self, &options.entries[i]);

    if (length == HELP_SHORT && self->usual_options)
        puts("\nMore, which --help-all explains:");
    for (help_group group = 0; group < GROUP_COUNT; group++) {
        option_list members = members_of(self, &options, group);
        if (members.count == 0)
            continue;
        if (length == HELP_ALL)
            explain_group(self, &members, group);
        else
            list_group(&members, group);
    }

    if (length == HELP_ALL)
        puts("\nA default comes first, or in brackets.");
}
