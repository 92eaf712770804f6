#include "support/scans.h"

#include "formats/responses/sofa/sofa.h"

enum { RINGS = 72, RING_POINTS = 2 * RINGS, POINTS_PER_BAND = 5, MOST_ORDERS = 120 };

static triangle_mesh empty_mesh(size_t vertices, size_t triangles) {
    return (triangle_mesh){.vertex_count = vertices,
                           .triangle_count = triangles,
                           .vertices = ARENA_NEW(&test_pool, vec3, vertices),
                           .triangles = ARENA_NEW(&test_pool, mesh_triangle, triangles)};
}

/* A surface that every ray from the origin meets once. */
static triangle_mesh star_shaped(float (*radius_of)(vec3 direction), float scale) {
    triangle_mesh mesh = empty_mesh((RINGS + 1) * RING_POINTS, 2 * RINGS * RING_POINTS);
    for (uint32_t ring = 0; ring <= RINGS; ring++) {
        for (uint32_t point = 0; point < RING_POINTS; point++) {
            float polar = PI_F * (float)ring / RINGS;
            float azimuth = 2 * PI_F * (float)point / RING_POINTS;
            vec3 direction = {sinf(polar) * cosf(azimuth), sinf(polar) * sinf(azimuth),
                              cosf(polar)};
            uint32_t here = ring * RING_POINTS + point;
            mesh.vertices[here] = vec3_scale(direction, scale * radius_of(direction));
            if (ring == RINGS)
                continue;

            uint32_t next = ring * RING_POINTS + (point + 1) % RING_POINTS;
            mesh.triangles[2 * here] = (mesh_triangle){{here, next, next + RING_POINTS}};
            mesh.triangles[2 * here + 1] =
                (mesh_triangle){{here, here + RING_POINTS, next + RING_POINTS}};
        }
    }
    return mesh;
}

static float ball_radius(vec3 direction) {
    return vec3_length(direction);
}

static float cube_radius(vec3 direction) {
    return 0.5F / fmaxf(fabsf(direction.x), fmaxf(fabsf(direction.y), fabsf(direction.z)));
}

static float bell(float x) {
    return expf(-x * x);
}

static float head_radius_mm(vec3 to) {
    float half_width = to.z > 0 ? 75 : 75 + 22 * to.z;
    float half_height = to.z > 0 ? 135 : 105;
    float radius = 1 / vec3_length((vec3){to.x / 98, to.y / half_width, to.z / half_height});
    if (to.z < 0)
        radius = fmaxf(radius, fminf(50 / hypotf(to.x, to.y), -120 / to.z));

    vec3 at = vec3_scale(to, radius);
    float above_tip = at.z + 12;
    if (at.x > 0)
        radius += 27 * bell(at.y / 11) * bell(above_tip / (above_tip > 0 ? 24.0F : 9.0F));

    /* A concha, with a rim that is highest above it. */
    float from_canal = hypotf(at.x, at.z);
    float rim = bell((from_canal - 18) / 5) * (9 + 0.3F * at.z - 0.15F * at.x);
    return radius + rim - 9 * bell(from_canal * from_canal / 90);
}

triangle_mesh scan_ball(float radius_mm) {
    return star_shaped(ball_radius, radius_mm);
}

triangle_mesh scan_cube(float side_mm) {
    return star_shaped(cube_radius, side_mm);
}

triangle_mesh scan_head(void) {
    return star_shaped(head_radius_mm, 1);
}

