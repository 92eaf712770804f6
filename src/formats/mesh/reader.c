#include "formats/mesh/reader.h"

#include <string.h>

#include "base/number.h"
#include "base/numeric.h"

enum {
    READ_BYTES = 1 << 16,
    BUFFER_BYTES = MESH_LONGEST_LINE_BYTES + UNICODE_GROWTH * READ_BYTES + 1,
    CAUSE_BYTES = 256
};

bool mesh_reader_begin(mesh_reader *self, arena *scratch) {
    self->buffer = arena_alloc(scratch, BUFFER_BYTES, 1);
    self->undecoded = arena_alloc(scratch, READ_BYTES, 1);
    if (scratch->failed)
        return FAIL_MEMORY(self->log);
    return true;
}

void mesh_reader_fail(mesh_reader *self, const char *format, ...) {
    char cause[CAUSE_BYTES];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(cause, sizeof cause, format, arguments);
    va_end(arguments);

    if (self->line_number > 0) {
        diag_fail(self->log, PINNA_ERROR_INPUT, "line %zu: %s", self->line_number, cause);
        return;
    }
    int64_t offset = self->file_offset - (int64_t)(self->end - self->first);
    diag_fail(self->log, PINNA_ERROR_INPUT, "byte %lld: %s", (long long)offset, cause);
}

/* Moves what is left to the buffer's start, and reads more after it. False at the file's end, and
 * on a failure. */
static bool refill(mesh_reader *self) {
    int64_t left_bytes = self->file->size - self->file_offset;
    if (left_bytes <= 0)
        return false;

    memmove(self->buffer, self->buffer + self->first, self->end - self->first);
    self->end -= self->first;
    self->first = 0;

    size_t count = (size_t)MIN(left_bytes, READ_BYTES);
    char *out = self->buffer + self->end;
    void *target = self->is_text ? (void *)self->undecoded : out;
    if (!input_file_read_all(self->file, self->file_offset, target, count, self->log))
        return false;

    size_t used = count;
    if (self->is_text) {
        bool is_last = left_bytes <= READ_BYTES;
        count = unicode_decode(&self->decoder, self->undecoded, count, is_last, out, &used);
    }
    self->end += count;
    self->file_offset += (int64_t)used;
    return true;
}

/* The length of the line at `first`, of which `length` bytes are known to hold no break. */
static size_t extend_line(const mesh_reader *self, size_t length) {
    const char *line = self->buffer + self->first;
    size_t available = self->end - self->first;
    char other_break = self->is_text ? '\r' : '\n';
    while (length < available && line[length] != '\n' && line[length] != other_break)
        length++;
    return length;
}

char *mesh_reader_line(mesh_reader *self) {
    /* Two bytes must follow the line, so that CR LF is seen whole. */
    size_t length = extend_line(self, 0);
    while (length < MESH_LONGEST_LINE_BYTES && self->first + length + 2 > self->end && refill(self))
        length = extend_line(self, length);
    if (self->log->status != PINNA_OK || self->first == self->end)
        return NULL;

    self->line_number++;
    if (length >= MESH_LONGEST_LINE_BYTES) {
        mesh_reader_fail(self, "it is longer than the limit of %d bytes", MESH_LONGEST_LINE_BYTES);
        return NULL;
    }

    char *line = self->buffer + self->first;
    size_t following = self->end - self->first - length;
    size_t break_bytes = MIN(following, 1);
    if (following >= 2 && line[length] == '\r' && line[length + 1] == '\n')
        break_bytes = 2;
    line[length] = '\0';
    self->first += length + break_bytes;
    return line;
}

const uint8_t *mesh_reader_bytes(mesh_reader *self, size_t count) {
    self->line_number = 0;
    while (self->end - self->first < count)
        if (!refill(self))
            return NULL;

    const char *bytes = self->buffer + self->first;
    self->first += count;
    return (const uint8_t *)bytes;
}

/* Control characters count as space, such as the mark with which DOS ends a file. */
static bool is_in_word(char letter) {
    return (unsigned char)letter > ' ';
}

char *mesh_next_word(char **rest) {
    char *word = *rest;
    while (*word != '\0' && !is_in_word(*word))
        word++;
    if (*word == '\0')
        return NULL;

    char *end = word;
    while (is_in_word(*end))
        end++;
    *rest = *end == '\0' ? end : end + 1;
    *end = '\0';
    return word;
}

bool mesh_reader_number(mesh_reader *self, char *word, double *value) {
    if (!word)
        return FAIL_MESH(self, "a number is missing");
    if (number_parse(word, value))
        return true;

    /* Some exporters follow the locale. Spaces part the numbers, so a comma has no other use. */
    char *comma = strchr(word, ',');
    if (comma) {
        *comma = '.';
        if (number_parse(word, value))
            return true;
        *comma = ',';
    }
    return FAIL_MESH(self, "\"%.40s\" is not a number", word);
}

bool mesh_reader_add_vertex(mesh_reader *self, const double coordinates[3]) {
    for (size_t axis = 0; axis < 3; axis++)
        if (!isfinite(coordinates[axis]) || fabs(coordinates[axis]) > MESH_LARGEST_COORDINATE)
            return FAIL_MESH(self, "a vertex has the coordinate %g, which no scan can have",
                             coordinates[axis]);

    triangle_mesh *mesh = self->mesh;
    if (mesh->vertex_count == MESH_MOST_VERTICES)
        return FAIL_MESH(self, "it has more than the limit of %d vertices", MESH_MOST_VERTICES);
    vec3 *vertices = arena_grow(self->pool, mesh->vertices, mesh->vertex_count, sizeof *vertices);
    if (!vertices)
        return FAIL_MEMORY(self->log);

    vertices[mesh->vertex_count] =
        (vec3){(float)coordinates[0], (float)coordinates[1], (float)coordinates[2]};
    mesh->vertices = vertices;
    mesh->vertex_count++;
    return true;
}

bool mesh_reader_add_written_vertex(mesh_reader *self, char **rest) {
    double coordinates[3];
    for (size_t axis = 0; axis < 3; axis++)
        if (!mesh_reader_number(self, mesh_next_word(rest), &coordinates[axis]))
            return false;
    return mesh_reader_add_vertex(self, coordinates);
}

static bool add_triangle(mesh_reader *self, mesh_triangle triangle) {
    triangle_mesh *mesh = self->mesh;
    if (mesh->triangle_count == MESH_MOST_TRIANGLES)
        return FAIL_MESH(self, "it has more than the limit of %d triangles", MESH_MOST_TRIANGLES);
    mesh_triangle *triangles =
        arena_grow(self->pool, mesh->triangles, mesh->triangle_count, sizeof *triangles);
    if (!triangles)
        return FAIL_MEMORY(self->log);

    triangles[mesh->triangle_count] = triangle;
    mesh->triangles = triangles;
    mesh->triangle_count++;
    return true;
}

bool mesh_reader_add_corner(mesh_reader *self, mesh_polygon *polygon, uint32_t vertex) {
    if (polygon->corner_count == 0)
        polygon->first = vertex;
    mesh_triangle triangle = {.corners = {polygon->first, polygon->last, vertex}};
    polygon->last = vertex;
    polygon->corner_count++;

    if (polygon->corner_count < 3)
        return true;
    return add_triangle(self, triangle);
}
