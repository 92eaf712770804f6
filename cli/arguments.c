/* Options and help. The library's table of settings supplies most of both. */
#include <string.h>

#include "cli.h"

static const pinna_setting_info OWN[OWN_OPTIONS] = {
    [OPTION_OUTPUT] = {"output", "FILE", NULL, 0},
    [OPTION_JSON] = {"json", NULL, "print the result as JSON", 0},
    [OPTION_CSV] = {"csv", NULL, "print the numbers as CSV, or write a FILE.csv that follows", 0},
    [OPTION_REPORT] = {"report", "FILE.html", "also write a page of plots", 0},
    [OPTION_SKIP_EXISTING] = {"skip-existing", NULL, "leave an input alone if its output is there",
                              0},
    [OPTION_QUIET] = {"quiet", NULL, "no progress bar and no summary", 0},
    [OPTION_AUDIO] = {"output", "device|jack", "the desktop's audio, or a JACK or PipeWire client",
                      0},
    [OPTION_DEVICE] = {"device", "NAME", "a part of its name; for JACK, ports to connect, or none",
                       0},
    [OPTION_LIST_DEVICES] = {"list-devices", NULL, "list the desktop's devices", 0},
    [OPTION_INPUTS] = {"inputs", "COUNT", "render JACK ports: objects, or a --layout", 0},
    [OPTION_LOOP] = {"loop", NULL, "play it again and again", 0},
    [OPTION_PAUSED] = {"paused", NULL, "wait to be started", 0},
    [OPTION_OSC] = {"osc", "PORT", "take ADM-OSC and head trackers", 0},
    [OPTION_OPENTRACK] = {"opentrack", "PORT", "take opentrack's UDP, usually on 4242", 0},
    [OPTION_TRACKER] = {"tracker", "auto|sparta|nvsonic|opentrack|inverse",
                        "the tracker's sign convention", 0},
    [OPTION_INVERT] = {"invert", "yaw,pitch,roll", "the tracker's axes to turn the other way", 0},
    [OPTION_RECORD_HEAD] = {"record-head", "FILE.csv", "save the head's path, for --head", 0},
    [OPTION_UI] = {"ui", "PORT", "serve a page that shows the scene", 0},
    [OPTION_ALSO] = {"also", "FILE|WxDxH@RT60", "another HRTF or room for the page; repeat it", 0},
    [OPTION_BIND] = {"bind", "ADDRESS", "where those ports listen (127.0.0.1)", 0},
    [OPTION_SETS] = {"sets", "COUNT", "how many take part, drawn at random (16)", 0},
};

static bool takes_own(const command *self, int option) {
    return option == OPTION_OUTPUT ? self->output_help != NULL : self->own_options >> option & 1;
}

static bool takes_setting(const command *self, const pinna_setting_info *setting) {
    size_t length = strlen(setting->name);
    for (const char *name = self->more_settings; name && *name; name += strspn(name, " ")) {
        if (strcspn(name, " ") == length && !strncmp(name, setting->name, length))
            return true;
        name += strcspn(name, " ");
    }
    return setting->part & self->setting_parts;
}

static const char *part_title(int part) {
    switch (part) {
    case PINNA_SETTING_SCENE: return "Input";
    case PINNA_SETTING_SOUND: return "Sound";
    case PINNA_SETTING_OUTPUT: return "Output";
    default: return "For this command";
    }
}

static bool is_csv_name(const char *argument) {
    const char *dot = strrchr(argument, '.');
    return dot && !strcmp(dot, ".csv");
}

static void print_option(const pinna_setting_info *option, const char *help) {
    const int column = 36;
    int used = printf("  %s--%s %s", option == &OWN[OPTION_OUTPUT] ? "-o, " : "", option->name,
                      option->values ? option->values : "");
    printf("%s%*s%s\n", used < column ? "" : "\n", used < column ? column - used : column, "",
           help);
}

