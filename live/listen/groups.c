#include "live/listen/groups.h"

#include <string.h>

#include "tools/listen/labels.h"

/* It is empty if memory runs out. */
static section_group gather(const test_groups *self, const char *name) {
    const test_file *file = &self->plan->file;
    section_group group = {.members =
                               ARENA_NEW(self->pool, const test_section *, file->section_count)};

    for (size_t i = 1; group.members && i < file->section_count; i++) {
        const test_section *section = &file->sections[i];
        if (section->kind != SECTION_REFERENCE && text_same(section->group, name)) {
            group.members[group.count] = section;
            group.count++;
        }
    }
    return group;
}

static void add_group(test_groups *self, section_group group) {
    if (group.count > 0) {
        self->groups[self->group_count] = group;
        self->group_count++;
    }
}

static bool add_factors(test_groups *self, diag *log) {
    const test_file *file = &self->plan->file;
    size_t factor_count = 0;

    for (size_t i = 0; i < file->section_count; i++) {
        const test_section *section = &file->sections[i];
        if (section->kind != SECTION_FACTOR)
            continue;
        section_group levels = gather(self, section->group);
        if (levels.count == 0 || levels.members[0] != section)
            continue;

        if (levels.count == 1)
            return FAIL_AT(log, section->line, "the factor \"%s\" has only this level",
                           section->group);
        if (factor_count == TEST_MOST_FACTORS)
            return FAIL_AT(log, section->line, "a test can have %d factors", TEST_MOST_FACTORS);
        add_group(self, levels);
        factor_count++;
    }
    return true;
}

static bool add_loudspeakers(test_groups *self, diag *log) {
    section_group group = gather(self, "loudspeaker");
    if (group.count == 0)
        return FAIL_INPUT(log, "a plausibility test needs a [loudspeaker NAME]");
    if (group.count > TEST_MOST_LOUDSPEAKERS)
        return FAIL_AT(log, group.members[TEST_MOST_LOUDSPEAKERS]->line,
                       "a test can have %d loudspeakers", TEST_MOST_LOUDSPEAKERS);
    if (self->conditions.count > 1)
        return FAIL_AT(log, self->conditions.members[1]->line, "%s",
                       "a plausibility test has one condition; give another group its own test");

    for (size_t i = 0; i < group.count; i++) {
        const test_entry *port = test_section_find(group.members[i], "port");
        if (self->reference && test_entry_text(port, NULL))
            return FAIL_AT(log, port->line,
                           "no port is used while [reference], on line %zu, stands in for the "
                           "loudspeakers; remove one of the two",
                           self->reference->line);
        if (!self->reference && !test_entry_text(port, NULL))
            return FAIL_AT(log, group.members[i]->line,
                           "[loudspeaker %s] needs a \"port\" of JACK, or \"port = none\" if you "
                           "connect it yourself",
                           group.members[i]->name);
        self->plan->loudspeakers[i] = group.members[i];
    }

    self->plan->loudspeaker_count = self->reference ? 0 : group.count;
    add_group(self, group);
    return true;
}

static bool choose_anchors(test_groups *self, diag *log) {
    enum { BOTH, LOW, MID };
    static const anchor_plan anchors[] = {[LOW] = {.name = "anchor 3.5 kHz", .low_pass_hz = 3500},
                                          [MID] = {.name = "anchor 7 kHz", .low_pass_hz = 7000}};

    int choice = BOTH;
    const test_entry *entry = test_section_find(&self->plan->file.sections[0], "anchors");
    if (!test_entry_choice(entry, "both|low|mid|none", &choice, log))
        return false;

    for (int next = LOW; next <= MID; next++) {
        if (choice == BOTH || choice == next) {
            self->anchors[self->anchor_count] = anchors[next];
            self->anchor_count++;
        }
    }
    return true;
}

static bool check_mushra_conditions(test_groups *self, diag *log) {
    if (!choose_anchors(self, log))
        return false;

    for (size_t i = 0; i < self->conditions.count; i++) {
        const test_section *condition = self->conditions.members[i];
        if (1 + self->anchor_count + i == PANEL_MOST_STIMULI)
            return FAIL_AT(log, condition->line,
                           "a trial can have %d sounds, with the hidden reference and the anchors",
                           PANEL_MOST_STIMULI);

        for (size_t k = 0; k < self->anchor_count; k++)
            if (labels_are_same(condition->name, self->anchors[k].name))
                return FAIL_AT(log, condition->line,
                               "Pinna makes \"%s\" itself, unless \"anchors = none\"",
                               self->anchors[k].name);
    }
    return true;
}

