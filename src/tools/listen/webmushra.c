/* webMUSHRA appends each finished session to one table. Its columns are session_test_id, the fields
 * of the experimenter's own questionnaire, session_uuid, and then trial_id, rating_stimulus,
 * rating_score, rating_time and rating_comment.
 *
 * Older versions write no session_uuid, and a questionnaire may be empty or ask only for an age. So
 * a listener is known by the questionnaire together with how often it has rated that stimulus of
 * that trial before: the second time, it is a second listener. The exception is a row that also has
 * the same score and the same milliseconds, which is one session that was sent twice. */
#include "tools/listen/webmushra.h"

#include "base/numeric.h"
#include "tools/listen/row.h"

/* The fields of a questionnaire that can name a listener, from the most fitting. */
static const char *const NAMING_FIELDS[] = {
    "listener",   "listener id", "participant", "participant id", "subject",
    "subject id", "code",        "id",          "name",           "email"};

/* What a key stands for. It is the key's first letter. */
typedef enum key_kind {
    KEY_RATINGS = 'r',   /* how often a questionnaire has rated a stimulus of a trial */
    KEY_TIMED_ROW = 't', /* which of those times a row was */
    KEY_SESSION = 's',   /* the name of one of a questionnaire's sessions */
    KEY_NAMESAKES = 'n'  /* how many sessions have a name */
} key_kind;

bool webmushra_is_training(const char *item) {
    return text_contains(item, "training");
}

static bool is_questionnaire(const csv_header *header, size_t cell) {
    const char *heading = header->row.cells[cell];
    return !csv_is_asked_for(header, cell) && !text_contains(heading, "rating_") &&
           !text_same(heading, "session_test_id");
}

static void begin_key(webmushra_sessions *self, key_kind kind) {
    self->key.length = 0;
    text_add(&self->key, "%c", (char)kind);
}

/* Each part has its length before it, so that no two lists of parts make the same key. */
static void add_to_key(webmushra_sessions *self, const char *part) {
    text_add(&self->key, "%zu:%s", strlen(part), part);
}

static void begin_person_key(webmushra_sessions *self, key_kind kind, const csv_header *header,
                             const csv_row *row) {
    begin_key(self, kind);
    for (size_t cell = 0; cell < row->count; cell++)
        if (row->cells[cell][0] != '\0' && is_questionnaire(header, cell))
            add_to_key(self, row->cells[cell]);
}

static void begin_rating_key(webmushra_sessions *self, key_kind kind, const csv_header *header,
                             const csv_row *row) {
    begin_person_key(self, kind, header, row);
    add_to_key(self, row_cell(header, row, LABEL_ITEM));
    add_to_key(self, row_cell(header, row, LABEL_CONDITION));
}

static json_t *look_up(const webmushra_sessions *self) {
    return self->key.failed ? NULL : json_object_get(self->known, self->key.data);
}

/* Takes the value over. */
static void store(webmushra_sessions *self, json_t *value) {
    if (self->key.failed)
        json_decref(value);
    else if (json_object_set_new_nocheck(self->known, self->key.data, value) != 0)
        self->key.failed = true;
}

/* Counts the key once more, and returns its count. */
static json_int_t count_key(webmushra_sessions *self) {
    json_int_t count = json_integer_value(look_up(self)) + 1;
    store(self, json_integer(count));
    return count;
}

static void make_timed_key(webmushra_sessions *self, const csv_header *header, const csv_row *row,
                           const char *time_ms) {
    begin_rating_key(self, KEY_TIMED_ROW, header, row);
    add_to_key(self, row_cell(header, row, COLUMN_FIRST_VALUE));
    add_to_key(self, time_ms);
}

/* Which of its questionnaire's sessions the row belongs to, from 1. */
static json_int_t session_number(webmushra_sessions *self, const csv_header *header,
                                 const csv_row *row) {
    const char *time_ms = row_further_cell(header, row, "rating_time");
    make_timed_key(self, header, row, time_ms);
    const json_t *earlier = look_up(self);
    if (earlier && time_ms[0] != '\0')
        return json_integer_value(earlier);

    begin_rating_key(self, KEY_RATINGS, header, row);
    json_int_t number = count_key(self);

    make_timed_key(self, header, row, time_ms);
    store(self, json_integer(number));
    return number;
}

/* Such as "anna", "anna (2)" or "session 3". */
static json_t *new_name(webmushra_sessions *self, const csv_header *header, const csv_row *row) {
    const char *given = "";
    for (size_t i = 0; i < COUNT_OF(NAMING_FIELDS) && given[0] == '\0'; i++)
        given = row_further_cell(header, row, NAMING_FIELDS[i]);

    begin_key(self, KEY_NAMESAKES);
    add_to_key(self, given);
    long long namesakes = count_key(self);

    char name[CSV_CELL_BYTES];
    if (given[0] == '\0')
        text_format(name, sizeof name, "session %lld", namesakes);
    else if (namesakes == 1)
        text_format(name, sizeof name, "%s", given);
    else
        text_format(name, sizeof name, "%.400s (%lld)", given, namesakes);
    return json_string_nocheck(name);
}

static void make_session_key(webmushra_sessions *self, const csv_header *header, const csv_row *row,
                             json_int_t number) {
    begin_person_key(self, KEY_SESSION, header, row);
    text_add(&self->key, "#%lld", (long long)number);
}

const char *webmushra_listener(webmushra_sessions *self, const csv_header *header,
                               const csv_row *row) {
    if (!self->known)
        self->known = json_object();

    json_int_t number = session_number(self, header, row);
    make_session_key(self, header, row, number);
    if (!look_up(self)) {
        json_t *name = new_name(self, header, row);
        make_session_key(self, header, row, number);
        store(self, name);
    }
    return json_string_value(look_up(self));
}

void webmushra_sessions_free(webmushra_sessions *self) {
    json_decref(self->known);
    text_free(&self->key);
}
