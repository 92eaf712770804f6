#include "tools/info/room.h"

#include "base/numeric.h"
#include "dsp/band_mean.h"
#include "tools/info/summary.h"
#include "tools/measure/bands.h"

#define LOWEST_DECAY_DB (-70.0)
#define HIGHEST_OF_RATE 0.47
#define MIDDLE_LOW_HZ 200.0
#define MIDDLE_HIGH_HZ 2000.0
#define SMOOTHING_OCTAVES (1.0 / 3)
#define LOWEST_LEVEL_DB (-50.0)

enum { WORDS_BYTES = 256 };

void room_add_answer(const room_study *room, const char *name, pinna_report *draft,
                     const diag *log) {
    const brir_set *set = room->set;
    char what[WORDS_BYTES];
    size_t used = text_format(what, sizeof what, "A measured room of %zu speaker%s, ",
                              set->speakers, plural_of(set->speakers));
    if (isfinite(room->rt60_s))
        text_format(what + used, sizeof what - used, "with a reverberation time of %.2f s",
                    room->rt60_s);
    else
        text_format(what + used, sizeof what - used, "with too little decay to time");
    summary_give_verdict(draft, log, name, TONE_NEUTRAL, what);

    page_headline(draft, (headline){.label = "Speakers", .value = (double)set->speakers});
    page_headline(draft, (headline){.label = "Yaws of the head", .value = (double)set->yaws});
    page_headline(draft, (headline){.label = "Reverberation time",
                                    .value = room->rt60_s,
                                    .decimals = 2,
                                    .unit = "s",
                                    .note = "at 500 Hz and 1 kHz"});
    page_headline(draft, (headline){.label = "Direct over reverberant",
                                    .value = room->direct_db,
                                    .decimals = 1,
                                    .has_sign = true,
                                    .unit = "dB"});
}

static void plot_decay(const room_study *room, pinna_report *draft) {
    plot_line speakers[BRIR_MOST_SPEAKERS];
    for (size_t i = 0; i < room->set->speakers; i++)
        speakers[i] = (plot_line){.name = room->speakers[i].name,
                                  .x = room->decay_ms,
                                  .y = room->speakers[i].decay_db,
                                  .count = ROOM_DECAY_POINTS};

    plot picture = {.title = "How the sound dies away",
                    .x_label = "Time after the direct sound (ms)",
                    .y_label = "Energy still to come (dB)",
                    .x_high = room->decay_ms[ROOM_DECAY_POINTS - 1],
                    .y_low = LOWEST_DECAY_DB,
                    .y_is_fixed = true,
                    .crowd = speakers,
                    .crowd_name = "Each speaker",
                    .crowd_count = room->set->speakers};
    plot_add_line(&picture, "All speakers", room->decay_ms, room->mean_decay_db, ROOM_DECAY_POINTS);
    page_plot(draft, PAGE_HTML, &picture);
}

static void plot_reverberation(const room_study *room, pinna_report *draft) {
    double hz[ROOM_OCTAVES];
    for (size_t octave = 0; octave < ROOM_OCTAVES; octave++)
        hz[octave] = octave_hz(octave);

    plot picture = {.title = "Reverberation time by octave",
                    .note = "An octave is left out if it decays too little, or too fast, to time.",
                    .x_kind = AXIS_FREQUENCY,
                    .y_label = "Time to fall by 60 dB (s)",
                    .y_high = 0.1};
    plot_add_line(&picture, "All speakers", hz, room->octave_rt60_s, ROOM_OCTAVES);
    page_plot(draft, PAGE_HTML, &picture);
}

/* Both ears' mean power in each band, and in the middle band. False when memory runs out. */
static bool take_powers(const brir_set *set, size_t speaker, size_t bands, double *powers,
                        double *middle_power) {
    arena scratch = {0};
    band_means means;
    weighted_responses ears = {.first = brir_response(set, brir_front_yaw(set), speaker, 0),
                               .count = 2,
                               .taps = set->taps,
                               .stride = set->taps};
    bool is_taken = band_means_of_responses(&means, &scratch, &ears, set->rate_hz);
    if (is_taken) {
        *middle_power = band_mean(&means, MIDDLE_LOW_HZ, MIDDLE_HIGH_HZ);
        for (size_t band = 0; band < bands; band++)
            powers[band] = band_mean_around(&means, sixth_octave_hz(band), SMOOTHING_OCTAVES);
    }
    arena_free(&scratch);
    return is_taken;
}

static void turn_to_db(double *powers, size_t count, double reference_power) {
    for (size_t i = 0; i < count; i++) {
        double level_db = db_of_power(fabs(powers[i]) / reference_power);
        powers[i] = level_db > LOWEST_LEVEL_DB ? level_db : NAN;
    }
}

