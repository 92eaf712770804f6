/* Threads, and the two ways in which they wait for each other. */
#ifndef PINNA_PLATFORM_THREADS_H
#define PINNA_PLATFORM_THREADS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct thread thread;

/* Runs `run(context)` on a new thread. A `stack_bytes` of 0 takes the system's usual size, which
 * is as little as 128 KiB with musl. NULL if the system refuses, as WebAssembly always does. */
thread *thread_start(void (*run)(void *context), void *context, size_t stack_bytes);

/* Waits for its end, and frees it. NULL is allowed. */
void thread_join(thread *self);

/* Lets another thread have the core, if one wants it. */
void thread_yield(void);

/* A counting semaphore, which starts at 0. Posting never waits where the system has semaphores of
 * its own, as Linux, Windows and macOS do; the stand-in for others takes a lock for a moment. */
typedef struct semaphore semaphore;

/* NULL if the system refuses. */
semaphore *semaphore_create(void);

/* The same with one count, which makes it a lock: a wait takes it, and a post gives it back. */
semaphore *semaphore_create_as_lock(void);

void semaphore_destroy(semaphore *self);
void semaphore_post(semaphore *self);
void semaphore_wait(semaphore *self);

/* Takes one count if there is one, and never waits for it. */
bool semaphore_try_wait(semaphore *self);

#endif
