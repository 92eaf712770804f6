#include "platform/library_lock.h"

#include <stdatomic.h>

#include "platform/windows/win32.h"

/* This is the one kind of lock that needs no setting up, and it is not recursive. So its owner is
 * noted; no thread has the id 0. */
static SRWLOCK lock = SRWLOCK_INIT;
static _Atomic DWORD owner;
static unsigned depth;

void library_lock(void) {
    if (atomic_load(&owner) != GetCurrentThreadId()) {
        AcquireSRWLockExclusive(&lock);
        atomic_store(&owner, GetCurrentThreadId());
    }
    depth++;
}

void library_unlock(void) {
    depth--;
    if (depth == 0) {
        atomic_store(&owner, 0);
        ReleaseSRWLockExclusive(&lock);
    }
}
