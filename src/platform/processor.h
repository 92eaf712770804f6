/* What the processor can do, and how it treats very small numbers. */
#ifndef PINNA_PLATFORM_PROCESSOR_H
#define PINNA_PLATFORM_PROCESSOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The cores that this process may use; at least 1. */
size_t processor_core_count(void);

/* Both include FMA. They are false on any other architecture than x86-64. */
bool processor_has_avx2(void);
bool processor_has_avx512(void);

/* Denormal numbers, which decaying filters produce, are many times slower than others. This
 * flushes them to zero on the calling thread, and returns the state for denormals_restore().
 * WebAssembly has no such mode, so there these do nothing. */
uint64_t denormals_flush(void);
void denormals_restore(uint64_t before);

#endif
