#include "tools/directions/circles.h"
#include "tools/predict/report.h"

/* A listener who always judged right would have 12% of the answers in the fullest step. */
#define MOST_PERCENT 8.0

enum { TITLE_BYTES = 128 };

static void plot_answers(const answer_map *answers, const char *through, pinna_report *draft) {
    double targets_deg[POLAR_STEPS];
    double answers_deg[POLAR_STEPS];
    for (size_t step = 0; step < POLAR_STEPS; step++) {
        targets_deg[step] = answer_map_target_deg(step);
        answers_deg[step] = answer_map_answer_deg(step);
    }

    char title[TITLE_BYTES];
    text_format(title, sizeof title, "The model's answers %s", through);
    plot picture = circle_plot(CIRCLE_MEDIAN, title);
    picture.note = "For sources on the median plane. Right answers lie on the rising diagonal, and "
                   "swaps of front and back on the falling one.";
    picture.y_kind = picture.x_kind;
    picture.y_label = "The answer's polar angle";
    picture.y_low = picture.x_low;
    picture.y_high = picture.x_high;

    heat_map map = {.columns = POLAR_STEPS,
                    .rows = POLAR_STEPS,
                    .values = answers->percent,
                    .x = targets_deg,
                    .y = answers_deg,
                    .scale = HEAT_SEQUENTIAL,
                    .value_label = "Answers in 5 degrees (%)",
                    .low = 0,
                    .high = MOST_PERCENT};
    page_heat_map(draft, &picture, &map);
}

void prediction_plot(const prediction *self, const char *tested, pinna_report *draft) {
    if (self->outcome != PREDICTION_MADE)
        return;
    plot_answers(&self->tested_answers, tested, draft);
    plot_answers(&self->own_answers, "with its own ears", draft);
}
