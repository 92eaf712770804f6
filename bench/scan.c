/* The parts of scripts/bench-scan that read or write a mesh or an HRTF.
 *
 *     scan ball OUT.obj                        a sphere of 87.5 mm
 *     scan exact SET.sofa TOP_HZ               that sphere's set against the exact series
 *     scan differ A.sofa B.sofa TOP_HZ         two sets
 *     scan spoil MESH OUT.obj LEFT RIGHT NOSE  a copy with holes, turned and in metres; it prints
 * the options that give those landmarks in the copy */
#include "base/number.h"
#include "support/scans.h"

#define BALL_RADIUS_MM 87.5F
#define HOLE_RADIUS_MM 10.0F
enum { DIRECTION_STRIDE = 7 };

static void print_figures(scan_error error) {
    printf("%.2f | %.2f | %.1f\n", error.rms_db, error.worst_band_db, error.itd_us);
}

/* The mesh is in millimetres, with its origin between the ears. */
static bool spoil(char **arguments) {
    static const char *const options[] = {"left-ear", "right-ear", "nose"};
    triangle_mesh mesh;
    if (!mesh_file_read(&mesh, arguments[0], &test_pool, &(diag){0}))
        return false;

    scan_move move = scan_turn(130, 40, -70);
    move.scale = 0.001F;
    move.shift = (vec3){0.3F, 1.2F, -0.5F};
    scan_save_obj(arguments[1], scan_moved(scan_with_holes(mesh, HOLE_RADIUS_MM), move));

    for (size_t i = 0; i < COUNT_OF(options); i++) {
        double at[3];
        if (!number_parse_list(arguments[2 + i], at, 3))
            return false;
        vec3 moved = scan_moved_point((vec3){(float)at[0], (float)at[1], (float)at[2]}, move);
        printf("--%s=%s\n", options[i], scan_point_text(moved));
    }
    return true;
}

static bool run(const char *job, char **arguments, int count) {
    if (strcmp(job, "ball") == 0 && count == 1) {
        scan_save_obj(arguments[0], scan_ball(BALL_RADIUS_MM));
        return true;
    }
    if (strcmp(job, "exact") == 0 && count == 2) {
        const vec3 ears_mm[] = {{0, BALL_RADIUS_MM, 0}, {0, -BALL_RADIUS_MM, 0}};
        hrtf_set set = scan_read_set(arguments[0]);
        print_figures(
            scan_error_from_sphere(&set, ears_mm, strtod(arguments[1], NULL), DIRECTION_STRIDE));
        return true;
    }
    if (strcmp(job, "differ") == 0 && count == 3) {
        hrtf_set a = scan_read_set(arguments[0]);
        hrtf_set b = scan_read_set(arguments[1]);
        print_figures(scan_difference(&a, &b, strtod(arguments[2], NULL), DIRECTION_STRIDE));
        return true;
    }
    return strcmp(job, "spoil") == 0 && count == 5 && spoil(arguments);
}

int main(int argc, char **argv) {
    bool is_done = argc > 1 && run(argv[1], argv + 2, argc - 2);
    arena_free(&test_pool);
    return is_done ? 0 : 1;
}
