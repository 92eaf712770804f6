/* What the page calls the choices. */
#include <string.h>

#include "base/numeric.h"
#include "live/control/choices.h"
#include "load/hrtf.h"

static const struct {
    choice_kind kind;
    const char *value;
    const char *name;
} NAMES[] = {
    {CHOICE_METHOD, "direct", "Each source directly"},
    {CHOICE_METHOD, "speakers", "Virtual speakers"},
    {CHOICE_METHOD, "ambisonic", "Ambisonics"},
    {CHOICE_ROOM, "modes", "Near, mid or far, by track"},
    {CHOICE_ROOM, "off", "No room"},
    {CHOICE_ROOM, SMALL_ROOM, "Small room"},
    {CHOICE_ROOM, LARGE_ROOM, "Large room"},
    {CHOICE_HRTF, "", "KEMAR dummy head"},
    {CHOICE_HRTF, "sphere", "Plain sphere"},
    {CHOICE_HEADPHONES, "", "No equaliser"},
};

static const char *without_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

/* NULL if it is not installed, so that the sphere stands in. */
static const char *default_hrtf_path(void) {
    return load_hrtf_path(settings_or_defaults(NULL));
}

const char *choices_label(const choice_list lists[CHOICE_KINDS], choice_kind kind, size_t number) {
    const char *value = lists[kind].values[number];
    if (value[0] != '\0')
        return without_folder(value);

    if (kind != CHOICE_HRTF)
        return "none";
    return default_hrtf_path() ? without_folder(default_hrtf_path()) : "sphere";
}

/* A database of heads often has one name for a file in each subject's folder. */
static bool shares_its_name(const choice_list *list, size_t number) {
    const char *name = without_folder(list->values[number]);

    for (size_t i = 0; i < list->count; i++)
        if (i != number && strcmp(without_folder(list->values[i]), name) == 0)
            return true;
    return false;
}

const char *choices_name(const choice_list lists[CHOICE_KINDS], choice_kind kind, size_t number,
                         char spare[CHOICE_NAME_BYTES]) {
    const char *value = lists[kind].values[number];
    if (kind == CHOICE_HRTF && value[0] == '\0' && !default_hrtf_path())
        return "Plain sphere, for want of KEMAR";

    for (size_t i = 0; i < COUNT_OF(NAMES); i++)
        if (NAMES[i].kind == kind && strcmp(NAMES[i].value, value) == 0)
            return NAMES[i].name;

    shoebox box;
    diag unheard = {0};
    if (kind == CHOICE_ROOM && shoebox_is_meant(value) && shoebox_parse(value, &box, &unheard)) {
        text_format(spare, CHOICE_NAME_BYTES, "%g \u00d7 %g \u00d7 %g m, %g s of reverb",
                    box.size_m.x, box.size_m.y, box.size_m.z, box.decay_s);
        return spare;
    }
    return shares_its_name(&lists[kind], number) ? value : without_folder(value);
}
