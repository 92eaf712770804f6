/* The items of a PLY file, as text or in binary of either byte order. As text, each has a line. */
#include <string.h>

#include "formats/file/bytes.h"
#include "formats/mesh/formats.h"
#include "formats/mesh/ply_header.h"

enum { LONGEST_LIST = 1 << 16 };

typedef struct ply_file {
    mesh_reader *reader;
    ply_header header;
    char *rest; /* of the item's line */

    /* For the message if the file ends early. */
    const ply_element *element;
    size_t item;
} ply_file;

static bool fail_cut_short(const ply_file *self) {
    static const char *const names[] = {
        [PLY_VERTICES] = "vertices", [PLY_FACES] = "faces", [PLY_OTHERS] = "other items"};
    return FAIL_INPUT(self->reader->log, "it is cut short after %zu of its %zu %s", self->item,
                      self->element->count, names[self->element->kind]);
}

static double value_of_bits(uint64_t bits, ply_type type) {
    if (type.kind == PLY_REAL && type.bytes == sizeof(float))
        return bytes_as_float(bits);
    if (type.kind == PLY_REAL) {
        double value = 0;
        memcpy(&value, &bits, sizeof value);
        return value;
    }

    double value = (double)bits;
    if (type.kind == PLY_UNSIGNED)
        return value;
    double range = ldexp(1, 8 * (int)type.bytes);
    return value >= range / 2 ? value - range : value;
}

static bool read_value(ply_file *self, ply_type type, double *value) {
    if (self->header.encoding == PLY_TEXT)
        return mesh_reader_number(self->reader, mesh_next_word(&self->rest), value);

    const uint8_t *bytes = mesh_reader_bytes(self->reader, type.bytes);
    if (!bytes)
        return fail_cut_short(self);
    bool is_big = self->header.encoding == PLY_BIG_ENDIAN;
    uint64_t bits = is_big ? bytes_big(bytes, type.bytes) : bytes_little(bytes, type.bytes);
    *value = value_of_bits(bits, type);
    return true;
}

/* It need not be a number: a normal that could not be worked out is often "nan". */
static bool skip_value(ply_file *self, ply_type type) {
    if (self->header.encoding != PLY_TEXT) {
        if (!mesh_reader_bytes(self->reader, type.bytes))
            return fail_cut_short(self);
        return true;
    }
    if (!mesh_next_word(&self->rest))
        return FAIL_MESH(self->reader, "it has fewer values than the header declares");
    return true;
}

static bool is_whole_below(double value, size_t limit) {
    return value >= 0 && value < (double)limit && value == floor(value);
}

static bool read_corner(ply_file *self, ply_type type, mesh_polygon *face) {
    double vertex = 0;
    if (!read_value(self, type, &vertex))
        return false;
    if (!is_whole_below(vertex, self->header.vertex_count))
        return FAIL_MESH(self->reader,
                         "a face names vertex %.10g, and there are %zu, counted from 0", vertex,
                         self->header.vertex_count);
    return mesh_reader_add_corner(self->reader, face, (uint32_t)vertex);
}

static bool read_list(ply_file *self, const ply_property *property) {
    double length = 0;
    if (!read_value(self, property->length_type, &length))
        return false;
    if (!is_whole_below(length, LONGEST_LIST))
        return FAIL_MESH(self->reader, "%.10g is not the length of a list", length);

    mesh_polygon face = {0};
    for (size_t i = 0; i < (size_t)length; i++) {
        bool is_read = property->role == PLY_CORNERS ? read_corner(self, property->type, &face)
                                                     : skip_value(self, property->type);
        if (!is_read)
            return false;
    }
    return true;
}

static bool read_property(ply_file *self, const ply_property *property, double coordinates[3]) {
    if (property->is_list)
        return read_list(self, property);
    if (property->role > PLY_Z)
        return skip_value(self, property->type);
    return read_value(self, property->type, &coordinates[property->role]);
}

static bool take_filled_line(ply_file *self) {
    do {
        self->rest = mesh_reader_line(self->reader);
        if (!self->rest)
            return fail_cut_short(self);
    } while (self->rest[strspn(self->rest, " \t")] == '\0');
    return true;
}

static bool read_item(ply_file *self) {
    if (self->header.encoding == PLY_TEXT && !take_filled_line(self))
        return false;

    const ply_property *properties = &self->header.properties[self->element->first_property];
    double coordinates[3] = {0};
    for (size_t i = 0; i < self->element->property_count; i++)
        if (!read_property(self, &properties[i], coordinates))
            return false;

    if (self->element->kind != PLY_VERTICES)
        return true;
    return mesh_reader_add_vertex(self->reader, coordinates);
}

bool mesh_read_ply(mesh_reader *reader) {
    ply_file self = {.reader = reader};
    if (!ply_header_read(&self.header, reader))
        return false;

    for (size_t i = 0; i < self.header.element_count; i++) {
        self.element = &self.header.elements[i];
        if (self.element->property_count == 0)
            continue;
        for (self.item = 0; self.item < self.element->count; self.item++)
            if (!read_item(&self))
                return false;
    }
    return true;
}
