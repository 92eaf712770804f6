#include "platform/threads.h"

#include <process.h>
#include <stdlib.h>

#include "platform/processor.h"
#include "platform/windows/win32.h"

struct thread {
    HANDLE handle;
    void (*run)(void *context);
    void *context;
};

static unsigned __stdcall enter(void *argument) {
    const thread *self = argument;
    self->run(self->context);
    return 0;
}

thread *thread_start(void (*run)(void *context), void *context, size_t stack_bytes) {
    thread *self = malloc(sizeof *self);
    if (!self)
        return NULL;
    *self = (thread){.run = run, .context = context};

    /* Without the flag, the size would be how much of the usual stack is committed at once. */
    uintptr_t handle = _beginthreadex(NULL, (unsigned)stack_bytes, enter, self,
                                      STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
    if (!handle) {
        free(self);
        return NULL;
    }
    self->handle = (HANDLE)handle; /* NOLINT(performance-no-int-to-ptr): it is a handle */
    return self;
}

void thread_join(thread *self) {
    if (!self)
        return;

    WaitForSingleObject(self->handle, INFINITE);
    CloseHandle(self->handle);
    free(self);
}

void thread_yield(void) {
    SwitchToThread();
}

/* It counts within one processor group, which holds up to 64 cores. */
size_t processor_core_count(void) {
    DWORD_PTR allowed = 0;
    DWORD_PTR present = 0;
    GetProcessAffinityMask(GetCurrentProcess(), &allowed, &present);

    size_t count = 0;
    for (; allowed != 0; allowed >>= 1)
        count += allowed & 1;
    return count > 0 ? count : 1;
}
