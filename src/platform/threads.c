/* The calls on threads that are the same on every system. */
#include "platform/threads.h"

semaphore *semaphore_create_as_lock(void) {
    semaphore *lock = semaphore_create();
    if (lock)
        semaphore_post(lock);
    return lock;
}