scan_move scan_turn(float yaw_deg, float pitch_deg, float roll_deg) {
    const float angles_deg[] = {roll_deg, pitch_deg, yaw_deg};
    float axes[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    scan_move move = {.scale = 1};
    for (size_t i = 0; i < 3; i++) {
        for (size_t about = 0; about < 3; about++) {
            float *u = &axes[i][(about + 1) % 3];
            float *v = &axes[i][(about + 2) % 3];
            float complex turned =
                (*u + I * *v) * cexpf(I * angles_deg[about] * RADIANS_PER_DEGREE);
            *u = crealf(turned);
            *v = cimagf(turned);
        }
        move.axes[i] = (vec3){axes[i][0], axes[i][1], axes[i][2]};
    }
    return move;
}

vec3 scan_moved_point(vec3 point, scan_move move) {
    vec3 turned = vec3_add(vec3_scale(move.axes[0], point.x), vec3_scale(move.axes[1], point.y));
    turned = vec3_add(turned, vec3_scale(move.axes[2], point.z));
    return vec3_add(move.shift, vec3_scale(turned, move.scale));
}

triangle_mesh scan_moved(triangle_mesh mesh, scan_move move) {
    vec3 *vertices = ARENA_NEW(&test_pool, vec3, mesh.vertex_count);
    for (size_t i = 0; i < mesh.vertex_count; i++)
        vertices[i] = scan_moved_point(mesh.vertices[i], move);
    mesh.vertices = vertices;
    return mesh;
}

triangle_mesh scan_scaled(triangle_mesh mesh, float scale, vec3 shift) {
    scan_move move = scan_turn(0, 0, 0);
    move.scale = scale;
    move.shift = shift;
    return scan_moved(mesh, move);
}

triangle_mesh scan_as_from_phone(triangle_mesh mesh) {
    scan_move move = {
        .axes = {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}}, .scale = 0.001F, .shift = {0, 1.2F, 0}};
    return scan_moved(mesh, move);
}

triangle_mesh scan_joined(triangle_mesh a, triangle_mesh b) {
    triangle_mesh both =
        empty_mesh(a.vertex_count + b.vertex_count, a.triangle_count + b.triangle_count);
    memcpy(both.vertices, a.vertices, a.vertex_count * sizeof(vec3));
    memcpy(both.vertices + a.vertex_count, b.vertices, b.vertex_count * sizeof(vec3));
    memcpy(both.triangles, a.triangles, a.triangle_count * sizeof(mesh_triangle));
    for (size_t i = 0; i < b.triangle_count; i++)
        for (size_t corner = 0; corner < 3; corner++)
            both.triangles[a.triangle_count + i].corners[corner] =
                b.triangles[i].corners[corner] + (uint32_t)a.vertex_count;
    return both;
}

triangle_mesh scan_punched(triangle_mesh mesh, vec3 centre, float radius) {
    mesh_triangle *kept = ARENA_NEW(&test_pool, mesh_triangle, mesh.triangle_count);
    size_t count = 0;
    for (size_t i = 0; i < mesh.triangle_count; i++) {
        vec3 corner = mesh.vertices[mesh.triangles[i].corners[0]];
        if (vec3_length(vec3_sub(corner, centre)) > radius) {
            kept[count] = mesh.triangles[i];
            count++;
        }
    }
    mesh.triangles = kept;
    mesh.triangle_count = count;
    return mesh;
}

static vec3 vertex_towards(triangle_mesh mesh, vec3 direction) {
    vec3 best = mesh.vertices[0];
    for (size_t i = 0; i < mesh.vertex_count; i++)
        if (vec3_dot(vec3_unit(mesh.vertices[i]), direction) > vec3_dot(vec3_unit(best), direction))
            best = mesh.vertices[i];
    return best;
}

triangle_mesh scan_with_holes(triangle_mesh mesh, float radius_mm) {
    for (int hole = 0; hole < 12; hole++) {
        vec3 direction = direction_of(137.5F * (float)hole, 40 + 4 * (float)hole);
        mesh = scan_punched(mesh, vertex_towards(mesh, direction), radius_mm);
    }
    return mesh;
}

const char *scan_save_obj(const char *path, triangle_mesh mesh) {
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    for (const vec3 *at = mesh.vertices; at < mesh.vertices + mesh.vertex_count; at++)
        fprintf(file, "v %.8g %.8g %.8g\n", at->x, at->y, at->z);
    for (size_t i = 0; i < mesh.triangle_count; i++) {
        const uint32_t *corners = mesh.triangles[i].corners;
        fprintf(file, "f %u %u %u\n", corners[0] + 1, corners[1] + 1, corners[2] + 1);
    }
    assert_int_equal(fclose(file), 0);
    return path;
}

const char *scan_point_text(vec3 point) {
    return formatted("%.7g,%.7g,%.7g", point.x, point.y, point.z);
}

hrtf_set scan_read_set(const char *path) {
    hrtf_set set = {0};
    assert_true(sofa_read_hrtf(path, &set, &(diag){0}));
    arena_adopt(&test_pool, &set.pool);
    return set;
}

