#include "plugins/host_log.h"

#include "base/text.h"
#include "base/unicode.h"

enum { LONGEST_LINE_BYTES = 2048 };

void host_log_line(const host_log *self, log_level level, const char *format, ...) {
    char line[LONGEST_LINE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(line, sizeof line, format, arguments);
    va_end(arguments);
    unicode_make_printable(line);

    LV2_Log_Logger logger = self->logger;
    if (level == LOG_LEVEL_ERROR)
        lv2_log_error(&logger, "%s: %s\n", self->plugin_name, line);
    else if (level == LOG_LEVEL_WARNING)
        lv2_log_warning(&logger, "%s: %s\n", self->plugin_name, line);
    else
        lv2_log_note(&logger, "%s: %s\n", self->plugin_name, line);
}
