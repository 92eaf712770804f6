/* Lets processes take turns at a file that each replaces whole. The lock is a second file beside
 * it, which exists only while it is held. The system frees the lock of a process that dies.
 *
 * Each function that returns an int returns 0 or an errno. */
#ifndef PINNA_PLATFORM_LIVE_FILE_LOCK_H
#define PINNA_PLATFORM_LIVE_FILE_LOCK_H

#include "platform/files.h"

typedef struct file_lock {
    int fd;
    char folder[FILE_PATH_BYTES];
    char path[FILE_PATH_BYTES];
} file_lock;

/* The file need not exist. EBUSY if another process holds the lock for all of `wait_s`. */
int file_lock_take(file_lock *self, const char *file_path, double wait_s);

/* Waits until the disk has the folder's names, so that a power cut cannot undo a replacement. Then
 * lets the lock go. */
void file_lock_release(file_lock *self);

#endif
