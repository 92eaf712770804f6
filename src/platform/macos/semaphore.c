/* macOS fails every call of sem_init(), so these are the semaphores of Grand Central Dispatch.
 * Posting one takes no lock. This file has never been compiled or run. */
#include "platform/threads.h"

#include <dispatch/dispatch.h>
#include <stdlib.h>

struct semaphore {
    dispatch_semaphore_t handle;
};

semaphore *semaphore_create(void) {
    semaphore *self = malloc(sizeof *self);
    if (!self)
        return NULL;

    /* It must start at 0: releasing one whose count is below its first ends the process. */
    self->handle = dispatch_semaphore_create(0);
    if (!self->handle) {
        free(self);
        return NULL;
    }
    return self;
}

void semaphore_destroy(semaphore *self) {
    if (self)
        dispatch_release(self->handle);
    free(self);
}

void semaphore_post(semaphore *self) {
    dispatch_semaphore_signal(self->handle);
}

void semaphore_wait(semaphore *self) {
    dispatch_semaphore_wait(self->handle, DISPATCH_TIME_FOREVER);
}

bool semaphore_try_wait(semaphore *self) {
    return dispatch_semaphore_wait(self->handle, DISPATCH_TIME_NOW) == 0;
}
