/* A command's help: one screen, or all of it. The manual page and the completions read the latter.
 */
#include <string.h>

#include "cli.h"

enum { WIDTH = 80, HELP_COLUMN = 28, NAMES_COLUMN = 11 };

static const char *group_of(const pinna_setting_info *option) {
    if (!strncmp(option->name, "mtb-", 4))
        return "MTB";
    if (options_list_has("block threads simd", option->name))
        return "General";
    switch (option->part) {
    case PINNA_SETTING_SCENE: return "Input";
    case PINNA_SETTING_SOUND: return "Sound";
    case PINNA_SETTING_OUTPUT: return "Output";
    default: return "General";
    }
}

/* Returns the column that it ends at. */
static int print_words(const char *words, int used, int indent) {
    for (int length = 0; *words; words += length + (words[length] == ' ')) {
        length = (int)strcspn(words, " ");
        if (used > indent && used + 1 + length > WIDTH) {
            putchar('\n');
            used = 0;
        }
        used += printf("%*s%.*s", used < indent ? indent - used : used > 0, "", length, words);
    }
    return used;
}

static void print_option(const command *self, const pinna_setting_info *option) {
    int used = printf("  %s--%s%s%s", option == &OWN[OPTION_OUTPUT] ? "-o, " : "", option->name,
                      option->values ? " " : "", option->values ? option->values : "");
    if (used + 2 > HELP_COLUMN) {
        putchar('\n');
        used = 0;
    }
    print_words(option->help ? option->help : self->output_help, used, HELP_COLUMN);
    putchar('\n');
}

static bool is_usual(const command *self, const pinna_setting_info *option) {
    return !self->usual_options || options_list_has(self->usual_options, option->name);
}

static void print_group(const command *self, const char *group, bool all) {
    int used = 0;
    size_t cursor = 0;
    for (const pinna_setting_info *option; (option = options_next(self, &cursor));) {
        char name[64];
        if (is_usual(self, option) || strcmp(group_of(option), group) != 0)
            continue;
        used = used ? used : printf(all ? "\n%s:\n" : "  %s", group);
        snprintf(name, sizeof name, "--%s", option->name);
        if (all)
            print_option(self, option);
        else
            used = print_words(name, used, NAMES_COLUMN);
    }
    if (used && !all)
        putchar('\n');
}

void help_print(const command *self, bool all) {
    static const char *const groups[] = {"General", "Input", "Sound", "MTB", "Output"};
    printf("Usage: pinna %s %s%s[OPTION...]\n%s.\nExample: %s\n\n", self->name, self->operands,
           *self->operands ? " " : "", self->summary, self->example);
    size_t cursor = 0;
    for (const pinna_setting_info *option; (option = options_next(self, &cursor));)
        if (is_usual(self, option))
            print_option(self, option);
    if (self->usual_options && !all)
        puts("\nMore, which --help-all explains:");
    for (size_t i = 0; i < sizeof groups / sizeof *groups; i++)
        print_group(self, groups[i], all);
    if (all)
        puts("\nA default comes first, or in brackets.");
}
