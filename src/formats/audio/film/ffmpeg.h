/* One run of the program ffmpeg or ffprobe.
 *
 * They are children, and not libraries, so that their faults stay out of this process and their
 * licence out of this program. No name from a user or a file ever reaches them: they are given open
 * files, which they know as /dev/fd/3 and so on. They may use no protocol but files and pipes, and
 * no reader that follows a playlist or a reference. */
#ifndef PINNA_FORMATS_AUDIO_FILM_FFMPEG_H
#define PINNA_FORMATS_AUDIO_FILM_FFMPEG_H

#include <stdint.h>

#include "base/arena.h"
#include "base/diag.h"
#include "platform/child.h"

enum { FFMPEG_LINE_BYTES = 1024, FFMPEG_REASON_BYTES = 320 };

typedef enum ffmpeg_level { FFMPEG_NOTE, FFMPEG_WARNING, FFMPEG_ERROR } ffmpeg_level;

/* One line of its log. */
typedef struct ffmpeg_message {
    ffmpeg_level level;
    const char *source; /* the part that speaks, such as "ac3"; empty for the program itself */
    const char *words;
} ffmpeg_message;

/* Whether it says that the rest of an input cannot be read. ffmpeg takes that for the input's end.
 */
bool ffmpeg_gives_up_on_input(const ffmpeg_message *message);

typedef struct ffmpeg_run {
    /* The caller may set these two before the start. */
    void (*on_message)(void *context, const ffmpeg_message *message);
    void *context;

    char reason[FFMPEG_REASON_BYTES]; /* why it has failed */
    bool is_missing;                  /* the program is not installed */

    arena pool;
    const char **arguments;
    size_t argument_count;
    int files[CHILD_MOST_FILES];
    size_t file_count;

    child process;
    char line[FFMPEG_LINE_BYTES];
    size_t line_bytes;
    char first_error[FFMPEG_REASON_BYTES];
    char last_error[FFMPEG_REASON_BYTES];
    bool has_summed_up;    /* it has logged the totals with which a run ends */
    bool has_failed_write; /* which ffmpeg 5 does not always show in its exit status */
} ffmpeg_run;

/* Each starts a command line, which the next functions add to. */
void ffmpeg_begin(ffmpeg_run *self);
void ffprobe_begin(ffmpeg_run *self);

/* The first splits its text into arguments at the spaces, and the second does not. */
void ffmpeg_add(ffmpeg_run *self, const char *format, ...) PRINTF_LIKE(2);
void ffmpeg_add_whole(ffmpeg_run *self, const char *argument);

/* The options that were added since the last file apply to this one. */
void ffmpeg_add_input(ffmpeg_run *self, int fd);
void ffmpeg_add_output(ffmpeg_run *self, int fd);

/* A file that the next output is to hold as it is. */
void ffmpeg_add_attachment(ffmpeg_run *self, int fd);

/* If this or ffmpeg_finish() fails, the cause is in `reason`. */
bool ffmpeg_start(ffmpeg_run *self);

/* Gives what its output holds, and waits only if that is nothing. Returns 0 at the end. */
size_t ffmpeg_read_some(ffmpeg_run *self, void *out, size_t most_bytes);

/* After the end of its output: whether it has done its job. */
bool ffmpeg_finish(ffmpeg_run *self);

/* Kills it if it still runs. A zeroed one is allowed. `reason` and `is_missing` stay. */
void ffmpeg_close(ffmpeg_run *self);

#endif
