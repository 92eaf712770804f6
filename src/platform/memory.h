/* How much memory a job may take. */
#ifndef PINNA_PLATFORM_MEMORY_H
#define PINNA_PLATFORM_MEMORY_H

/* The least of what the machine has free, what a container allows and what this process's limits
 * allow. Infinity if none of them is known. */
double memory_available_bytes(void);

#endif
