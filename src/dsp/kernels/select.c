#include "dsp/kernels/kernels.h"

#include <string.h>

const kernels *kernels_at(size_t index) {
    if (index < 2)
        return index ? &kernels_baseline : &kernels_plain;
#if defined(__x86_64__)
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma"))
        return NULL;
    if (index == 2)
        return &kernels_avx2;
    if (index == 3 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq"))
        return &kernels_avx512;
#endif
    return NULL;
}

const kernels *kernels_find(const char *name) {
    const kernels *found = NULL, *set = NULL;
    for (size_t i = 0; (set = kernels_at(i)); i++)
        if (!strcmp(name, "auto") || !strcmp(name, set->name))
            found = set;
    return found;
}
