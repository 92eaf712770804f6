/* Choosing a montage's passages. montage.h has the method. */
#include "base/numeric.h"
#include "live/analysis/montage.h"

#define LONGEST_S 12.0
#define NOISE_S 2.0

/* A wide scene gets a shorter montage. Its many tracks average out as more time would. */
enum { MOST_SAMPLES = 12 << 20, FEWEST_PASSAGE_BLOCKS = 4 };

/* Each passage of a film costs a start of ffmpeg. */
enum { FILM_PASSAGES = 16 };

static size_t blocks_of(const montage_origin *origin, double seconds) {
    size_t widest = MAX(origin->source_count, origin->model->track_count);
    size_t affordable = MOST_SAMPLES / (widest * MONTAGE_BLOCK_FRAMES);
    size_t blocks = (size_t)(seconds * origin->rate_hz) / MONTAGE_BLOCK_FRAMES;

    return MAX(MIN(blocks, affordable), FEWEST_PASSAGE_BLOCKS);
}

static void take_whole(montage_plan *plan, int64_t start, size_t blocks) {
    plan->passage_count = 1;
    plan->passage_blocks = blocks;
    plan->passages[0] = (montage_passage){.start = start, .gain = 1};
}

/* Centres a passage on a frame, as nearly as the stretch allows. */
static void place_passage(montage_plan *plan, size_t index, const montage_stretch *stretch,
                          double centre, double gain) {
    int64_t frames = (int64_t)(plan->passage_blocks * MONTAGE_BLOCK_FRAMES);
    int64_t start = MIN((int64_t)centre - frames / 2, stretch->end - frames);

    plan->passages[index] =
        (montage_passage){.start = MAX(start, stretch->start), .gain = (float)gain};
}

/* The middle of each of the plan's equal parts of 1. */
static double quantile_of(const montage_plan *plan, size_t index) {
    return ((double)index + 0.5) / (double)plan->passage_count;
}

static void space_evenly(montage_plan *plan, const montage_stretch *stretch) {
    double frames = (double)(stretch->end - stretch->start);

    for (size_t i = 0; i < plan->passage_count; i++)
        place_passage(plan, i, stretch, (double)stretch->start + quantile_of(plan, i) * frames, 1);
}

/* The energy of the heard tracks between two frames. */
static double energy_between(const survey *overview, const double powers[SURVEY_COLUMNS],
                             int64_t start, int64_t end) {
    double energy = 0;

    for (size_t column = 0; column < SURVEY_COLUMNS; column++) {
        int64_t first = MAX(survey_column_start(overview, column), start);
        int64_t last = MIN(survey_column_start(overview, column + 1), end);
        if (last > first)
            energy += powers[column] * (double)(last - first);
    }
    return energy;
}

/* The frame by which the stretch has had that much energy, found by bisection. */
static int64_t frame_of_energy(const montage_stretch *stretch, const double powers[SURVEY_COLUMNS],
                               double energy) {
    int64_t early = stretch->start;
    int64_t late = stretch->end;

    while (late - early > MONTAGE_BLOCK_FRAMES) {
        int64_t middle = early + (late - early) / 2;
        if (energy_between(stretch->overview, powers, stretch->start, middle) < energy)
            early = middle;
        else
            late = middle;
    }
    return early + (late - early) / 2;
}

/* False if the stretch is silent. */
static bool space_by_energy(montage_plan *plan, const montage_stretch *stretch) {
    double powers[SURVEY_COLUMNS];
    survey_powers(stretch->overview, stretch->heard_tracks, powers);
    double total = energy_between(stretch->overview, powers, stretch->start, stretch->end);
    if (total <= 0)
        return false;

    int64_t passage_frames = (int64_t)(plan->passage_blocks * MONTAGE_BLOCK_FRAMES);
    double mean_power = total / (double)(stretch->end - stretch->start);
    for (size_t i = 0; i < plan->passage_count; i++) {
        int64_t centre = frame_of_energy(stretch, powers, quantile_of(plan, i) * total);
        place_passage(plan, i, stretch, (double)centre, 1);

        /* The centre lies within a block of some energy, so the passage has some. */
        int64_t start = plan->passages[i].start;
        double energy = energy_between(stretch->overview, powers, start, start + passage_frames);
        plan->passages[i].gain = (float)sqrt(mean_power * (double)passage_frames / energy);
    }
    return true;
}

void montage_choose_passages(montage_plan *plan, const montage_origin *origin,
                             const montage_stretch *stretch) {
    plan->end = stretch->end;
    if (!origin->input) {
        take_whole(plan, stretch->start, blocks_of(origin, NOISE_S));
        return;
    }

    size_t most_blocks = blocks_of(origin, LONGEST_S);
    size_t frames = (size_t)(stretch->end - stretch->start);
    size_t whole_blocks = round_up_to(frames, MONTAGE_BLOCK_FRAMES) / MONTAGE_BLOCK_FRAMES;
    if (whole_blocks <= most_blocks) {
        take_whole(plan, stretch->start, whole_blocks);
        return;
    }

    size_t most_passages = origin->input->audio.film ? FILM_PASSAGES : MONTAGE_MOST_PASSAGES;
    plan->passage_count = MIN(most_passages, most_blocks / FEWEST_PASSAGE_BLOCKS);
    plan->passage_blocks = most_blocks / plan->passage_count;
    if (!stretch->overview || !space_by_energy(plan, stretch))
        space_evenly(plan, stretch);
}

static bool sources_agree(const montage_source *a, const montage_source *b) {
    if (a->is_heard != b->is_heard || a->is_steered != b->is_steered)
        return false;
    return !a->is_steered || place_equal(&a->where, &b->where);
}

bool montage_plans_agree(const montage_plan *a, const montage_plan *b, size_t source_count) {
    if (a->passage_count != b->passage_count || a->passage_blocks != b->passage_blocks ||
        a->end != b->end)
        return false;

    for (size_t i = 0; i < a->passage_count; i++)
        if (a->passages[i].start != b->passages[i].start ||
            a->passages[i].gain != b->passages[i].gain)
            return false;

    for (size_t i = 0; i < source_count; i++)
        if (!sources_agree(&a->sources[i], &b->sources[i]))
            return false;
    return true;
}