/* The series for a point source (Duda and Martens, 1998), over the pressure at the centre in free
 * air. Each h is a spherical Hankel function of the second kind, by its upward recurrence. */
static double complex sphere_response(double radius_m, double cosine, double hz) {
    const double distance_m = 1;
    double k = 2 * PI * hz / SPEED_OF_SOUND_M_S;
    const double x[] = {k * radius_m, k * distance_m};
    double complex before[] = {cexp(-I * x[0]) / x[0], cexp(-I * x[1]) / x[1]};
    double complex h[] = {I * before[0], I * before[1]};
    double legendre_before = 0;
    double legendre = 1;

    double complex sum = 0;
    for (int n = 0; n < fmin(x[0] + 20, MOST_ORDERS); n++) {
        sum += (2 * n + 1) * legendre * h[1] / (before[0] - (n + 1) / x[0] * h[0]);
        for (size_t i = 0; i < 2; i++) {
            double complex next = (2 * n + 1) / x[i] * h[i] - before[i];
            before[i] = h[i];
            h[i] = next;
        }
        double legendre_next = ((2 * n + 1) * cosine * legendre - n * legendre_before) / (n + 1);
        legendre_before = legendre;
        legendre = legendre_next;
    }
    return -sum * distance_m / (k * radius_m * radius_m) * cexp(I * x[1]);
}

/* A set, or a sphere with these ears under that set's directions. */
typedef struct hearer {
    const hrtf_set *set;
    const vec3 *sphere_ears_mm;
} hearer;

static double complex hear(hearer who, size_t index, size_t ear, double hz) {
    const hrtf_set *set = who.set;
    if (!who.sphere_ears_mm)
        return response_at(hrtf_set_response(set, index, ear), set->taps, hz, set->rate_hz);

    vec3 source = {set->directions[index].y, -set->directions[index].x, set->directions[index].z};
    vec3 ear_mm = who.sphere_ears_mm[ear];
    return sphere_response(vec3_length(ear_mm) / 1000, vec3_dot(source, vec3_unit(ear_mm)), hz);
}

static double band_db(hearer who, size_t index, size_t ear, double centre_hz) {
    double power = 0;
    for (int point = 0; point < POINTS_PER_BAND; point++) {
        double octaves = ((point + 0.5) / POINTS_PER_BAND - 0.5) / 3;
        power += pow(cabs(hear(who, index, ear, centre_hz * exp2(octaves))), 2);
    }
    return db_of_power(power);
}

static scan_error compare(hearer a, hearer b, double top_hz, size_t stride) {
    scan_error error = {0};
    int bands = (int)(3 * log2(top_hz / 100)) + 1;
    for (int band = 0; band < bands; band++) {
        double hz = 100 * exp2(band / 3.0);
        double squares = 0;
        double count = 0;
        for (size_t index = 0; index < a.set->count; index += stride) {
            for (size_t ear = 0; ear < 2; ear++) {
                squares += pow(band_db(a, index, ear, hz) - band_db(b, index, ear, hz), 2);
                count++;
            }
        }
        error.worst_band_db = fmax(error.worst_band_db, sqrt(squares / count));
        error.rms_db += squares / count / bands;
    }
    error.rms_db = sqrt(error.rms_db);

    const double itd_hz = 500;
    for (size_t index = 0; index < a.set->count; index += stride) {
        double complex a_cue = hear(a, index, 0, itd_hz) / hear(a, index, 1, itd_hz);
        double complex b_cue = hear(b, index, 0, itd_hz) / hear(b, index, 1, itd_hz);
        error.itd_us = fmax(error.itd_us, 1e6 * fabs(carg(a_cue / b_cue)) / (2 * PI * itd_hz));
    }
    return error;
}

scan_error scan_difference(const hrtf_set *a, const hrtf_set *b, double top_hz, size_t stride) {
    assert_int_equal(a->count, b->count);
    return compare((hearer){.set = a}, (hearer){.set = b}, top_hz, stride);
}

scan_error scan_error_from_sphere(const hrtf_set *set, const vec3 ears_mm[2], double top_hz,
                                  size_t stride) {
    return compare((hearer){.set = set}, (hearer){.set = set, .sphere_ears_mm = ears_mm}, top_hz,
                   stride);
}
