#include "platform/windows/win32.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdio.h>

enum { MOST_NAMES_TRIED = 1000 };

int win32_widen(const char *utf8, wchar_t out[FILE_PATH_BYTES]) {
    int count = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, utf8, -1, out, FILE_PATH_BYTES);
    return count > 0 ? 0 : win32_errno();
}

int win32_narrow(const wchar_t *utf16, char out[FILE_PATH_BYTES]) {
    int count = WideCharToMultiByte(CP_UTF8, 0, utf16, -1, out, FILE_PATH_BYTES, NULL, NULL);
    return count > 0 ? 0 : win32_errno();
}

int win32_errno(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_DRIVE:
    case ERROR_BAD_NETPATH:
    case ERROR_BAD_NET_NAME: return ENOENT;
    case ERROR_ACCESS_DENIED: return EACCES;
    case ERROR_SHARING_VIOLATION:
    case ERROR_LOCK_VIOLATION: return EBUSY;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS: return EEXIST;
    case ERROR_DISK_FULL:
    case ERROR_HANDLE_DISK_FULL: return ENOSPC;
    case ERROR_WRITE_PROTECT: return EROFS;
    case ERROR_NOT_ENOUGH_MEMORY:
    case ERROR_OUTOFMEMORY: return ENOMEM;
    case ERROR_TOO_MANY_OPEN_FILES: return EMFILE;
    case ERROR_INSUFFICIENT_BUFFER:
    case ERROR_FILENAME_EXCED_RANGE: return ENAMETOOLONG;
    case ERROR_NO_UNICODE_TRANSLATION: return EILSEQ;
    case ERROR_BROKEN_PIPE:
    case ERROR_NO_DATA: return EPIPE;
    case ERROR_INVALID_HANDLE: return EBADF;
    case ERROR_INVALID_NAME:
    case ERROR_INVALID_PARAMETER:
    case ERROR_NEGATIVE_SEEK: return EINVAL;
    default: return EIO;
    }
}

double win32_seconds_of(FILETIME time) {
    uint64_t steps = (uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime;
    return (double)steps * 1e-7;
}

int win32_open(const char *path, DWORD access, DWORD disposition, DWORD flags) {
    wchar_t wide_path[FILE_PATH_BYTES];
    int error = win32_widen(path, wide_path);
    if (error)
        return -error;

    const DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    HANDLE handle = CreateFileW(wide_path, access, sharing, NULL, disposition, flags, NULL);
    if (handle == INVALID_HANDLE_VALUE)
        return -win32_errno();

    int fd = _open_osfhandle((intptr_t)handle, _O_BINARY | _O_NOINHERIT);
    if (fd < 0) {
        CloseHandle(handle);
        return -EMFILE;
    }
    return fd;
}

HANDLE win32_handle_of(int fd) {
    if (fd < 0)
        return INVALID_HANDLE_VALUE;
    return (HANDLE)_get_osfhandle(fd); /* NOLINT(performance-no-int-to-ptr): it is a handle */
}

int win32_create_unused(const char *start, char *path, size_t path_bytes) {
    int fd = -EEXIST;
    for (int attempt = 0; attempt < MOST_NAMES_TRIED; attempt++) {
        int length =
            snprintf(path, path_bytes, "%s%lu-%d.part", start, GetCurrentProcessId(), attempt);
        if ((size_t)length >= path_bytes)
            return -ENAMETOOLONG;

        /* A file that was removed while it is open keeps its name, and denies access to it. */
        fd = win32_open(path, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, FILE_ATTRIBUTE_NORMAL);
        if (fd != -EEXIST && fd != -EACCES)
            break;
    }
    return fd;
}
