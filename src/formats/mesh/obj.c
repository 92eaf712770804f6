/* Wavefront OBJ. Only "v" and "f" matter here. A face's corner is "v", "v/vt", "v//vn" or
 * "v/vt/vn", where v counts from 1, or back from the last vertex if it is negative. No other file
 * is ever opened, so a material that is missing does no harm. */
#include <string.h>

#include "base/number.h"
#include "formats/mesh/formats.h"

typedef struct obj_file {
    mesh_reader *reader;
    mesh_polygon face;
    bool face_goes_on; /* its last line ended with a backslash */

    /* A face may come before its vertices, so the highest is checked at the end. */
    size_t highest_vertex;
    size_t line_of_highest;
} obj_file;

static bool add_corner(obj_file *self, const char *word) {
    mesh_reader *reader = self->reader;
    double number = 0;
    const char *rest = number_scan(word, &number);
    if (!rest || (*rest != '\0' && *rest != '/') || number != floor(number))
        return FAIL_MESH(reader, "\"%.40s\" is not the number of a vertex", word);

    double vertex = number < 0 ? (double)reader->mesh->vertex_count + 1 + number : number;
    if (vertex < 1 || vertex > MESH_MOST_VERTICES)
        return FAIL_MESH(reader, "a face names vertex %.10g, and there is none such", number);

    if ((size_t)vertex > self->highest_vertex) {
        self->highest_vertex = (size_t)vertex;
        self->line_of_highest = reader->line_number;
    }
    return mesh_reader_add_corner(reader, &self->face, (uint32_t)vertex - 1);
}

static bool read_corners(obj_file *self, char *rest) {
    char *backslash = strchr(rest, '\\');
    self->face_goes_on = backslash != NULL;
    if (backslash)
        *backslash = '\0';

    for (char *word = mesh_next_word(&rest); word; word = mesh_next_word(&rest))
        if (!add_corner(self, word))
            return false;

    if (!self->face_goes_on && self->face.corner_count < 3)
        return FAIL_MESH(self->reader, "a face has fewer than three corners");
    return true;
}

static bool read_line(obj_file *self, char *rest) {
    rest[strcspn(rest, "#")] = '\0';
    if (self->face_goes_on)
        return read_corners(self, rest);

    const char *keyword = mesh_next_word(&rest);
    if (!keyword)
        return true;
    if (text_same(keyword, "v"))
        return mesh_reader_add_written_vertex(self->reader, &rest);
    if (text_same(keyword, "f")) {
        self->face = (mesh_polygon){0};
        return read_corners(self, rest);
    }
    return true;
}

bool mesh_read_obj(mesh_reader *reader) {
    obj_file self = {.reader = reader};
    for (char *line = mesh_reader_line(reader); line; line = mesh_reader_line(reader))
        if (!read_line(&self, line))
            return false;

    if (self.highest_vertex > reader->mesh->vertex_count)
        return FAIL_INPUT(reader->log, "line %zu: a face names vertex %zu, and there are only %zu",
                          self.line_of_highest, self.highest_vertex, reader->mesh->vertex_count);
    return true;
}
