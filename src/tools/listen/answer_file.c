#include "tools/listen/answer_file.h"

#include "formats/file/text_file.h"
#include "tools/listen/design.h"

bool answer_file_exists(const char *path) {
    /* Reading a pipe or a terminal would wait, and take what is not ours. */
    file_status status;
    if (file_status_of_path(path, &status) != 0 || status.type != FILE_TYPE_REGULAR)
        return false;

    arena scratch = {0};
    diag quiet = {0};
    const char *utf8 = text_file_read(path, &scratch, &quiet);
    csv_header *header = ARENA_NEW(&scratch, csv_header, 1);

    bool has_answers = false;
    if (utf8 && header)
        has_answers = design_is_near(utf8, header);
    arena_free(&scratch);
    return has_answers;
}
