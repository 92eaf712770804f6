/* What a measured headphone is equalised to, and the tables that measurements come in. */
#include "support/heads.h"
#include "support/product.h"

enum { FRAMES = 12000, CLICK = 300, SET_DIRECTIONS = 60 };

#define FLAT_TABLE "frequency,raw\n20,0\n20000,0\n"
#define EARDRUM_ROWS "20,0\n800,0\n1600,4\n2500,12\n3500,12\n6000,6\n20000,0\n"

/* The EQ alone: a binaural file passes everything else. */
static stereo heard(const char *options) {
    float *pair = zeros(2 * FRAMES);
    pair[2 * CLICK] = 1;
    pair[2 * CLICK + 1] = 1;
    save_wave("click.wav", pair, 2, FRAMES, RATE);
    return render("click.wav", formatted("layout=binaural blend=0 %s", options));
}

static double rise_db(stereo ears, double hz) {
    return level_db_at(ears.ears[0], ears.frames, hz, RATE) -
           level_db_at(ears.ears[0], ears.frames, 500, RATE);
}

/* Convolves every response with a resonance, and returns the set. */
static hrtf_set resonant(hrtf_set set, double hz, double amount) {
    const double radius = 0.85;
    double turn = 2 * radius * cos(2 * PI * hz / RATE);
    for (size_t row = 0; row < 2 * set.count; row++) {
        float *taps = hrtf_set_response(&set, row / 2, row % 2);
        double in[2] = {0};
        double out[2] = {0};
        for (size_t i = 0; i < set.taps; i++) {
            double band = taps[i] - in[1] + turn * out[0] - radius * radius * out[1];
            in[1] = in[0];
            in[0] = taps[i];
            out[1] = out[0];
            out[0] = band;
            taps[i] += (float)(amount * band);
        }
    }
    return set;
}

static hrtf_set flat_seatings(void) {
    hrtf_set seatings = toy_set(6, RATE);
    memset(seatings.responses, 0, 12 * TOY_TAPS * sizeof(float));
    for (size_t row = 0; row < 12; row++)
        seatings.responses[row * TOY_TAPS] = 1;
    return seatings;
}

static void save_headphones(hrtf_set seatings) {
    save_sofa("phones.sofa", &seatings, (sofa_style){.convention = "SimpleHeadphoneIR"});
}

static void save_ears(double hz, double amount) {
    hrtf_set set = resonant(toy_set(SET_DIRECTIONS, RATE), hz, amount);
    save_sofa("ears.sofa", &set, (sofa_style){0});
}

static stereo frontal(const char *options) {
    float *click = zeros(FRAMES);
    click[CLICK] = 1;
    return render(save_wave("mono.wav", click, 1, FRAMES, RATE), options);
}

TEST(the_ear_gets_the_own_set_over_the_headphone_with_or_without_its_eq) {
    save_ears(4500, 0.25);
    save_headphones(flat_seatings());
    stereo raw = frontal("hrtf=ears.sofa hrtf-eq=none room=off");
    assert_above(rise_db(raw, 4500), 6);

    static const char *const eqs[] = {"auto", "none"};
    for (size_t i = 0; i < COUNT_OF(eqs); i++) {
        stereo ears = frontal(
            formatted("hrtf=ears.sofa hrtf-eq=%s room=off headphone-eq=phones.sofa", eqs[i]));
        assert_string_equal(warnings(), "");
        for (int hz = 700; hz < 10000; hz += 900)
            assert_near(rise_db(ears, hz), rise_db(raw, hz), 0.4);
    }
}

TEST(the_default_set_and_the_sphere_get_a_blocked_ear) {
    save_headphones(flat_seatings());
    static const char *const sets[] = {"", "hrtf=sphere"};
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        stereo ears = heard(formatted("headphone-eq=phones.sofa %s", sets[i]));
        assert_null(strstr(warnings(), "phones.sofa"));
        assert_between(rise_db(ears, 4000), 7.5, 9);
        assert_between(rise_db(ears, 2500), 2.5, 4);
    }
    assert_near(rise_db(heard("headphone-eq=phones.sofa headphone-target=flat"), 4000), 0, 0.05);
}

TEST(a_measured_room_owes_nothing_and_what_passes_it_by_does) {
    save_ears(4500, 0.25);
    save_headphones(flat_seatings());
    assert_int_equal(shell("pinna export -o room.wav --hrtf ears.sofa --hrtf-eq none").status, 0);

    stereo bare = frontal("room=room.wav");
    stereo ears = frontal("room=room.wav headphone-eq=phones.sofa");
    assert_string_equal(warnings(), "");
    assert_near(rise_db(ears, 4000), rise_db(bare, 4000), 0.2);
    assert_above(rise_db(heard("room=room.wav headphone-eq=phones.sofa"), 4000), 7.5);
}