static void print_help(const command *self) {
    printf("Usage: pinna %s %s [OPTION...]\n\n%s.\n\nExample: %s\n\n", self->name, self->operands,
           self->summary, self->example);
    for (int i = 0; i < OWN_OPTIONS; i++)
        if (takes_own(self, i))
            print_option(&OWN[i], OWN[i].help ? OWN[i].help : self->output_help);
    const pinna_setting_info *setting = NULL;
    int part = 0;
    for (size_t i = 0; (setting = pinna_setting_at(i)); i++) {
        if (!takes_setting(self, setting))
            continue;
        if (setting->part != part)
            printf("\n%s (the default comes first, or in brackets):\n", part_title(setting->part));
        part = setting->part;
        print_option(setting, setting->help);
    }
}

static const pinna_setting_info *find_option(const command *self, const char *name) {
    const pinna_setting_info *setting = NULL;
    for (int i = 0; i < OWN_OPTIONS; i++)
        if (takes_own(self, i) && !strcmp(OWN[i].name, name))
            return &OWN[i];
    for (size_t i = 0; (setting = pinna_setting_at(i)); i++)
        if (takes_setting(self, setting) && !strcmp(setting->name, name))
            break;
    return setting;
}

/* Takes the option at `*index`, and its value if that follows. */
static int take_option(const command *self, call *given, char **arguments, int count, int *index) {
    const char *argument = arguments[*index], *value = strchr(argument, '=');
    int length = value ? (int)(value++ - argument) : (int)strlen(argument);
    char name[64];
    snprintf(name, sizeof name, "%.*s", length - 2, argument + 2);
    const pinna_setting_info *option = NULL;
    if (argument[1] == '-')
        option = find_option(self, name);
    else if (length == 2 && argument[1] == 'o')
        option = find_option(self, "output");
    if (!option)
        return console_fail(EXIT_USAGE, "%s has no option %.*s; see \"pinna %s --help\"",
                            self->name, length, argument, self->name);
    bool may_have_value = option->values || option == &OWN[OPTION_CSV];
    const char *next = *index + 1 < count ? arguments[*index + 1] : "--";
    if (may_have_value && !value && strncmp(next, "--", 2) != 0 &&
        (option->values || is_csv_name(next)))
        value = arguments[++*index];
    if (option->values && (!value || !*value))
        return console_fail(EXIT_USAGE, "%.*s needs a value: %s", length, argument, option->values);
    if (option == &OWN[OPTION_ALSO]) {
        if (given->also_count == MOST_REPEATS)
            return console_fail(EXIT_USAGE, "--also can be given %d times", MOST_REPEATS);
        given->also[given->also_count++] = value;
    }
    if (!option->part) {
        given->options[option - OWN] = value ? value : "";
        return may_have_value || !value
                   ? EXIT_OK
                   : console_fail(EXIT_USAGE, "--%s takes no value", option->name);
    }
    if (option->values && strstr(option->values, "FILE"))
        given->named_files[given->named_count++ % MOST_NAMED_FILES] = value;
    pinna_error error;
    pinna_status status =
        pinna_settings_set(given->settings, option->name, value ? value : "on", &error);
    return status == PINNA_OK ? EXIT_OK : console_fail_with(status, &error);
}

int arguments_run(const command *self, char **arguments, int count) {
    for (int i = 0; i < count && strcmp(arguments[i], "--") != 0; i++) {
        if (!strcmp(arguments[i], "--help") || !strcmp(arguments[i], "-h")) {
            print_help(self);
            return EXIT_OK;
        }
    }
    call given = {.settings = pinna_settings_create(), .operands = arguments};
    int status = given.settings ? EXIT_OK : console_fail(EXIT_FAILED, "out of memory");
    bool options_ended = false;
    for (int i = 0; i < count && status == EXIT_OK; i++) {
        if (options_ended || arguments[i][0] != '-' || !arguments[i][1])
            given.operands[given.operand_count++] = arguments[i];
        else if (!strcmp(arguments[i], "--"))
            options_ended = true;
        else
            status = take_option(self, &given, arguments, count, &i);
    }
    if (status == EXIT_OK) {
        console_attach(given.settings, given.options[OPTION_QUIET] != NULL);
        status = self->run(&given);
    }
    pinna_settings_destroy(given.settings);
    return status;
}
