/* Whether a second thread can ever be started. Where none can, as in a browser, the host does the
 * work of live playback's threads itself. live/browser/browser.h shows how. */
#ifndef PINNA_PLATFORM_LIVE_HAS_THREADS_H
#define PINNA_PLATFORM_LIVE_HAS_THREADS_H

#include <stdbool.h>

#ifdef __EMSCRIPTEN__
#define SYSTEM_HAS_THREADS false
#else
#define SYSTEM_HAS_THREADS true
#endif

#endif
