#include "platform/library_lock.h"

#include <pthread.h>

/* Only some systems can initialise a recursive mutex statically, so each thread counts for itself.
 */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Thread_local unsigned depth;

void library_lock(void) {
    if (depth == 0)
        pthread_mutex_lock(&lock);
    depth++;
}

void library_unlock(void) {
    depth--;
    if (depth == 0)
        pthread_mutex_unlock(&lock);
}
