#include "offline/settings_report.h"

#include "load/notices.h"
#include "settings/record.h"
#include "settings/setting_table.h"

static json_t *record_as_json(pinna_report *draft, const pinna_settings *settings,
                              const scene *model) {
    json_t *record = json_object();
    for (size_t i = 0; i < setting_row_count(); i++) {
        if (!record_has_setting(settings, model, i))
            continue;

        text value = {0};
        record_write_value(settings, i, &value);
        json_t *member = value.data && !value.failed ? report_string(value.data) : NULL;
        report_set(draft, record, setting_row_at(i)->info.name, member);
        text_free(&value);
    }
    return record;
}

void settings_report_add(pinna_report *draft, const pinna_settings *settings, const scene *model) {
    json_t *figures = draft->figures;
    report_set(draft, figures, "hrtf", report_string_or_null(notices_hrtf(settings, model)));
    report_set(draft, figures, "room", report_string_or_null(notices_room(settings, model)));
    report_set(draft, figures, "headphone_eq", report_string_or_null(settings->headphone_eq));

    report_set(draft, figures, "version", json_string(pinna_version()));
    report_set(draft, figures, "settings", record_as_json(draft, settings, model));
}
