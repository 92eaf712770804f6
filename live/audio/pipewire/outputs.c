#include "live/audio/pipewire/outputs.h"

#include <string.h>

#include "live/audio/device.h"

void outputs_add(output_list *self, uint32_t id, const char *name, const char *description) {
    if (self->count == MOST_OUTPUTS)
        return;

    output *entry = &self->entries[self->count];
    entry->id = id;
    text_format(entry->name, sizeof entry->name, "%s", name);
    text_format(entry->description, sizeof entry->description, "%s", description);
    self->count++;
}

void outputs_remove(output_list *self, uint32_t id) {
    for (size_t i = 0; i < self->count; i++) {
        if (self->entries[i].id == id) {
            self->count--;
            memmove(&self->entries[i], &self->entries[i + 1], (self->count - i) * sizeof(output));
            return;
        }
    }
}

void outputs_set_default(output_list *self, const char *name) {
    if (strcmp(name, SINK_NODE_NAME) != 0)
        text_format(self->default_name, sizeof self->default_name, "%s", name);
}

const output *outputs_named(const output_list *self, const char *name) {
    for (size_t i = 0; i < self->count; i++)
        if (strcmp(self->entries[i].name, name) == 0)
            return &self->entries[i];
    return NULL;
}

static const output *described_as(const output_list *self, const char *description) {
    for (size_t i = 0; i < self->count; i++)
        if (text_same(self->entries[i].description, description))
            return &self->entries[i];
    return NULL;
}

static bool has_part(const output *entry, const char *part) {
    return text_contains(entry->name, part) || text_contains(entry->description, part);
}

size_t outputs_match(const output_list *self, const char *part, const output **first) {
    *first = outputs_named(self, part);
    if (!*first)
        *first = described_as(self, part);
    if (*first)
        return 1;

    size_t count = 0;
    for (size_t i = 0; i < self->count; i++) {
        if (!has_part(&self->entries[i], part))
            continue;
        if (count == 0)
            *first = &self->entries[i];
        count++;
    }
    return count;
}

const output *outputs_choose(output_list *self, const char *part) {
    if (self->chosen.name[0] == '\0') {
        const output *first = NULL;
        if (outputs_match(self, part, &first) != 1)
            return NULL;
        self->chosen = *first;
    }

    const output *same = outputs_named(self, self->chosen.name);
    if (same)
        return same;

    /* A Bluetooth headset's node may change its name with its profile. */
    return described_as(self, self->chosen.description);
}

void outputs_describe(const output_list *self, const char *part, text *out) {
    const char *separator = "";

    for (size_t i = 0; i < self->count; i++) {
        if (part && !has_part(&self->entries[i], part))
            continue;
        text_add(out, "%s\"%s\"", separator, self->entries[i].description);
        separator = ", ";
    }
}

void outputs_report(const output_list *self, pinna_report *draft) {
    table cells = table_begin("Description|Name|Default");
    json_t *devices = json_array();

    for (size_t i = 0; i < self->count; i++) {
        const output *one = &self->entries[i];
        bool is_default = strcmp(one->name, self->default_name) == 0;
        table_word(&cells, one->description);
        table_word(&cells, one->name);
        table_word(&cells, is_default ? "yes" : "");

        json_t *entry = json_object();
        report_set(draft, entry, "name", report_string(one->name));
        report_set(draft, entry, "description", report_string(one->description));
        report_set(draft, entry, "default", json_boolean(is_default));
        report_append(draft, devices, entry);
    }

    device_list_end(draft, &cells, devices);
}
