/* The field alone: its absorbing layer, and its blocking in time. */
#include "support/scans.h"
#include "tools/simulate/solver/field.h"

#define CELL_MM 2.0F

static const head_frame MESH_FRAME = {.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, .mm_per_unit = 1};

typedef struct test_field {
    arena pool;
    wave_plan plan;
    cut_grid grid;
    wave_field field;
    workers *team;
} test_field;

static void begin(test_field *self, triangle_mesh mesh, float reach_mm,
                  const vec3 sources_mm[EARS]) {
    bounds within = {{-reach_mm, -reach_mm, -reach_mm}, {reach_mm, reach_mm, reach_mm}};
    *self = (test_field){.plan = wave_plan_of(solid_lattice(within, CELL_MM)),
                         .team = workers_create(1)};

    solid body;
    wave_source sources[EARS];
    assert_true(solid_build(&body, &mesh, &MESH_FRAME, self->plan.nodes));
    assert_true(cut_grid_build(&self->grid, &body, &self->plan, &self->pool));
    for (size_t ear = 0; ear < EARS; ear++)
        assert_true(wave_source_at(&sources[ear], &body, &self->plan, sources_mm[ear]));
    arena_free(&body.pool);
    assert_true(wave_field_init(&self->field, &self->plan, &self->grid, sources,
                                kernels_find("auto"), &self->pool));
}

static void end(test_field *self) {
    workers_destroy(self->team);
    arena_free(&self->pool);
}

static float pressure_at(const test_field *self, size_t ear, vec3 point_mm) {
    vec3 place = lattice_place_of(&self->plan.cells, point_mm);
    size_t cell = lattice_index(&self->plan.cells, (size_t)lroundf(place.x),
                                (size_t)lroundf(place.y), (size_t)lroundf(place.z));
    return wave_field_pressures(&self->field, ear)[cell];
}

/* The large grid's layer is too far off to be heard in time. The probes lie on the small one's
 * outer shell, and one source is in its corner, so that waves also graze the layer. */
TEST(the_layer_reflects_under_minus_40_db) {
    enum { PASSES = 30, PROBES = 27 };
    const vec3 sources_mm[EARS] = {{0, 0, 0}, {17, 17, 17}};
    float heard[2][EARS][PROBES][PASSES];
    for (size_t size = 0; size < 2; size++) {
        test_field air;
        begin(&air, (triangle_mesh){0}, size == 0 ? 18 : 74, sources_mm);
        for (size_t pass = 0; pass < PASSES; pass++) {
            wave_field_pass(&air.field, air.team);
            for (size_t i = 0; i < EARS * PROBES; i++) {
                static const float places_mm[] = {-23, 1, 23};
                size_t probe = i % PROBES;
                vec3 point_mm = {places_mm[probe % 3], places_mm[probe / 3 % 3],
                                 places_mm[probe / 9]};
                heard[size][i / PROBES][probe][pass] = pressure_at(&air, i / PROBES, point_mm);
            }
        }
        end(&air);
    }

    double worst_db = -INFINITY;
    for (size_t ear = 0; ear < EARS; ear++)
        for (size_t probe = 0; probe < PROBES; probe++)
            worst_db =
                fmax(worst_db, difference_db(heard[0][ear][probe], heard[1][ear][probe], PASSES));
    print_message("The layer reflects %.1f dB at worst.\n", worst_db);
    assert_below(worst_db, -40);
}

/* Every row of the grid in plain order, with nothing skipped, is what a pass of one step does once
 * the pulse could be anywhere. Longer passes must give the same bits. */
TEST(blocking_in_time_changes_no_value) {
    enum { STEPS = 3 * 4 * 7 };
    static const size_t pass_steps[] = {1, 3, 4, 7};
    const vec3 sources_mm[EARS] = {{0, 15, 0}, {9, 0, -12}};
    triangle_mesh ball = scan_ball(15);
    float *wanted = NULL;

    for (size_t i = 0; i < COUNT_OF(pass_steps); i++) {
        test_field run;
        begin(&run, ball, 18, sources_mm);
        run.plan.pass_steps = pass_steps[i];
        while (run.field.steps < STEPS)
            wave_field_pass(&run.field, run.team);

        size_t cells = lattice_size(&run.plan.cells);
        const float *got = wave_field_pressures(&run.field, EAR_RIGHT);
        if (!wanted)
            wanted = memcpy(zeros(cells), got, cells * sizeof(float));
        assert_above(energy(got, cells), 1e-6);
        assert_memory_equal(got, wanted, cells * sizeof(float));
        end(&run);
    }
}

/* A jagged ball has slivers of every shape. The run is twice as long as any real one at this cell.
 */
TEST(cut_cells_and_the_layer_are_stable) {
    triangle_mesh ball = scan_ball(13);
    for (size_t i = 0; i < ball.vertex_count; i++)
        ball.vertices[i] = vec3_scale(ball.vertices[i], (float)uniform(0.9, 1.1));

    test_field run;
    begin(&run, ball, 15, (const vec3[EARS]){{0, 14, 0}, {0, -14, 0}});
    size_t cells = lattice_size(&run.plan.cells);
    float loudest = 0;
    float last = 0;
    for (size_t pass = 0; pass < 2 * run.plan.passes; pass++) {
        wave_field_pass(&run.field, run.team);
        last = run.field.cpu->peak(wave_field_pressures(&run.field, EAR_LEFT), cells);
        loudest = fmaxf(loudest, last);
    }
    assert_below(last / loudest, 1e-3);
    end(&run);
}

RUN_TESTS(CASE(the_layer_reflects_under_minus_40_db), CASE(blocking_in_time_changes_no_value),
          CASE(cut_cells_and_the_layer_are_stable))
