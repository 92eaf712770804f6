#include "formats/audio/film/ffmpeg.h"

#include <errno.h>
#include <string.h>

#include "platform/files.h"
#include "platform/system_text.h"

/* Those of ffmpeg's readers that take all they need from the one file. MP4 can refer to other
 * files, but ffmpeg follows that only when it is told to. */
static const char READERS[] = "matroska,mov,mpegts,mpeg,avi,asf,flv,mxf,nut,wtv,ogg,caf,wav,w64,"
                              "aiff,flac,wv,ape,tak,tta,dsf,iff,mp3,aac,loas,ac3,eac3,dts,dtshd,"
                              "truehd,mlp,spdif,ac4";

/* What ffmpeg calls each of the files that it is given. */
#define FILE_PREFIX "file:/dev/fd/"

static void append_argument(ffmpeg_run *self, const char *argument) {
    const char **grown =
        arena_grow(&self->pool, self->arguments, self->argument_count, sizeof *grown);
    if (!grown)
        return;

    self->arguments = grown;
    grown[self->argument_count] = argument;
    self->argument_count++;
}

void ffmpeg_add_whole(ffmpeg_run *self, const char *argument) {
    append_argument(self, arena_copy_text(&self->pool, argument));
}

void ffmpeg_add(ffmpeg_run *self, const char *format, ...) {
    char line[FFMPEG_LINE_BYTES];
    va_list values;
    va_start(values, format);
    text_vformat(line, sizeof line, format, values);
    va_end(values);

    char *rest = line;
    while (rest) {
        char *argument = rest;
        rest = strchr(argument, ' ');
        if (rest) {
            *rest = '\0';
            rest++;
        }
        ffmpeg_add_whole(self, argument);
    }
}

void ffmpeg_begin(ffmpeg_run *self) {
    *self = (ffmpeg_run){0};
    ffmpeg_add(self, "ffmpeg -nostdin -hide_banner -nostats -loglevel repeat+level+verbose");
}

void ffprobe_begin(ffmpeg_run *self) {
    *self = (ffmpeg_run){0};
    ffmpeg_add(self, "ffprobe -loglevel repeat+level+error -of json=compact=1");
}

static void add_file(ffmpeg_run *self, int fd) {
    ffmpeg_add(self, FILE_PREFIX "%zu", CHILD_FIRST_FILE + self->file_count);
    self->files[self->file_count] = fd;
    self->file_count++;
}

void ffmpeg_add_input(ffmpeg_run *self, int fd) {
    ffmpeg_add(self, "-protocol_whitelist file,pipe -format_whitelist %s -i", READERS);
    add_file(self, fd);
}

void ffmpeg_add_output(ffmpeg_run *self, int fd) {
    ffmpeg_add(self, "-y");
    add_file(self, fd);
}

void ffmpeg_add_attachment(ffmpeg_run *self, int fd) {
    ffmpeg_add(self, "-attach");
    add_file(self, fd);
}

bool ffmpeg_start(ffmpeg_run *self) {
    /* These would make it write a report into the current folder, or colour its log. */
    static const char *const hidden_variables[] = {"FFREPORT=", "AV_LOG_FORCE_", NULL};

    append_argument(self, NULL);
    if (self->pool.failed) {
        text_format(self->reason, sizeof self->reason, "out of memory");
        return false;
    }

    int error = child_start(&self->process, self->arguments, hidden_variables, self->files,
                            self->file_count);
    if (!error)
        return true;

    char cause[128];
    system_error_text(error, cause, sizeof cause);
    self->is_missing = error == ENOENT;
    text_format(self->reason, sizeof self->reason, "cannot run %s: %s", self->arguments[0], cause);
    return false;
}

/* A line is "[source @ address] [level] words", with any number of sources. */
static ffmpeg_message parse_line(char *line) {
    ffmpeg_message message = {.level = FFMPEG_NOTE, .source = "", .words = line};

    for (char *end = strstr(line, "] "); line[0] == '[' && end; end = strstr(line, "] ")) {
        char *label = line + 1;
        *end = '\0';
        line = end + strlen("] ");
        message.words = line;

        char *address = strstr(label, " @ ");
        if (address) {
            *address = '\0';
            message.source = label;
            continue;
        }

        if (strcmp(label, "warning") == 0)
            message.level = FFMPEG_WARNING;
        if (strcmp(label, "error") == 0 || strcmp(label, "fatal") == 0)
            message.level = FFMPEG_ERROR;
        break;
    }
    return message;
}

