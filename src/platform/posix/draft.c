#include "platform/draft.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_NAMES_TRIED = 1000, MOST_LINKS = 40, PROC_PATH_BYTES = 32 };

/* The length of a path's folder, with its last slash; 0 for a bare name. */
static int folder_length(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

/* Finds the name at the end of a chain of links, which need not exist yet. */
static int follow_links(const char *path, char target[FILE_PATH_BYTES]) {
    int length = snprintf(target, FILE_PATH_BYTES, "%s", path);
    for (int links = 0; length < FILE_PATH_BYTES; links++) {
        char link[FILE_PATH_BYTES] = "";
        if (readlink(target, link, sizeof link - 1) < 0) {
            bool is_no_link = errno == EINVAL || errno == ENOENT;
            return is_no_link ? 0 : errno;
        }
        if (links == MOST_LINKS)
            return ELOOP;

        /* A relative link starts from the folder that holds it. */
        int kept = link[0] == '/' ? 0 : folder_length(target);
        length = kept + snprintf(target + kept, (size_t)(FILE_PATH_BYTES - kept), "%s", link);
    }
    return ENAMETOOLONG;
}

/* The name under which Linux shows an open file. A nameless one can be linked only through it. */
static void write_proc_path(int fd, char path[PROC_PATH_BYTES]) {
    snprintf(path, PROC_PATH_BYTES, "/proc/self/fd/%d", fd);
}

/* Links the open file to `self->name`, or creates it there if none is open. */
static int take_name(file_draft *self) {
    if (self->fd < 0) {
        self->fd = open(self->name, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        return self->fd < 0 ? errno : 0;
    }
    char proc_path[PROC_PATH_BYTES];
    write_proc_path(self->fd, proc_path);
    if (linkat(AT_FDCWD, proc_path, AT_FDCWD, self->name, AT_SYMLINK_FOLLOW) != 0)
        return errno;
    return 0;
}

static int take_unused_name(file_draft *self) {
    int error = EEXIST;
    for (int attempt = 0; attempt < MOST_NAMES_TRIED && error == EEXIST; attempt++) {
        snprintf(self->name, sizeof self->name, "%.*s.pinna-%ld-%d.part",
                 folder_length(self->target), self->target, (long)getpid(), attempt);
        error = take_name(self);
    }
    if (error)
        self->name[0] = '\0';
    return error;
}

/* Network and FAT file systems have no nameless files, nor has any system but Linux. */
static bool open_nameless(file_draft *self) {
#ifdef HAVE_O_TMPFILE
    char folder[FILE_PATH_BYTES + 2];
    snprintf(folder, sizeof folder, "%.*s.", folder_length(self->target), self->target);
    self->fd = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0666);

    char proc_path[PROC_PATH_BYTES];
    write_proc_path(self->fd, proc_path);
    if (self->fd >= 0 && !file_exists(proc_path))
        draft_close(self);
#endif
    return self->fd >= 0;
}

/* Only root may give a file away, but anyone may keep a group of their own. A file system that
 * has no owners or modes refuses these, and loses nothing by that. */
static void keep_owner_and_mode(int fd, const struct stat *old) {
    const uid_t same_owner = (uid_t)-1;
    bool has_group = fchown(fd, old->st_uid, old->st_gid) == 0;
    if (!has_group)
        has_group = fchown(fd, same_owner, old->st_gid) == 0;

    /* Another group does not get the old one's rights, but only those that everyone has. */
    mode_t mode = old->st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);
    if (!has_group) {
        mode_t others_as_group = (mode & S_IRWXO) << 3;
        mode = (mode & (S_IRWXU | S_IRWXO)) | others_as_group;
    }
    (void)fchmod(fd, mode);
}

int draft_open(file_draft *self, const char *target_path) {
    *self = (file_draft){.fd = NO_FILE};
    struct stat old;
    bool exists = stat(target_path, &old) == 0;
    if (!exists && (errno != ENOENT || !*target_path))
        return errno;

    /* Renaming would replace even a write-protected file. */
    if (exists && access(target_path, W_OK) != 0) {
        self->target_is_protected = true;
        return errno;
    }

    int error = follow_links(target_path, self->target);
    if (error)
        return error;

    if (!open_nameless(self))
        error = take_unused_name(self);
    if (!error && exists)
        keep_owner_and_mode(self->fd, &old);
    return error;
}

int draft_save(file_draft *self) {
#ifdef F_FULLFSYNC
    /* On macOS fsync() leaves the data in the drive's cache. Not every file system offers this. */
    if (fcntl(self->fd, F_FULLFSYNC) == 0)
        return 0;
#endif

#ifdef HAVE_FDATASYNC
    int result = fdatasync(self->fd);
#else
    int result = fsync(self->fd);
#endif
    if (result == 0)
        return 0;

    bool cannot_sync_such_files = errno == EINVAL;
    return cannot_sync_such_files ? 0 : errno;
}

int draft_publish(file_draft *self) {
    /* A link cannot replace a file, so a nameless draft first gets a name that can be renamed. */
    if (!self->name[0]) {
        int error = take_unused_name(self);
        if (error)
            return error;
    }

    if (rename(self->name, self->target) != 0)
        return errno;
    self->name[0] = '\0';
    return 0;
}

void draft_close(file_draft *self) {
    file_close(self->fd);
    if (self->name[0])
        remove(self->name);
    self->fd = NO_FILE;
    self->name[0] = '\0';
}
