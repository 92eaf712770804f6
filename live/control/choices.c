#include "live/control/choices.h"

#include <string.h>

#include "formats/file/sniff.h"
#include "formats/responses/room_wave.h"
#include "formats/responses/sofa/sofa.h"

static const choice_list USUAL_ROOMS = {
    .setting = "room", .count = 4, .values = {"modes", "off", SMALL_ROOM, LARGE_ROOM}};

/* The count, if it is not there. */
static size_t index_of(const choice_list *list, const char *value) {
    size_t index = 0;
    while (index < list->count && strcmp(list->values[index], value) != 0)
        index++;
    return index;
}

static void add_once(choice_list *list, const char *value) {
    if (index_of(list, value) < list->count)
        return;

    list->values[list->count] = value;
    list->count++;
}

bool choices_add(choice_list *list, const char *value, size_t *number) {
    *number = index_of(list, value);
    if (*number == MOST_CHOICES)
        return false;

    add_once(list, value);
    return true;
}

/* Lists the words that a setting takes, which its row gives as "one|two|three". */
static void list_words_of(choice_list *list, const char *setting) {
    *list = (choice_list){.setting = setting};
    for (size_t i = 0; pinna_setting_at(i); i++)
        if (strcmp(pinna_setting_at(i)->name, setting) == 0)
            text_format(list->words, sizeof list->words, "%s", pinna_setting_at(i)->values);

    char *word = list->words;
    while (word) {
        char *bar = strchr(word, '|');
        if (bar)
            *bar = '\0';
        add_once(list, word);
        word = bar ? bar + 1 : NULL;
    }
}

static const char *room_value(const pinna_settings *settings) {
    switch (settings->room.kind) {
    case ROOM_MODES: return "modes";
    case ROOM_OFF: return "off";
    default: return settings->room.path;
    }
}

static bool add_room_file(choice_list lists[CHOICE_KINDS], const char *path,
                          bool (*read_room)(const char *, brir_set *, diag *), diag *log) {
    brir_set room = {0};
    bool is_usable = read_room(path, &room, log);
    arena_free(&room.pool);

    if (is_usable)
        add_once(&lists[CHOICE_ROOM], path);
    return is_usable;
}

/* The HRTF reader knows a room when it sees one, and then points to that setting as it refuses. */
static bool points_to_room(const pinna_error *refusal, const dialect *spelling) {
    char setting[32];
    dialect_format(spelling, setting, sizeof setting, "{room}");
    return strstr(refusal->message, setting) != NULL;
}

static bool add_sofa_file(choice_list lists[CHOICE_KINDS], const char *path, diag *log) {
    pinna_error refusal;
    diag trial = {.error = &refusal, .dialect = log->dialect};
    hrtf_set set = {0};
    bool is_hrtf = sofa_read_hrtf(path, &set, &trial);
    arena_free(&set.pool);

    if (is_hrtf) {
        add_once(&lists[CHOICE_HRTF], path);
        return true;
    }
    if (points_to_room(&refusal, log->dialect))
        return add_room_file(lists, path, sofa_read_room, log);
    return FAIL(log, trial.status, "%s", refusal.message);
}

static bool add_also(choice_list lists[CHOICE_KINDS], const char *value, diag *log) {
    if (strcmp(value, "sphere") == 0)
        return true; /* it is always offered */

    if (shoebox_is_meant(value)) {
        shoebox box = {0};
        add_once(&lists[CHOICE_ROOM], value);
        return shoebox_parse(value, &box, log);
    }

    bool is_usable = false;
    log->file = value;
    if (sniff_is_sofa(value))
        is_usable = add_sofa_file(lists, value, log);
    else
        is_usable = add_room_file(lists, value, room_wave_read, log);
    log->file = NULL;
    return is_usable;
}

bool choices_fill(choice_list lists[CHOICE_KINDS], const pinna_settings *settings,
                  const live_options *options, diag *log) {
    list_words_of(&lists[CHOICE_METHOD], "method");
    lists[CHOICE_ROOM] = USUAL_ROOMS;
    lists[CHOICE_HRTF] = (choice_list){.setting = "hrtf"};
    lists[CHOICE_HEADPHONES] = (choice_list){.setting = "headphone-eq"};
    add_once(&lists[CHOICE_ROOM], room_value(settings));
    add_once(&lists[CHOICE_HEADPHONES], settings->headphone_eq);
    add_once(&lists[CHOICE_HEADPHONES], "");
    add_once(&lists[CHOICE_HRTF], settings->hrtf);

    for (size_t i = 0; i < options->also_count; i++)
        if (!add_also(lists, options->also[i], log))
            return false;

    add_once(&lists[CHOICE_HRTF], "sphere");
    return true;
}

size_t choices_current(const choice_list lists[CHOICE_KINDS], choice_kind kind,
                       const pinna_settings *settings) {
    switch (kind) {
    case CHOICE_METHOD: return (size_t)settings->method; /* the words are in the enum's order */
    case CHOICE_ROOM: return index_of(&lists[kind], room_value(settings));
    case CHOICE_HEADPHONES: return index_of(&lists[kind], settings->headphone_eq);
    default: return index_of(&lists[kind], settings->hrtf);
    }
}

bool choices_apply(const choice_list *list, size_t number, pinna_settings *settings) {
    const char *value = list->values[number];
    if (value[0] == '\0')
        value = strcmp(list->setting, "hrtf") == 0 ? "default" : "none";
    return pinna_settings_set(settings, list->setting, value, NULL) == PINNA_OK;
}

sound_key choices_key(const choice_list lists[CHOICE_KINDS], const pinna_settings *settings) {
    sound_key key = {.blend_law = settings->blend_law,
                     .compensation = settings->compensation,
                     .modes = settings->track_modes};

    for (choice_kind kind = 0; kind < CHOICE_KINDS; kind++)
        key.chosen[kind] = choices_current(lists, kind, settings);
    return key;
}

bool sound_keys_agree(const sound_key *a, const sound_key *b) {
    if (a->blend_law != b->blend_law || a->compensation != b->compensation)
        return false;
    return memcmp(a->chosen, b->chosen, sizeof a->chosen) == 0 &&
           memcmp(&a->modes, &b->modes, sizeof a->modes) == 0;
}

bool choices_agree(const choice_list lists[CHOICE_KINDS], const pinna_settings *a,
                   const pinna_settings *b) {
    sound_key first = choices_key(lists, a);
    sound_key second = choices_key(lists, b);
    return sound_keys_agree(&first, &second);
}
