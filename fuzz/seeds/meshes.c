/* A triangle or two in each form of mesh. */
#include "seeds.h"

#define PLY_ELEMENTS                                                                               \
    "element vertex 3\nproperty short x\nproperty uchar y\nproperty float z\nelement face 1\n"     \
    "property list uchar int vertex_indices\nproperty list char double other\nend_header\n"

static blob binary_ply(const char *order, blob (*number)(uint64_t, size_t)) {
    blob out = blob_text(formatted("ply\nformat binary_%s_endian 1.0\n" PLY_ELEMENTS, order));
    for (uint64_t vertex = 0; vertex < 3; vertex++)
        out = JOIN(out, number(vertex, 2), number(vertex % 2, 1), number(0x3F800000, 4));
    return JOIN(out, number(3, 1), number(0, 4), number(1, 4), number(2, 4), number(1, 1),
                number(0, 8));
}

void seed_meshes(void) {
    seed("mesh", blob_text("# a\nv 0 0 2\nv 2 0 -1\nv -1 1,5 -1\nv -1 -2 -1 1\nvn 0 0 1\n"
                           "f 1 2 3\nf 1/1 3//1 -1\nf 1 4 \\\r\n2\nf 2 3 4 2\n"));
    seed("mesh", blob_text("ply\nformat ascii 1.0\ncomment a\n" PLY_ELEMENTS
                           "0 0 1\n2 0 1\n0 2 1.5\n3 0 1 2 1 nan\n"));
    seed("mesh", binary_ply("little", little));
    seed("mesh", binary_ply("big", big));
    seed("mesh", blob_text("solid a\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\n"
                           "vertex 0 1e0 0\nendloop\nendfacet\nendsolid a\n"));
    seed("mesh", JOIN(blob_text(formatted("%80s", "")), little(1, 4), blob_of(noise(13, 2), 50)));
}
