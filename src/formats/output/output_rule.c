#include "formats/output/output_rule.h"

#include <string.h>

enum { MOST_ENDINGS = 3 };

typedef struct content_facts {
    const char *words; /* for a message */
    const char *endings[MOST_ENDINGS];
    bool is_binary; /* its bytes tell for certain what it is */
} content_facts;

static const content_facts CONTENTS[] = {
    [CONTENT_UNKNOWN] = {.words = "a file of another kind"},
    [CONTENT_TEXT] = {.words = "a text", .endings = {".txt"}},
    [CONTENT_TABLE] = {.words = "a table", .endings = {".csv"}},
    [CONTENT_JSON] = {.words = "JSON", .endings = {".json"}},
    [CONTENT_PAGE] = {.words = "a page", .endings = {".html", ".htm"}},
    [CONTENT_AUDIO] = {.words = "audio", .endings = {".wav", ".flac", ".rf64"}, .is_binary = true},
    [CONTENT_MULTICHANNEL] = {.words = "multichannel audio", .is_binary = true},
    [CONTENT_MASTER] = {.words = "an ADM master", .is_binary = true},
    [CONTENT_FILM] = {.words = "a film", .is_binary = true},
    [CONTENT_RENDERED_FILM] = {.words = "a film with a render in it", .is_binary = true},
    [CONTENT_SOFA] = {.words = "a SOFA file", .endings = {".sofa"}, .is_binary = true},
    [CONTENT_MODEL] = {.words = "an HRTF model", .endings = {".model"}, .is_binary = true},
};

/* "-" stands for the file behind `standard_fd`. The status is zeroed if there is no such file. */
static file_status status_of(const char *path, int standard_fd) {
    file_status status;
    if (strcmp(path, "-") == 0)
        file_status_of(standard_fd, &status);
    else
        file_status_of_path(path, &status);
    return status;
}

static bool names_file(const char *input_path, const file_status *file) {
    if (!input_path)
        return false;

    file_status named = status_of(input_path, STANDARD_INPUT);
    return file_is_same(&named, file);
}

static bool is_input(const output_request *request, const file_status *file) {
    if (request->open_input && file_is_same(request->open_input, file))
        return true;
    for (size_t i = 0; i < request->input_count; i++)
        if (names_file(request->inputs[i], file))
            return true;
    for (size_t i = 0; i < request->named.count; i++)
        if (names_file(request->named.paths[i], file))
            return true;
    return false;
}

static bool is_named_as(const char *path, file_content content) {
    const char *const *endings = CONTENTS[content].endings;
    for (size_t i = 0; i < MOST_ENDINGS && endings[i]; i++)
        if (text_ends_with(path, endings[i]))
            return true;
    return false;
}

static bool may_replace(file_content fresh, file_content old, const char *old_path) {
    if (old == fresh || (old == CONTENT_AUDIO && fresh == CONTENT_MULTICHANNEL))
        return true;
    if (CONTENTS[old].is_binary)
        return false;

    /* The bytes say little, so the name decides. That is the file's own name, not a link's. */
    char name[FILE_PATH_BYTES];
    if (file_real_path(old_path, name) != 0)
        return false;
    if (is_named_as(name, fresh))
        return true;

    /* A file that is named as audio and holds none is what a failed job left behind. A report
     * leaves even that alone, since its name may be a forgotten value. */
    return CONTENTS[fresh].is_binary && is_named_as(name, CONTENT_AUDIO);
}

static bool judge(const output_request *request, diag *log) {
    file_status old = status_of(request->path, STANDARD_OUTPUT);
    if (old.type != FILE_TYPE_REGULAR)
        return true; /* nothing is replaced */

    if (is_input(request, &old))
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "the output would replace an input; choose another name");
    if (output_is_standard(request->path) || old.bytes == 0)
        return true;

    /* Release 1.0 did not mark its rings, so one of those is known only by its channels. */
    size_t channels = 0;
    file_content content = file_content_of(request->path, &channels);
    bool has_other_count = request->channels > 0 && request->channels != channels;
    if (content == CONTENT_MULTICHANNEL && has_other_count)
        return FAIL(log, PINNA_ERROR_ARGUMENT,
                    "it is audio of %zu channels, which Pinna does not replace with a ring of %zu; "
                    "was the output's name left out? Give another name, or remove this file first",
                    channels, request->channels);
    if (may_replace(request->content, content, request->path))
        return true;
    return FAIL(log, PINNA_ERROR_ARGUMENT,
                "it is %s, which Pinna does not replace with %s; was the output's name left out? "
                "Give another name, or remove this file first",
                CONTENTS[content].words, CONTENTS[request->content].words);
}

bool output_is_allowed(const output_request *request, diag *log) {
    const char *outer_file = log->file;
    log->file = strcmp(request->path, "-") == 0 ? "standard output" : request->path;
    bool is_allowed = judge(request, log);
    log->file = outer_file;
    return is_allowed;
}

bool output_is_standard(const char *path) {
    if (strcmp(path, "-") == 0)
        return true;

    /* A terminal or /dev/null is the same "file" for everyone who opens it. */
    file_status named = status_of(path, STANDARD_OUTPUT);
    if (named.type == FILE_TYPE_CHARACTER_DEVICE)
        return false;

    file_status standard = status_of("-", STANDARD_OUTPUT);
    return file_is_same(&named, &standard);
}
