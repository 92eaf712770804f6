/* The readers of PLY, STL and OBJ, and what is first done with any mesh that they give. */
#include "support.h"
#include "tools/simulate/scan/solid.h"
#include "tools/simulate/scan/units.h"

static void check_mesh(const triangle_mesh *mesh) {
    REQUIRE(mesh->triangle_count > 0);
    for (size_t i = 0; i < mesh->triangle_count; i++)
        for (size_t corner = 0; corner < 3; corner++)
            REQUIRE(mesh->triangles[i].corners[corner] < mesh->vertex_count);
    for (size_t i = 0; i < mesh->vertex_count; i++)
        REQUIRE(isfinite(vec3_length(mesh->vertices[i])));
    REQUIRE(isfinite(surroundings_of(mesh, (vec3){0}).layers));

    const head_frame frame = {.axes = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, .mm_per_unit = 1};
    solid body;
    skin surface;
    REQUIRE(solid_build(&body, mesh, &frame, solid_lattice((bounds){{-2, -2, -2}, {2, 2, 2}}, 1)));
    REQUIRE(solid_take_skin(&body, &body.pool, &surface));
    arena_free(&body.pool);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    arena pool = {0};
    diag log = {0};
    triangle_mesh mesh;
    bool is_read = mesh_file_read(&mesh, fuzz_file(data, size), &pool, &log);
    REQUIRE(is_read == (log.status == PINNA_OK));
    if (is_read)
        check_mesh(&mesh);
    arena_free(&pool);
    return 0;
}
