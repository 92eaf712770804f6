#include "formats/output/output_file.h"

/* `fd` is what a function of platform/files.h returned. */
static bool open_in_place(output_file *file, int fd, diag *log) {
    if (fd < 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "write to it", -fd);

    file->fd = fd;
    file->is_in_place = true;
    return true;
}

static bool open_draft(output_file *file, const char *path, diag *log) {
    int error = draft_open(&file->draft, path);
    if (error) {
        const char *action = file->draft.target_is_protected ? "replace it" : "create it";
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, action, error);
    }

    file->fd = file->draft.fd;
    return true;
}

bool output_file_open(output_file *file, const output_request *request, diag *log) {
    const char *path = request->path;
    *file = (output_file){.fd = NO_FILE};
    if (!output_is_allowed(request, log))
        return false;
    if (output_is_standard(path))
        return open_in_place(file, file_duplicate(STANDARD_OUTPUT), log);

    file_status old;
    bool exists = file_status_of_path(path, &old) == 0;
    if (exists && old.type != FILE_TYPE_REGULAR)
        return open_in_place(file, file_open_to_write(path), log);
    return open_draft(file, path, log);
}

bool output_file_open_temporary(output_file *file, diag *log) {
    *file = (output_file){.fd = temporary_file_open(log), .is_temporary = true};
    return file->fd >= 0;
}

bool output_file_commit(output_file *file, diag *log) {
    if (file->is_in_place)
        return true;

    /* Saving comes first, so that a crash cannot leave a hollow file in the old one's place. */
    int error = draft_save(&file->draft);
    if (error)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "write it", error);

    error = draft_publish(&file->draft);
    if (error)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "put it in place", error);
    return true;
}

void output_file_close(output_file *file) {
    if (file->fd < 0)
        return;

    if (file->is_in_place || file->is_temporary)
        file_close(file->fd);
    else
        draft_close(&file->draft);
    file->fd = NO_FILE;
}

static bool write_and_commit(output_file *file, const void *bytes, size_t count, diag *log) {
    int error = file_write(file->fd, bytes, count);
    if (error)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "write it", error);
    return output_file_commit(file, log);
}

bool output_file_save(const output_request *request, const void *bytes, size_t count, diag *log) {
    output_file file;
    if (output_file_open(&file, request, log))
        write_and_commit(&file, bytes, count, log);
    output_file_close(&file);

    return log->status == PINNA_OK;
}
