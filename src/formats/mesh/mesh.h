/* A surface of triangles, as a scanner or a modelling program saved it. Nothing is assumed of it:
 * it may be open, in pieces, doubled, or wound either way. */
#ifndef PINNA_FORMATS_MESH_MESH_H
#define PINNA_FORMATS_MESH_MESH_H

#include <stdint.h>

#include "base/arena.h"
#include "base/diag.h"
#include "base/geometry.h"

/* docs/scans.md lists these for users. STL has three vertices for each triangle. */
enum {
    MESH_MOST_TRIANGLES = 30000000,
    MESH_MOST_VERTICES = 3 * MESH_MOST_TRIANGLES,
    MESH_LONGEST_LINE_BYTES = 1 << 20
};
#define MESH_LARGEST_COORDINATE 1e9

typedef struct mesh_triangle {
    uint32_t corners[3]; /* indices of vertices */
} mesh_triangle;

typedef struct triangle_mesh {
    size_t vertex_count;
    size_t triangle_count;
    vec3 *vertices; /* in the file's own units and axes */
    mesh_triangle *triangles;
} triangle_mesh;

/* Reads PLY, STL or OBJ, which it knows by their content. Polygons become fans of triangles, and
 * colours, normals and textures are passed over. A mesh that is read has at least one triangle. */
bool mesh_file_read(triangle_mesh *mesh, const char *path, arena *pool, diag *log);

#endif
