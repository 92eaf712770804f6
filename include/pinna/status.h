/* How calls report failure. */
#ifndef PINNA_STATUS_H
#define PINNA_STATUS_H

/* The API is all functions, and Windows finds those in a DLL without dllimport. So a program uses
 * the same declarations with the DLL and with the static library, and defines nothing. */
#if defined(_WIN32) && defined(PINNA_BUILDING_LIBRARY)
#define PINNA_VISIBLE __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define PINNA_VISIBLE __attribute__((visibility("default")))
#else
#define PINNA_VISIBLE
#endif

#ifdef __cplusplus
#define PINNA_API extern "C" PINNA_VISIBLE
#else
#define PINNA_API PINNA_VISIBLE
#endif

/* Contracts that the compiler checks. The calls of release 1.0 do not carry them, so that programs
 * that are built with warnings as errors still build. A NULL is refused at run time in any case;
 * define PINNA_NO_CONTRACTS to pass one on purpose. */
#if defined(__GNUC__) && !defined(PINNA_NO_CONTRACTS)
#define PINNA_NONNULL(...) __attribute__((nonnull(__VA_ARGS__)))
#define PINNA_MUST_CHECK __attribute__((warn_unused_result))
#else
#define PINNA_NONNULL(...)
#define PINNA_MUST_CHECK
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
