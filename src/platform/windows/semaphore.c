#include "platform/threads.h"

#include <limits.h>
#include <stdlib.h>

#include "platform/windows/win32.h"

struct semaphore {
    HANDLE handle;
};

semaphore *semaphore_create(void) {
    semaphore *self = malloc(sizeof *self);
    if (!self)
        return NULL;

    self->handle = CreateSemaphoreW(NULL, 0, LONG_MAX, NULL);
    if (!self->handle) {
        free(self);
        return NULL;
    }
    return self;
}

void semaphore_destroy(semaphore *self) {
    if (self)
        CloseHandle(self->handle);
    free(self);
}

void semaphore_post(semaphore *self) {
    ReleaseSemaphore(self->handle, 1, NULL);
}

void semaphore_wait(semaphore *self) {
    WaitForSingleObject(self->handle, INFINITE);
}

bool semaphore_try_wait(semaphore *self) {
    return WaitForSingleObject(self->handle, 0) == WAIT_OBJECT_0;
}
