/* WebAssembly has no threads here. The linker sends a test that starts one to this, to be skipped.
 */
#include <pthread.h>

#include "support/check.h"

/* NOLINTNEXTLINE(bugprone-reserved-identifier): the linker's name */
int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*run)(void *context), void *context) {
    (void)thread;
    (void)attributes;
    (void)run;
    (void)context;
    skip();
    return -1;
}
