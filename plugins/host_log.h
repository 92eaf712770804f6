/* Lines for the host's log, or for standard error if it has none. Not real-time safe. */
#ifndef PINNA_PLUGINS_HOST_LOG_H
#define PINNA_PLUGINS_HOST_LOG_H

#include <lv2/log/logger.h>

#include "platform/compiler.h"

typedef struct host_log {
    LV2_Log_Logger logger;
    const char *plugin_name;
} host_log;

typedef enum log_level { LOG_LEVEL_NOTE, LOG_LEVEL_WARNING, LOG_LEVEL_ERROR } log_level;

/* The line starts with the plug-in's name, and is made safe to print. */
void host_log_line(const host_log *self, log_level level, const char *format, ...) PRINTF_LIKE(3);

#endif