static bool check_conditions(test_groups *self, diag *log) {
    test_design design = self->plan->design;
    const char *name = test_design_name(design);
    bool needs_condition = design == TEST_MUSHRA || design == TEST_LOCALISATION;
    bool needs_reference = design == TEST_MUSHRA || design == TEST_SAQI;

    if (needs_condition && self->conditions.count == 0)
        return FAIL_INPUT(log, "a %s test needs a [condition NAME]", name);
    if (needs_reference && !self->reference)
        return FAIL_INPUT(log, "a %s test needs a [reference]", name);
    return design != TEST_MUSHRA || check_mushra_conditions(self, log);
}

static bool add_items(test_groups *self, diag *log) {
    section_group items = gather(self, "item");
    const test_section *training = NULL;
    size_t tested_count = 0;
    for (size_t i = 0; i < items.count; i++) {
        if (items.members[i]->kind == SECTION_ITEM)
            tested_count++;
        else
            training = items.members[i];
    }

    test_design design = self->plan->design;
    if (tested_count == 0 && (design == TEST_MUSHRA || design == TEST_PLAUSIBILITY))
        return FAIL_INPUT(log, "a %s test needs an [item NAME]", test_design_name(design));
    if (tested_count == 0 && training)
        return FAIL_AT(log, training->line,
                       "[training %s] takes an item's place, and there is none", training->name);

    add_group(self, items);
    return true;
}

/* Takes the first name off a heading such as "wet + front". False at the end. */
static bool next_name(const char **rest, char name[TEST_NAME_BYTES + 1]) {
    if (**rest == '\0')
        return false;

    size_t length = strcspn(*rest, "+");
    text_format(name, TEST_NAME_BYTES + 1, "%.*s", (int)length, *rest);
    const char *trimmed = text_trim(name);
    memmove(name, trimmed, strlen(trimmed) + 1);

    *rest += length;
    if (**rest == '+')
        (*rest)++;
    return true;
}

static size_t count_named(const test_section *const *sections, size_t count, const char *name) {
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        if (text_same(sections[i]->name, name))
            found++;
    return found;
}

bool combination_applies(const test_section *combination, const layer_list *layers) {
    char name[TEST_NAME_BYTES + 1];
    for (const char *rest = combination->name; next_name(&rest, name);)
        if (count_named(layers->sections, layers->count, name) == 0)
            return false;
    return true;
}

/* Each name must be that of just one section, and no two of them of one group. */
static bool check_combination(const test_groups *self, const test_section *combination, diag *log) {
    bool is_used[TEST_MOST_LAYERS] = {false};
    char name[TEST_NAME_BYTES + 1];

    for (const char *rest = combination->name; next_name(&rest, name);) {
        size_t found = 0;
        size_t home = 0;
        for (size_t i = 0; i < self->group_count; i++) {
            if (count_named(self->groups[i].members, self->groups[i].count, name) > 0) {
                found++;
                home = i;
            }
        }

        if (found != 1)
            return FAIL_AT(log, combination->line, "%s items or levels are named \"%s\"",
                           found == 0 ? "no" : "several", name);
        if (is_used[home])
            return FAIL_AT(log, combination->line, "no sound has two levels of \"%s\"",
                           self->groups[home].members[0]->group);
        is_used[home] = true;
    }
    return true;
}

bool test_groups_find(test_groups *self, diag *log) {
    const test_file *file = &self->plan->file;
    for (size_t i = 0; i < file->section_count; i++)
        if (file->sections[i].kind == SECTION_REFERENCE)
            self->reference = &file->sections[i];
    self->conditions = gather(self, "condition");

    if (!add_items(self, log) || !check_conditions(self, log) || !add_factors(self, log))
        return false;

    self->combinations = gather(self, "combination");
    for (size_t i = 0; i < self->combinations.count; i++)
        if (!check_combination(self, self->combinations.members[i], log))
            return false;

    test_design design = self->plan->design;
    if (design == TEST_PLAUSIBILITY && !add_loudspeakers(self, log))
        return false;

    section_group directions = {0};
    if (design == TEST_LOCALISATION && !directions_read(&directions, file, self->pool, log))
        return false;
    add_group(self, directions);
    if (design != TEST_MUSHRA)
        add_group(self, self->conditions);

    if (self->group_count == 0)
        return FAIL_INPUT(log, "a saqi test needs an [item], a [factor] or a [condition]");
    return !self->pool->failed || FAIL_MEMORY(log);
}
