/* A descriptor is the C library's, because libsndfile takes one. The work is done on the handle
 * behind it, where offsets have 64 bits and no line ending is translated. */
#include "platform/files.h"

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <string.h>

#include "platform/windows/win32.h"

/* From the start of 1601, where Windows begins to count, to the start of 1970. */
#define SECONDS_BEFORE_1970 11644473600.0

/* One call takes a count of 32 bits. */
enum { MOST_BYTES_AT_ONCE = 1 << 30 };

static DWORD piece_of(size_t bytes) {
    return bytes < MOST_BYTES_AT_ONCE ? (DWORD)bytes : MOST_BYTES_AT_ONCE;
}

/* Opens a file or a folder with no right but to ask about it. */
static int open_to_ask(const char *path) {
    return win32_open(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

int file_status_of_path(const char *path, file_status *status) {
    *status = (file_status){0};
    int fd = open_to_ask(path);
    if (fd < 0)
        return -fd;

    int error = file_status_of(fd, status);
    file_close(fd);
    return error;
}

int file_status_of(int fd, file_status *status) {
    *status = (file_status){0};
    HANDLE handle = win32_handle_of(fd);
    DWORD type = GetFileType(handle);
    if (type == FILE_TYPE_UNKNOWN)
        return EBADF;

    /* Devices and pipes have no identity, so the descriptor must tell them apart. */
    if (type != FILE_TYPE_DISK) {
        status->type = type == FILE_TYPE_CHAR ? FILE_TYPE_CHARACTER_DEVICE : FILE_TYPE_OTHER;
        status->number = (uint64_t)fd;
        return 0;
    }

    BY_HANDLE_FILE_INFORMATION found;
    if (!GetFileInformationByHandle(handle, &found))
        return win32_errno();

    bool is_folder = (found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
    *status = (file_status){
        .type = is_folder ? FILE_TYPE_FOLDER : FILE_TYPE_REGULAR,
        .bytes = (int64_t)found.nFileSizeHigh << 32 | found.nFileSizeLow,
        .device = found.dwVolumeSerialNumber,
        .number = (uint64_t)found.nFileIndexHigh << 32 | found.nFileIndexLow,
        .modified_s = win32_seconds_of(found.ftLastWriteTime) - SECONDS_BEFORE_1970,
    };
    return 0;
}

bool file_exists(const char *path) {
    file_status status;
    return file_status_of_path(path, &status) == 0;
}

bool file_is_terminal(int fd) {
    DWORD mode = 0;
    return GetConsoleMode(win32_handle_of(fd), &mode);
}

/* Windows gives \\?\C:\folder\file or \\?\UNC\server\file. The library splits a path at its forward
 * slashes, which Windows takes only in the plain forms, C:/folder/file and //server/file. */
static void make_plain(char *path) {
    for (char *backslash = strchr(path, '\\'); backslash; backslash = strchr(backslash, '\\'))
        *backslash = '/';

    static const char NETWORK[] = "//?/UNC/";
    static const char LOCAL[] = "//?/";
    if (strncmp(path, NETWORK, strlen(NETWORK)) == 0) {
        const char *server = path + strlen(NETWORK);
        memmove(path + strlen("//"), server, strlen(server) + 1);
    } else if (strncmp(path, LOCAL, strlen(LOCAL)) == 0) {
        const char *drive = path + strlen(LOCAL);
        memmove(path, drive, strlen(drive) + 1);
    }
}

int file_real_path(const char *path, char out[FILE_PATH_BYTES]) {
    int fd = open_to_ask(path);
    if (fd < 0)
        return -fd;

    wchar_t wide_path[FILE_PATH_BYTES];
    DWORD length = GetFinalPathNameByHandleW(win32_handle_of(fd), wide_path, FILE_PATH_BYTES, 0);
    int error = length == 0 ? win32_errno() : 0;
    file_close(fd);
    if (error)
        return error;
    if (length >= FILE_PATH_BYTES)
        return ENAMETOOLONG;

    error = win32_narrow(wide_path, out);
    if (!error)
        make_plain(out);
    return error;
}

int folder_create(const char *path) {
    wchar_t wide_path[FILE_PATH_BYTES];
    int error = win32_widen(path, wide_path);
    if (error)
        return error;
    return CreateDirectoryW(wide_path, NULL) ? 0 : win32_errno();
}

int file_open_to_read(const char *path) {
    return win32_open(path, GENERIC_READ, OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL);
}

int file_open_to_write(const char *path) {
    return win32_open(path, GENERIC_WRITE, OPEN_EXISTING, FILE_ATTRIBUTE_NORMAL);
}

static int find_temporary_folder(char folder[FILE_PATH_BYTES]) {
    wchar_t wide_folder[FILE_PATH_BYTES];
    DWORD length = GetEnvironmentVariableW(L"TMPDIR", wide_folder, FILE_PATH_BYTES);
    if (length == 0)
        length = GetTempPathW(FILE_PATH_BYTES, wide_folder);

    if (length == 0)
        return win32_errno();
    return length < FILE_PATH_BYTES ? win32_narrow(wide_folder, folder) : ENAMETOOLONG;
}

int file_open_temporary(char path[FILE_PATH_BYTES]) {
    static const char NAME[] = "/pinna-";
    char start[FILE_PATH_BYTES + sizeof NAME];
    int error = find_temporary_folder(start);
    if (error)
        return -error;
    memcpy(start + strlen(start), NAME, sizeof NAME);

    return win32_create_unused(start, path, FILE_PATH_BYTES);
}

int file_duplicate(int fd) {
    int copy = _dup(fd);
    if (copy < 0)
        return -errno;

    SetHandleInformation(win32_handle_of(copy), HANDLE_FLAG_INHERIT, 0);
    _setmode(copy, _O_BINARY);
    return copy;
}

void file_close(int fd) {
    if (fd >= 0)
        _close(fd);
}

/* No read on Windows leaves the position alone, so it is put back, and threads take turns. */
int64_t file_read_at(int fd, int64_t offset, void *out, size_t count) {
    static SRWLOCK turn = SRWLOCK_INIT;
    AcquireSRWLockExclusive(&turn);

    LARGE_INTEGER position = {.QuadPart = 0};
    SetFilePointerEx(win32_handle_of(fd), position, &position, FILE_CURRENT);
    int64_t got = -file_seek(fd, offset);
    if (got == 0) {
        got = file_read(fd, out, count);
        file_seek(fd, position.QuadPart);
    }

    ReleaseSRWLockExclusive(&turn);
    return got;
}

int64_t file_read_some(int fd, void *out, size_t most_bytes) {
    DWORD got = 0;
    if (ReadFile(win32_handle_of(fd), out, piece_of(most_bytes), &got, NULL))
        return got;

    bool has_pipe_ended = GetLastError() == ERROR_BROKEN_PIPE;
    return has_pipe_ended ? 0 : -win32_errno();
}

int file_write(int fd, const void *bytes, size_t count) {
    size_t done = 0;
    while (done < count) {
        DWORD written = 0;
        const char *rest = (const char *)bytes + done;
        if (!WriteFile(win32_handle_of(fd), rest, piece_of(count - done), &written, NULL))
            return win32_errno();
        done += written;
    }
    return 0;
}

int file_seek(int fd, int64_t offset) {
    /* Seeking in a pipe would seem to work. */
    HANDLE handle = win32_handle_of(fd);
    if (GetFileType(handle) == FILE_TYPE_PIPE)
        return ESPIPE;

    LARGE_INTEGER position = {.QuadPart = offset};
    return SetFilePointerEx(handle, position, NULL, FILE_BEGIN) ? 0 : win32_errno();
}

void file_start_saving(int fd, int64_t bytes) {
    (void)fd;
    (void)bytes;
}