static void plot_spectra(const room_study *room, pinna_report *draft) {
    const brir_set *set = room->set;
    double hz[SIXTH_OCTAVES];
    size_t bands = 0;
    while (bands < SIXTH_OCTAVES && sixth_octave_hz(bands) < HIGHEST_OF_RATE * set->rate_hz) {
        hz[bands] = sixth_octave_hz(bands);
        bands++;
    }

    double levels[BRIR_MOST_SPEAKERS][SIXTH_OCTAVES]; /* powers at first, and then dB */
    double mean[SIXTH_OCTAVES] = {0};
    double reference_power = 0;
    for (size_t i = 0; i < set->speakers; i++) {
        double middle_power = 0;
        if (!take_powers(set, i, bands, levels[i], &middle_power)) {
            draft->failed = true;
            return;
        }
        reference_power += middle_power / (double)set->speakers;
        for (size_t band = 0; band < bands; band++)
            mean[band] += levels[i][band] / (double)set->speakers;
    }

    plot_line speakers[BRIR_MOST_SPEAKERS];
    turn_to_db(mean, bands, reference_power);
    for (size_t i = 0; i < set->speakers; i++) {
        turn_to_db(levels[i], bands, reference_power);
        speakers[i] =
            (plot_line){.name = room->speakers[i].name, .x = hz, .y = levels[i], .count = bands};
    }

    plot picture = {.title = "The response at the ears",
                    .note = "In third octaves, against the level from 200 Hz to 2 kHz.",
                    .x_kind = AXIS_FREQUENCY,
                    .y_label = "Level (dB)",
                    .y_low = -5,
                    .y_high = 5,
                    .crowd = speakers,
                    .crowd_name = "Each speaker",
                    .crowd_count = set->speakers};
    plot_add_line(&picture, "All speakers", hz, mean, bands);
    page_plot(draft, PAGE_HTML, &picture);
}

static void plot_levels(const room_study *room, pinna_report *draft) {
    static const char *const ears[] = {"Left ear", "Right ear"};
    const char *names[BRIR_MOST_SPEAKERS];
    interval levels[2 * BRIR_MOST_SPEAKERS];
    for (size_t i = 0; i < room->set->speakers; i++) {
        names[i] = room->speakers[i].name;
        for (size_t ear = 0; ear < 2; ear++)
            levels[2 * i + ear] = (interval){.value = room->speakers[i].level_db[ear]};
    }

    plot picture = {.title = "Level by speaker",
                    .note = "A speaker on the left should be louder in the left ear.",
                    .shape = PLOT_WIDE,
                    .x_label = "Level against the mean (dB)",
                    .y_label = "Speaker"};
    interval_set set = {.categories = names,
                        .category_count = room->set->speakers,
                        .groups = ears,
                        .group_count = COUNT_OF(ears),
                        .intervals = levels};
    page_intervals(draft, &picture, &set);
}

static void plot_directions(const room_study *room, pinna_report *draft) {
    const brir_set *set = room->set;
    double azimuths_deg[BRIR_MOST_SPEAKERS];
    double elevations_deg[BRIR_MOST_SPEAKERS];
    for (size_t i = 0; i < set->speakers; i++) {
        azimuths_deg[i] = azimuth_deg_of(set->directions[i]);
        elevations_deg[i] = elevation_deg_of(set->directions[i]);
    }

    plot picture = {
        .title = "Where the speakers stand", .x_kind = AXIS_AZIMUTH, .y_kind = AXIS_ELEVATION};
    if (set->names[0] != NAMED_NONE)
        picture.note = "The file gives only names, so these are the usual places.";
    plot_add_line(&picture, NULL, azimuths_deg, elevations_deg, set->speakers)->is_scattered = true;
    page_plot(draft, PAGE_HTML, &picture);
}

static void add_speaker_table(const room_study *room, pinna_report *draft) {
    table rows = table_begin("Speaker|Left ear (dB)|Right ear (dB)|Arrival (ms)|Direct (dB)");
    for (size_t i = 0; i < room->set->speakers; i++) {
        const speaker_study *speaker = &room->speakers[i];
        table_word(&rows, speaker->name);
        table_number(&rows, speaker->level_db[0], 1);
        table_number(&rows, speaker->level_db[1], 1);
        table_number(&rows, speaker->arrival_ms, 2);
        table_number(&rows, speaker->direct_db, 1);
    }
    page_table(draft, PAGE_BOTH, &rows);
}

void room_add_details(const room_study *room, pinna_report *draft) {
    const brir_set *set = room->set;
    report_set(draft, draft->figures, "speakers", json_integer((json_int_t)set->speakers));
    report_set(draft, draft->figures, "yaws", json_integer((json_int_t)set->yaws));
    report_set(draft, draft->figures, "rt60_s", report_real(room->rt60_s, 3));
    page_fact(draft, PAGE_BOTH, "As a room", "%zu speaker%s, at %zu yaw%s of the head, %.2f s long",
              set->speakers, plural_of(set->speakers), set->yaws, plural_of(set->yaws),
              (double)set->taps / set->rate_hz);

    page_heading(draft, "The room");
    plot_decay(room, draft);
    plot_reverberation(room, draft);
    plot_spectra(room, draft);
    plot_directions(room, draft);

    page_heading(draft, "The speakers");
    page_paragraph(draft, PAGE_HTML,
                   "With the head facing the front. Arrivals count from the first speaker's, and "
                   "\"Direct\" is the direct sound's energy over that of all that follows it.");
    add_speaker_table(room, draft);
    plot_levels(room, draft);
}
