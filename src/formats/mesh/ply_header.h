/* A PLY file's header. It declares elements, such as vertices and faces, and the properties that
 * each item of an element has. The items then follow in that order. */
#ifndef PINNA_FORMATS_MESH_PLY_HEADER_H
#define PINNA_FORMATS_MESH_PLY_HEADER_H

#include "formats/mesh/reader.h"

enum { PLY_MOST_ELEMENTS = 32, PLY_MOST_PROPERTIES = 512 };

typedef enum ply_encoding {
    PLY_UNSTATED,
    PLY_TEXT,
    PLY_LITTLE_ENDIAN,
    PLY_BIG_ENDIAN
} ply_encoding;
typedef enum ply_number_kind { PLY_SIGNED, PLY_UNSIGNED, PLY_REAL } ply_number_kind;

typedef struct ply_type {
    ply_number_kind kind;
    size_t bytes;
} ply_type;

/* What a property is used for. The first three are the indices of their axes. */
typedef enum ply_role { PLY_X, PLY_Y, PLY_Z, PLY_CORNERS, PLY_UNUSED } ply_role;

typedef struct ply_property {
    ply_role role;
    ply_type type;
    bool is_list;
    ply_type length_type; /* of a list */
} ply_property;

typedef enum ply_element_kind { PLY_VERTICES, PLY_FACES, PLY_OTHERS } ply_element_kind;

typedef struct ply_element {
    ply_element_kind kind;
    size_t count;
    size_t first_property;
    size_t property_count;
} ply_element;

typedef struct ply_header {
    ply_encoding encoding;
    size_t vertex_count;
    size_t element_count;
    size_t property_count;
    ply_element elements[PLY_MOST_ELEMENTS];
    ply_property properties[PLY_MOST_PROPERTIES];
} ply_header;

/* Leaves the reader at the first item. */
bool ply_header_read(ply_header *header, mesh_reader *reader);

#endif