TEST(a_table_is_brought_to_its_target) {
    save("raw.csv", blob_text("frequency,raw\n" EARDRUM_ROWS));
    save("target.txt", blob_text("20 63\n500 60\n800 60\n2500 69\n3500 69\n6000 66\n20000 60\n"));
    stereo ears = heard("headphone-eq=raw.csv headphone-target=target.txt");
    assert_null(strstr(warnings(), "raw.csv"));
    assert_near(rise_db(ears, 3000), -3, 0.3);
    assert_near(rise_db(ears, 6000), 0, 0.3);
    assert_near(rise_db(ears, 100), 1.5, 0.4);

    ears = heard("headphone-eq=raw.csv headphone-target=raw.csv");
    for (int hz = 200; hz < 10000; hz += 700)
        assert_near(rise_db(ears, hz), 0, 0.3);
}

/* ISO 11904-2 has 15.3 dB at 2.5 kHz and 2.1 dB at 500 Hz. */
TEST(an_eardrum_s_table_keeps_the_ear_canal) {
    save("raw.csv", blob_text("frequency,raw\n" EARDRUM_ROWS));
    assert_near(rise_db(heard("headphone-eq=raw.csv"), 2520), 13.2 - 12, 0.4);
    assert_mentions(warnings(), "measured at an ear simulator's eardrum");
}

TEST(every_form_of_a_table_is_the_same_measurement) {
    static const char *const forms[] = {
        "error,frequency,raw,target\n1,20,80.5,3\n1,100,NaN,3\n1,3000,88,3\n1,20000,75,3\n",
        "frequency;raw\r\n20000;75\r\n3000;88\r\n20;80,5\r\n",
        "SPL (dB)\tFrequency (kHz)\n80.5\t0.02\n88\t3\n75\t20\n",
        "* Channel: L\n* Freq(Hz) SPL(dB)\n10.0 ? 0\n20.000 80.5 9\n3000.000 88 -9\n20000 75 0\n",
        "* Freq(Hz), SPL(dB), Phase(degrees)\n20.000, 0.5, 9\n3000.000, 8, 9\n20000.000, -5, 9\n",
        "* Freq(Hz), SPL(dB), Phase(degrees)\n20,000, 80,5, 9,1\n3000,0, 88,0, 9\n20000, 75, 0\n",
        "Freq (Hz) SPL (dB) Phase (deg)\n-----\n20 80.5 1\n3000 88 2\n20000 75 3\n",
        "Frequency\tdB\tUnweighted\n20.0\t80.5\n3000.0\t88\n20000\t75\noverall dB\t93.3 dB\n",
        "20,80.5\n3000,88\n20000,75\n",
        "20 -19.5 0\n3000 -12 0\n20000 -25 0\n"};
    const char *options = "headphone-eq=table.txt headphone-target=flat";
    save("table.txt", blob_text("frequency,raw\n20,0.5\n3000,8\n20000,-5\n"));
    stereo clean = heard(options);
    assert_near(rise_db(clean, 3000), -7.5 * log(3000 / 500.0) / log(3000 / 20.0), 0.2);

    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        save("table.txt", blob_text(forms[i]));
        assert_below(stereo_difference_db(heard(options), clean), -80);
    }
}

TEST(a_bad_table_or_target_names_its_fault) {
    static const char *const cases[][3] = {
        {"frequency,raw\n20,1\n900,2\n", FLAT_TABLE, "eq.txt: it runs from 20 to 900 Hz"},
        {"* SPL(dB)\n20 80\n1x0 81\n9000 80\n", FLAT_TABLE, "line 3 is no frequency and level"},
        {"* SPL(dB)\n20,5,80,1\n", FLAT_TABLE, "line 2 has 4 cells"},
        {"* SPL(dB)\n20 80.5\n1,000 81\n", FLAT_TABLE, "thousands separators"},
        {"frequency,raw\n20,1\n9000,900\n", FLAT_TABLE, "line 3: 900 dB"},
        {"frequency,raw\n20,NaN\n", FLAT_TABLE, "none of its rows has a level"},
        {FLAT_TABLE, "GraphicEQ: 20 1; 900 2", "target.txt: --headphone-target takes a table"},
        {FLAT_TABLE, "* Freq(Hz) Z(Ohms)\n20 300\n", "impedance"},
        {FLAT_TABLE, "hello\n", "no rows"},
        {FLAT_TABLE, "20 0\n4000 0\n8000 60\n", "the limit is 40 dB"}};
    heard("");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        save("eq.txt", blob_text(cases[i][0]));
        save("target.txt", blob_text(cases[i][1]));
        assert_mentions(
            refusal("click.wav", "blend=0 headphone-eq=eq.txt headphone-target=target.txt"),
            cases[i][2]);
    }
}

