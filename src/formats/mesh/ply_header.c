#include "formats/mesh/ply_header.h"

#include "base/numeric.h"

static const struct {
    const char *name;
    const char *sized_name;
    ply_type type;
} TYPES[] = {
    {"char", "int8", {PLY_SIGNED, 1}},   {"uchar", "uint8", {PLY_UNSIGNED, 1}},
    {"short", "int16", {PLY_SIGNED, 2}}, {"ushort", "uint16", {PLY_UNSIGNED, 2}},
    {"int", "int32", {PLY_SIGNED, 4}},   {"uint", "uint32", {PLY_UNSIGNED, 4}},
    {"long", "int64", {PLY_SIGNED, 8}},  {"ulong", "uint64", {PLY_UNSIGNED, 8}},
    {"float", "float32", {PLY_REAL, 4}}, {"double", "float64", {PLY_REAL, 8}},
};

static const char *const AXIS_NAMES[] = {[PLY_X] = "x", [PLY_Y] = "y", [PLY_Z] = "z"};

/* "" if there is none. */
static const char *next_word(char **rest) {
    const char *word = mesh_next_word(rest);
    return word ? word : "";
}

static bool read_format(ply_header *header, mesh_reader *reader, char *rest) {
    const char *name = next_word(&rest);
    if (reader->is_text && text_same(name, "ascii"))
        header->encoding = PLY_TEXT;
    else if (!reader->is_text && text_same(name, "binary_little_endian"))
        header->encoding = PLY_LITTLE_ENDIAN;
    else if (!reader->is_text && text_same(name, "binary_big_endian"))
        header->encoding = PLY_BIG_ENDIAN;
    else
        return FAIL_MESH(reader, "the format \"%.40s\" is not one of PLY 1.0", name);
    return true;
}

static bool read_element(ply_header *header, mesh_reader *reader, char *rest) {
    if (header->element_count == PLY_MOST_ELEMENTS)
        return FAIL_MESH(reader, "it has more than the limit of %d elements", PLY_MOST_ELEMENTS);

    const char *name = next_word(&rest);
    double count = 0;
    if (!mesh_reader_number(reader, mesh_next_word(&rest), &count))
        return false;
    if (count < 0 || count != floor(count))
        return FAIL_MESH(reader, "%g is not a count", count);
    if (count > MESH_MOST_VERTICES)
        return FAIL_MESH(reader, "its %.12g of \"%.40s\" are more than the limit of %d", count,
                         name, MESH_MOST_VERTICES);
    if (text_same(name, "tristrips") && count > 0)
        return FAIL_MESH(reader, "it has strips of triangles; save it with plain faces");

    ply_element element = {
        .kind = PLY_OTHERS, .count = (size_t)count, .first_property = header->property_count};
    if (text_same(name, "face"))
        element.kind = PLY_FACES;
    if (text_same(name, "vertex")) {
        element.kind = PLY_VERTICES;
        header->vertex_count += element.count;
    }

    header->elements[header->element_count] = element;
    header->element_count++;
    return true;
}

static bool find_type(mesh_reader *reader, const char *name, ply_type *type) {
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        if (text_same(name, TYPES[i].name) || text_same(name, TYPES[i].sized_name)) {
            *type = TYPES[i].type;
            return true;
        }
    }
    return FAIL_MESH(reader, "\"%.40s\" is not a type of PLY", name);
}

static ply_role role_of(ply_element_kind kind, bool is_list, const char *name) {
    if (kind == PLY_VERTICES && !is_list)
        for (ply_role role = PLY_X; role <= PLY_Z; role++)
            if (text_same(name, AXIS_NAMES[role]))
                return role;

    bool names_corners = text_same(name, "vertex_indices") || text_same(name, "vertex_index");
    return kind == PLY_FACES && is_list && names_corners ? PLY_CORNERS : PLY_UNUSED;
}

static bool read_property(ply_header *header, mesh_reader *reader, char *rest) {
    if (header->element_count == 0)
        return FAIL_MESH(reader, "a property comes before any element");
    if (header->property_count == PLY_MOST_PROPERTIES)
        return FAIL_MESH(reader, "it has more than the limit of %d properties",
                         PLY_MOST_PROPERTIES);

    const char *type_name = next_word(&rest);
    ply_property property = {.is_list = text_same(type_name, "list")};
    if (property.is_list) {
        if (!find_type(reader, next_word(&rest), &property.length_type))
            return false;
        type_name = next_word(&rest);
    }
    if (!find_type(reader, type_name, &property.type))
        return false;

    ply_element *element = &header->elements[header->element_count - 1];
    property.role = role_of(element->kind, property.is_list, next_word(&rest));
    header->properties[header->property_count] = property;
    header->property_count++;
    element->property_count++;
    return true;
}

static bool has_role(const ply_header *header, const ply_element *element, ply_role role) {
    for (size_t i = 0; i < element->property_count; i++)
        if (header->properties[element->first_property + i].role == role)
            return true;
    return false;
}

static bool check_header(const ply_header *header, mesh_reader *reader) {
    if (header->encoding == PLY_UNSTATED)
        return FAIL_MESH(reader, "its header has no \"format\"");

    for (size_t i = 0; i < header->element_count; i++) {
        const ply_element *element = &header->elements[i];
        if (element->count == 0)
            continue;

        if (element->kind == PLY_FACES && !has_role(header, element, PLY_CORNERS))
            return FAIL_MESH(reader, "its faces have no list \"vertex_indices\"");
        for (ply_role role = PLY_X; role <= PLY_Z; role++)
            if (element->kind == PLY_VERTICES && !has_role(header, element, role))
                return FAIL_MESH(reader, "its vertices have no property \"%s\"", AXIS_NAMES[role]);
    }
    return true;
}

bool ply_header_read(ply_header *header, mesh_reader *reader) {
    *header = (ply_header){0};
    for (char *rest = mesh_reader_line(reader); rest; rest = mesh_reader_line(reader)) {
        const char *keyword = next_word(&rest);
        if (text_same(keyword, "end_header"))
            return check_header(header, reader);

        /* Any other line is a comment, with or without that word. */
        bool is_good = true;
        if (text_same(keyword, "format"))
            is_good = read_format(header, reader, rest);
        else if (text_same(keyword, "element"))
            is_good = read_element(header, reader, rest);
        else if (text_same(keyword, "property"))
            is_good = read_property(header, reader, rest);
        if (!is_good)
            return false;
    }
    return FAIL_INPUT(reader->log, "it is cut short: its header has no \"end_header\"");
}
