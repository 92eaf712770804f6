#include "live/listen/answer_sheet.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "formats/file/text_file.h"
#include "formats/output/output_file.h"
#include "platform/live/file_lock.h"

#define LONGEST_LOCK_WAIT_S 5.0

static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

/* Empty if there is no table yet. NULL on failure. */
static const char *read_content(const char *path, arena *pool, diag *log) {
    file_status status;
    int error = file_status_of_path(path, &status);
    if (error == ENOENT || (status.type == FILE_TYPE_REGULAR && status.bytes == 0))
        return "";

    if (!error && status.type != FILE_TYPE_REGULAR) {
        diag_fail(log, PINNA_ERROR_OUTPUT, "it is no regular file, so it cannot keep the answers");
        return NULL;
    }
    return text_file_read(path, pool, log);
}

static bool is_ascii(const char *content) {
    for (const char *at = content; *at != '\0'; at++)
        if ((unsigned char)*at > 0x7F)
            return false;
    return true;
}

/* Without a mark, Excel would not take other letters for UTF-8. */
static bool write_content(const char *path, const char *content, diag *log) {
    text bytes = {0};
    if (!is_ascii(content))
        text_add(&bytes, "%s", BYTE_ORDER_MARK);
    text_add_bytes(&bytes, content, strlen(content));

    output_request request = {.path = path, .content = CONTENT_TABLE};
    bool is_written =
        bytes.failed ? FAIL_MEMORY(log) : output_file_save(&request, bytes.data, bytes.length, log);
    text_free(&bytes);
    return is_written;
}

/* Takes the pool over, which holds the table. */
static void adopt(answer_sheet *self, const sheet_text *table, const arena *pool) {
    arena_free(&self->pool);
    self->pool = *pool;
    self->table = *table;
}

/* A spreadsheet that has had the table open saves it without the answers that came meanwhile. Only
 * this process has them then. They are not put back, since they may have been deleted on purpose.
 */
static bool keep_copy(const answer_sheet *self, diag *log) {
    int stem_length = (int)(strlen(self->path) - strlen(".csv"));
    char path[FILE_PATH_BYTES];
    file_status status;
    for (unsigned number = 1;; number++) {
        text_format(path, sizeof path, "%.*s-kept-%u.csv", stem_length, self->path, number);
        if (file_status_of_path(path, &status) != 0)
            break;
    }

    if (!write_content(path, self->table.content, log))
        return false;
    diag_warn(log, "another program has taken answers out of it; %s has the table as it was", path);
    return true;
}

bool answer_sheet_refresh(answer_sheet *self, diag *log) {
    const char *outer_file = log->file;
    log->file = self->path;

    arena pool = {0};
    sheet_text found;
    const char *content = read_content(self->path, &pool, log);
    bool is_read =
        content && sheet_text_parse(&found, content, self->plan, self->test_mark, &pool, log);
    if (is_read && !sheet_text_keeps_trials(&found, &self->table))
        is_read = keep_copy(self, log);

    if (is_read)
        adopt(self, &found, &pool);
    else
        arena_free(&pool);
    log->file = outer_file;
    return is_read;
}

static bool take_lock(const answer_sheet *self, file_lock *lock, diag *log) {
    int error = file_lock_take(lock, self->path, LONGEST_LOCK_WAIT_S);
    if (error == EBUSY)
        return FAIL(log, PINNA_ERROR_OUTPUT, "another process has been writing it for %g s",
                    LONGEST_LOCK_WAIT_S);
    if (error)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, "write in its folder", error);
    return true;
}

/* Writes a copy, and drops it. */
static bool try_writing(const answer_sheet *self, diag *log) {
    output_request request = {.path = self->path, .content = CONTENT_TABLE};
    output_file copy;
    if (output_file_open(&copy, &request, log)) {
        int error = file_write(copy.fd, self->table.content, strlen(self->table.content) + 1);
        if (!error)
            error = draft_save(&copy.draft);
        if (error)
            diag_fail_system(log, PINNA_ERROR_OUTPUT, "write it", error);
    }

    output_file_close(&copy);
    return log->status == PINNA_OK;
}

bool answer_sheet_open(answer_sheet *self, const char *path, const test_plan *plan,
                       uint64_t test_mark, diag *log) {
    self->path = path;
    self->plan = plan;

    /* The letter keeps a spreadsheet from taking it for a number. */
    text_format(self->test_mark, sizeof self->test_mark, "t%012" PRIx64, test_mark >> 16);

    log->file = path;
    if (!text_ends_with(path, ".csv"))
        return FAIL(log, PINNA_ERROR_ARGUMENT, "the name of a table of answers must end in .csv");

    file_lock lock;
    if (!answer_sheet_refresh(self, log) || !take_lock(self, &lock, log))
        return false;
    bool can_write = try_writing(self, log);
    file_lock_release(&lock);
    return can_write;
}

static bool has_trial(const sheet_text *table, const trial_answer *given) {
    for (size_t i = 0; i < table->record_count; i++) {
        const sheet_record *record = &table->records[i];
        if (record->trial == given->number && text_same(record->listener, given->listener))
            return true;
    }
    return false;
}

/* The answer counts as saved only if it can be read back. */
static bool make_extended(const answer_sheet *self, const trial_answer *given, sheet_text *out,
                          arena *pool, diag *log) {
    text extended = {0};
    sheet_text_extend(&self->table, self->plan, given, &extended);
    const char *content = extended.failed ? NULL : arena_copy_text(pool, extended.data);
    text_free(&extended);
    if (!content)
        return FAIL_MEMORY(log);

    if (!sheet_text_parse(out, content, self->plan, self->test_mark, pool, log))
        return false;
    if (!has_trial(out, given))
        return FAIL_INPUT(log, "its last cell has no closing quote, so no row can follow");
    return true;
}

/* A failure leaves the former table, on disk and here. */
static bool save_extended(answer_sheet *self, const trial_answer *given, diag *log) {
    arena pool = {0};
    sheet_text extended = {0};
    if (!make_extended(self, given, &extended, &pool, log) ||
        !write_content(self->path, extended.content, log)) {
        arena_free(&pool);
        return false;
    }

    adopt(self, &extended, &pool);
    return true;
}

sheet_outcome answer_sheet_add(answer_sheet *self, const trial_answer *given, diag *log) {
    log->file = self->path;
    file_lock lock;
    if (!take_lock(self, &lock, log))
        return SHEET_FAILED;

    sheet_outcome outcome = SHEET_FAILED;
    if (answer_sheet_refresh(self, log)) {
        if (has_trial(&self->table, given))
            outcome = SHEET_HAS_TRIAL;
        else if (save_extended(self, given, log))
            outcome = SHEET_SAVED;
    }

    file_lock_release(&lock);
    return outcome;
}

void answer_sheet_close(answer_sheet *self) {
    arena_free(&self->pool);
}
