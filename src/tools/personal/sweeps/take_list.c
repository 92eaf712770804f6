#include "tools/personal/sweeps/take_list.h"

#include "tools/personal/person.h"

enum { MOST_TAKES = 10000 };

bool take_list_read(take_list *self, const csv_column *columns, size_t count) {
    page_job *job = &self->job;
    job->log.file = self->table_path;
    if (!csv_read(self->table_path, columns, count, &job->pool, &self->table, &job->log))
        return false;
    if (self->table.rows > MOST_TAKES)
        return FAIL_INPUT(&job->log, "it has %zu takes; the limit is %d", self->table.rows,
                          MOST_TAKES);

    self->paths = person_take_inputs(job, self->table_path, &self->table, &self->output);
    return self->paths != NULL;
}

void take_list_warn_of_swap(take_list *self, size_t take, bool is_on_left) {
    self->job.log.file = self->paths[take];
    diag_warn(&self->job.log,
              "its source is on the %s, but the other ear leads: the channels are swapped, or "
              "the azimuth on line %zu is wrong (positive is left)",
              is_on_left ? "left" : "right", self->table.lines[take]);
}

void take_list_report_count(take_list *self, const char *key, size_t count) {
    pinna_report *draft = &self->job.draft;
    report_set(draft, draft->figures, key, json_integer((json_int_t)count));
}
