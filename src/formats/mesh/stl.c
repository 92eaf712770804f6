/* STL lists each triangle with its own three vertices, as text or in binary. Its normals are not
 * used, and nor are the colours that some programs keep in a record's last two bytes. */
#include "formats/file/bytes.h"
#include "formats/mesh/formats.h"

enum { FLOAT_BYTES = 4, VECTOR_BYTES = 3 * FLOAT_BYTES };

static bool add_last_vertex(mesh_reader *reader, mesh_polygon *facet) {
    return mesh_reader_add_corner(reader, facet, (uint32_t)reader->mesh->vertex_count - 1);
}

static bool add_record(mesh_reader *reader, const uint8_t *record) {
    mesh_polygon facet = {0};
    for (size_t corner = 0; corner < 3; corner++) {
        /* The normal comes first. */
        const uint8_t *vertex = record + (1 + corner) * VECTOR_BYTES;
        double coordinates[3];
        for (size_t axis = 0; axis < 3; axis++)
            coordinates[axis] =
                bytes_as_float(bytes_little(vertex + axis * FLOAT_BYTES, FLOAT_BYTES));

        if (!mesh_reader_add_vertex(reader, coordinates) || !add_last_vertex(reader, &facet))
            return false;
    }
    return true;
}

bool mesh_read_binary_stl(mesh_reader *reader) {
    const uint8_t *header = mesh_reader_bytes(reader, STL_HEADER_BYTES);
    if (!header)
        return FAIL_INPUT(reader->log, "it is too short for an STL file with a triangle in it");

    uint64_t stated = bytes_little(header + STL_TITLE_BYTES, 4);
    uint64_t present = (uint64_t)(reader->file->size - STL_HEADER_BYTES) / STL_RECORD_BYTES;
    if (stated > present)
        return FAIL_INPUT(reader->log,
                          "it is cut short, or is no STL file: its header states %llu triangles, "
                          "and it has room for %llu",
                          (unsigned long long)stated, (unsigned long long)present);

    /* A program that writes to a pipe cannot go back to fill in the count. */
    uint64_t count = stated > 0 ? stated : present;
    for (uint64_t i = 0; i < count; i++) {
        const uint8_t *record = mesh_reader_bytes(reader, STL_RECORD_BYTES);
        if (!record || !add_record(reader, record))
            return false;
    }
    return true;
}

typedef struct text_stl {
    mesh_polygon facet;
    bool is_in_solid;
} text_stl;

static bool read_line(mesh_reader *reader, text_stl *state, char *rest) {
    for (char *word = mesh_next_word(&rest); word; word = mesh_next_word(&rest)) {
        /* The rest of such a line is a name, which may hold any word. */
        if (text_same(word, "solid") || text_same(word, "endsolid")) {
            state->is_in_solid = text_same(word, "solid");
            return true;
        }

        if (text_same(word, "vertex")) {
            if (!mesh_reader_add_written_vertex(reader, &rest))
                return false;
            if (!add_last_vertex(reader, &state->facet))
                return false;
        } else if (text_same(word, "endloop") || text_same(word, "facet")) {
            if (state->facet.corner_count == 1 || state->facet.corner_count == 2)
                return FAIL_MESH(reader, "a facet has fewer than three vertices");
            state->facet = (mesh_polygon){0};
        }
    }
    return true;
}

bool mesh_read_text_stl(mesh_reader *reader) {
    text_stl state = {0};
    for (char *line = mesh_reader_line(reader); line; line = mesh_reader_line(reader))
        if (!read_line(reader, &state, line))
            return false;

    if (state.is_in_solid)
        return FAIL_MESH(reader, "it is cut short: \"endsolid\" is missing");
    return true;
}
