/* What the files of this folder share: Windows names things in UTF-16, and has errors of its own.
 */
#ifndef PINNA_PLATFORM_WINDOWS_WIN32_H
#define PINNA_PLATFORM_WINDOWS_WIN32_H

#include <windows.h>

#include "platform/files.h"

/* These return 0 or an errno. */
int win32_widen(const char *utf8, wchar_t out[FILE_PATH_BYTES]);
int win32_narrow(const wchar_t *utf16, char out[FILE_PATH_BYTES]);

/* The errno that is nearest to this thread's last error. Never 0. */
int win32_errno(void);

/* Time as Windows counts it, in steps of 100 ns. */
double win32_seconds_of(FILETIME time);

/* The arguments are CreateFile()'s. Others may read, rename and remove the file meanwhile, as under
 * POSIX. Returns a descriptor, or minus an errno. */
int win32_open(const char *path, DWORD access, DWORD disposition, DWORD flags);

/* INVALID_HANDLE_VALUE for a negative descriptor. */
HANDLE win32_handle_of(int fd);

/* Creates a file whose name is `start` and a number that no file there has yet. Returns as
 * win32_open() does. */
int win32_create_unused(const char *start, char *path, size_t path_bytes);

#endif
