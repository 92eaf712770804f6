/* For a system with one thread. A semaphore is a plain count, so that code which takes one as a
 * lock runs unchanged. */
#include "platform/threads.h"

#include <assert.h>
#include <stdlib.h>

#include "platform/library_lock.h"
#include "platform/processor.h"

thread *thread_start(void (*run)(void *context), void *context, size_t stack_bytes) {
    (void)run;
    (void)context;
    (void)stack_bytes;
    return NULL;
}

void thread_join(thread *self) {
    (void)self;
}

void thread_yield(void) {
}

size_t processor_core_count(void) {
    return 1;
}

void library_lock(void) {
}

void library_unlock(void) {
}

struct semaphore {
    size_t count;
};

semaphore *semaphore_create(void) {
    return calloc(1, sizeof(semaphore));
}

void semaphore_destroy(semaphore *self) {
    free(self);
}

void semaphore_post(semaphore *self) {
    self->count++;
}

void semaphore_wait(semaphore *self) {
    assert(self->count > 0); /* or no other thread could ever end the wait */
    (void)semaphore_try_wait(self);
}

bool semaphore_try_wait(semaphore *self) {
    if (self->count == 0)
        return false;

    self->count--;
    return true;
}