TEST(curves_from_different_places_in_the_ear_get_a_warning) {
    save("eardrum.csv", blob_text("frequency,raw\n" EARDRUM_ROWS));
    save("flat.csv", blob_text(FLAT_TABLE));
    save_headphones(flat_seatings());
    heard("headphone-eq=eardrum.csv headphone-target=flat");
    assert_mentions(warnings(), "will lack 2 to 4 kHz");
    heard("headphone-eq=phones.sofa headphone-target=eardrum.csv");
    assert_mentions(warnings(), "is for an eardrum");
    heard("headphone-eq=flat.csv");
    assert_mentions(warnings(), "taken as measured at a blocked ear");

    save_ears(2600, 0);
    heard("hrtf=ears.sofa headphone-eq=phones.sofa");
    assert_mentions(warnings(), "no diffuse field left in it");
    save_ears(4500, 0.25);
    heard("hrtf=ears.sofa hrtf-eq=none headphone-eq=eardrum.csv headphone-target=eardrum.csv");
    assert_mentions(warnings(), "keeps its ear's gain");
    save_ears(2600, 1);
    heard("hrtf=ears.sofa headphone-eq=phones.sofa");
    assert_mentions(warnings(), "and the HRTF at an eardrum");

    save_headphones(resonant(flat_seatings(), 2600, 1));
    heard("hrtf=ears.sofa headphone-eq=phones.sofa");
    assert_null(strstr(warnings(), "phones.sofa"));
    heard("headphone-eq=phones.sofa");
    assert_mentions(warnings(), "and the HRTF at a blocked ear");
}

TEST(a_ready_made_filter_takes_no_target_and_says_so) {
    static const char *const filters[] = {"Filter: ON PK Fc 900 Hz Gain 3 dB Q 1\n",
                                          "frequency,raw,equalization\n20,1,2\n9000,3,4\n",
                                          "20 2\n9000 4\n"};
    save("target.csv", blob_text("frequency,raw\n" EARDRUM_ROWS));
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        save("eq.txt", blob_text(filters[i]));
        stereo alone = heard("headphone-eq=eq.txt");
        assert_null(strstr(warnings(), "eq.txt"));

        stereo ears = heard("headphone-eq=eq.txt headphone-target=target.csv");
        assert_mentions(warnings(), "--headphone-target has no effect on a ready-made filter");
        assert_below(stereo_difference_db(ears, alone), -200);
    }
    heard("headphone-target=flat");
    assert_mentions(warnings(), "has no effect without --headphone-eq");
}

TEST(an_unheaded_table_with_an_ear_canal_is_never_boosted_in_silence) {
    save("target.csv", blob_text("frequency,raw\n" EARDRUM_ROWS));
    stereo wanted = heard("headphone-eq=target.csv headphone-target=target.csv");

    static const char *const headers[] = {"", "Frequency,dB\n"};
    for (size_t i = 0; i < COUNT_OF(headers); i++) {
        save("eq.csv", blob_text(formatted("%s" EARDRUM_ROWS, headers[i])));
        heard("headphone-eq=eq.csv");
        assert_mentions(warnings(), "it is applied as a table of gains, and boosts 2 to 4 kHz");
        assert_below(
            stereo_difference_db(heard("headphone-eq=eq.csv headphone-target=target.csv"), wanted),
            -100);
    }

    /* Headed columns may stand in either order. */
    save("eq.csv",
         blob_text("dB,Frequency\n0,20\n0,800\n4,1600\n12,2500\n12,3500\n6,6000\n0,20000\n"));
    assert_below(stereo_difference_db(heard("headphone-eq=eq.csv headphone-target=eq.csv"), wanted),
                 -100);

    save("eq.csv", blob_text("frequency,gain\n" EARDRUM_ROWS));
    heard("headphone-eq=eq.csv");
    assert_null(strstr(warnings(), "eq.csv"));
}

RUN_TESTS(CASE(an_unheaded_table_with_an_ear_canal_is_never_boosted_in_silence),
          CASE(the_ear_gets_the_own_set_over_the_headphone_with_or_without_its_eq),
          CASE(the_default_set_and_the_sphere_get_a_blocked_ear),
          CASE(a_measured_room_owes_nothing_and_what_passes_it_by_does),
          CASE(a_table_is_brought_to_its_target), CASE(an_eardrum_s_table_keeps_the_ear_canal),
          CASE(every_form_of_a_table_is_the_same_measurement),
          CASE(a_bad_table_or_target_names_its_fault),
          CASE(curves_from_different_places_in_the_ear_get_a_warning),
          CASE(a_ready_made_filter_takes_no_target_and_says_so))
