#include "platform/threads.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "platform/processor.h"

struct thread {
    pthread_t handle;
    void (*run)(void *context);
    void *context;
};

static void *enter(void *argument) {
    const thread *self = argument;
    self->run(self->context);
    return NULL;
}

thread *thread_start(void (*run)(void *context), void *context, size_t stack_bytes) {
    thread *self = malloc(sizeof *self);
    pthread_attr_t attributes;
    if (!self || pthread_attr_init(&attributes) != 0) {
        free(self);
        return NULL;
    }
    *self = (thread){.run = run, .context = context};

    /* If the system wants a larger stack than this, its own size will do as well. */
    if (stack_bytes)
        (void)pthread_attr_setstacksize(&attributes, stack_bytes);
    int error = pthread_create(&self->handle, &attributes, enter, self);
    pthread_attr_destroy(&attributes);
    if (error) {
        free(self);
        return NULL;
    }
    return self;
}

void thread_join(thread *self) {
    if (!self)
        return;
    pthread_join(self->handle, NULL);
    free(self);
}

void thread_yield(void) {
    sched_yield();
}

size_t processor_core_count(void) {
    /* A container or "taskset" may allow fewer cores than the machine has. */
#ifdef HAVE_SCHED_GETAFFINITY
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
#ifdef _SC_NPROCESSORS_ONLN
    long online = sysconf(_SC_NPROCESSORS_ONLN);
    if (online > 0)
        return (size_t)online;
#endif
    return 1;
}
