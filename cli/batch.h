/* Several inputs in one call. A bad file does not stop the others. */
#ifndef PINNA_CLI_BATCH_H
#define PINNA_CLI_BATCH_H

#include <jansson.h>

#include "base/text.h"
#include "cli.h"

/* What a command does with each input. */
typedef struct batch_task {
    const char *done;   /* such as "rendered": an input's status, and the key of their count */
    const char *ending; /* of each output's name; NULL if there are no outputs */
    const char *folder; /* of the outputs; NULL puts each beside its input */

    /* `output` is NULL if there are none. */
    pinna_status (*run)(const call *given, const char *input, const char *output,
                        pinna_report **report, pinna_error *error);

    /* Prints an input's result, unless the call asks for JSON, and destroys the report.
     * `figures` is its JSON. */
    void (*print)(const call *given, pinna_report *report, const json_t *figures);

    const char *slip_advice; /* for a missing second input, which may be meant as an output */
} batch_task;

typedef struct batch_tally {
    int done;
    int skipped;
    int failed;
    json_t *files; /* the JSON of each input, with its `status` and `input` */
} batch_tally;

/* "mix.wav" becomes "mix" and the ending, in `folder`, or beside the input if that is NULL. The
 * caller frees the text, which has `failed` set if memory ran out. */
text batch_output_name(const char *input, const char *folder, const char *ending);

/* Whether an option's value names a folder, and not a file. */
bool batch_names_folder(const char *path);

bool batch_reads_standard_input(const call *given);

/* Anything but EXIT_OK means that it could not begin, and has said why. Otherwise the caller
 * releases `tally->files`. */
exit_status batch_run(const call *given, const batch_task *task, batch_tally *tally);

/* Prints an object with the members of `head`, which it releases, and then the tally. */
void batch_print_json(const batch_task *task, const batch_tally *tally, json_t *head);

#endif