bool ffmpeg_gives_up_on_input(const ffmpeg_message *message) {
    bool names_input = strncmp(message->words, FILE_PREFIX, strlen(FILE_PREFIX)) == 0;
    return message->level == FFMPEG_ERROR &&
           (names_input || strstr(message->words, "Error during demuxing"));
}

static void keep_error(ffmpeg_run *self, const char *words) {
    /* The name of a descriptor would mean nothing to the user. */
    const char *after_name = strstr(words, ": ");
    if (strncmp(words, FILE_PREFIX, strlen(FILE_PREFIX)) == 0 && after_name)
        words = after_name + strlen(": ");

    if (strstr(words, "Error writing trailer") || strstr(words, "Error closing file") ||
        strstr(words, "av_interleaved_write_frame"))
        self->has_failed_write = true;

    if (!self->first_error[0])
        text_format(self->first_error, sizeof self->first_error, "%s", words);
    text_format(self->last_error, sizeof self->last_error, "%s", words);
}

static void take_line(ffmpeg_run *self) {
    self->line[self->line_bytes] = '\0';
    self->line_bytes = 0;
    ffmpeg_message message = parse_line(text_trim(self->line));

    if (message.level == FFMPEG_ERROR)
        keep_error(self, message.words);
    if (strstr(message.words, "muxing overhead"))
        self->has_summed_up = true;
    if (self->on_message)
        self->on_message(self->context, &message);
}

static void read_messages(ffmpeg_run *self) {
    char bytes[4096];
    int64_t got = file_read_some(self->process.messages, bytes, sizeof bytes);
    if (got <= 0) {
        file_close(self->process.messages);
        self->process.messages = NO_FILE;
    }

    /* The end of a line that is too long is dropped. */
    for (int64_t i = 0; i < got; i++) {
        if (bytes[i] == '\n') {
            take_line(self);
        } else if (self->line_bytes + 1 < sizeof self->line) {
            self->line[self->line_bytes] = bytes[i];
            self->line_bytes++;
        }
    }
}

size_t ffmpeg_read_some(ffmpeg_run *self, void *out, size_t most_bytes) {
    /* It would stop at a full pipe of messages, so those are always taken first. */
    while (child_await(&self->process) == CHILD_MESSAGES)
        read_messages(self);

    int64_t got = file_read_some(self->process.output, out, most_bytes);
    return got > 0 ? (size_t)got : 0;
}

static void explain_end(ffmpeg_run *self, child_end end) {
    const char *program = self->arguments[0];
    char *reason = self->reason;
    size_t size = sizeof self->reason;

    /* The first error is often the cause, and the last says what could not be done. */
    bool has_two_errors = strcmp(self->first_error, self->last_error) != 0;
    if (end.fate == CHILD_KILLED)
        text_format(reason, size, "%s was killed by signal %d", program, end.number);
    else if (has_two_errors)
        text_format(reason, size, "%s says: %.140s; %.140s", program, self->first_error,
                    self->last_error);
    else if (self->last_error[0])
        text_format(reason, size, "%s says: %s", program, self->last_error);
    else if (end.fate == CHILD_EXITED)
        text_format(reason, size, "%s ended with the status %d", program, end.number);
    else
        text_format(reason, size, "%s ended before it was done", program);
}

bool ffmpeg_finish(ffmpeg_run *self) {
    file_close(self->process.output);
    self->process.output = NO_FILE;
    while (self->process.messages >= 0)
        read_messages(self);

    child_end end = child_finish(&self->process);
    bool has_succeeded = end.fate == CHILD_EXITED && end.number == 0;

    /* With no exit status to go by, ffmpeg's log must show its end. ffprobe's output shows its own.
     */
    if (end.fate == CHILD_VANISHED)
        has_succeeded = self->has_summed_up || strcmp(self->arguments[0], "ffprobe") == 0;
    if (has_succeeded && !self->has_failed_write)
        return true;

    explain_end(self, end);
    return false;
}

void ffmpeg_close(ffmpeg_run *self) {
    child_stop(&self->process);
    arena_free(&self->pool);
    self->pool = (arena){0};
    self->arguments = NULL;
}
