/* How calls report failure. */
#ifndef PINNA_STATUS_H
#define PINNA_STATUS_H

#ifdef __cplusplus
#define PINNA_API extern "C" __attribute__((visibility("default")))
#else
#define PINNA_API __attribute__((visibility("default")))
#endif

typedef enum pinna_status {
    PINNA_OK = 0,
    PINNA_ERROR_ARGUMENT = 1, /* the call itself is wrong */
    PINNA_ERROR_INPUT = 2,    /* a file is missing, damaged or beyond a limit */
    PINNA_ERROR_OUTPUT = 3,   /* the result could not be written */
    PINNA_ERROR_MEMORY = 4,
    PINNA_CANCELLED = 5 /* the progress callback asked to stop */
} pinna_status;

/* One line of printable UTF-8 that names the file, the place in it and the cause. It is set only
 * on failure. Every `error` parameter may be NULL. */
typedef struct pinna_error {
    char message[1024];
} pinna_error;

/* The library's version, as "major.minor.patch". */
PINNA_API const char *pinna_version(void);

#endif
