/* A system may declare sem_init() and then fail each call of it, so the build asks for
 * sem_timedwait(), which only one with working semaphores has. */
#include "platform/threads.h"

#include <stdlib.h>

#ifdef HAVE_SEM_TIMEDWAIT

#include <errno.h>
#include <semaphore.h>

struct semaphore {
    sem_t handle;
};

semaphore *semaphore_create(void) {
    semaphore *self = malloc(sizeof *self);
    if (self && sem_init(&self->handle, 0, 0) != 0) {
        free(self);
        return NULL;
    }
    return self;
}

void semaphore_destroy(semaphore *self) {
    if (self)
        sem_destroy(&self->handle);
    free(self);
}

void semaphore_post(semaphore *self) {
    sem_post(&self->handle);
}

void semaphore_wait(semaphore *self) {
    while (sem_wait(&self->handle) != 0 && errno == EINTR)
        continue;
}

bool semaphore_try_wait(semaphore *self) {
    return sem_trywait(&self->handle) == 0;
}

#else

#include <pthread.h>

struct semaphore {
    pthread_mutex_t lock;
    pthread_cond_t posted;
    size_t count;
};

semaphore *semaphore_create(void) {
    semaphore *self = calloc(1, sizeof *self);
    if (!self || pthread_mutex_init(&self->lock, NULL) != 0) {
        free(self);
        return NULL;
    }
    if (pthread_cond_init(&self->posted, NULL) != 0) {
        pthread_mutex_destroy(&self->lock);
        free(self);
        return NULL;
    }
    return self;
}

void semaphore_destroy(semaphore *self) {
    if (!self)
        return;
    pthread_cond_destroy(&self->posted);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

void semaphore_post(semaphore *self) {
    pthread_mutex_lock(&self->lock);
    self->count++;
    pthread_cond_signal(&self->posted);
    pthread_mutex_unlock(&self->lock);
}

void semaphore_wait(semaphore *self) {
    pthread_mutex_lock(&self->lock);
    while (self->count == 0)
        pthread_cond_wait(&self->posted, &self->lock);
    self->count--;
    pthread_mutex_unlock(&self->lock);
}

bool semaphore_try_wait(semaphore *self) {
    pthread_mutex_lock(&self->lock);
    bool is_taken = self->count > 0;
    if (is_taken)
        self->count--;
    pthread_mutex_unlock(&self->lock);
    return is_taken;
}

#endif
