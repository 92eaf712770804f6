/* The readers of each format. mesh.c chooses among them. */
#ifndef PINNA_FORMATS_MESH_FORMATS_H
#define PINNA_FORMATS_MESH_FORMATS_H

#include "formats/mesh/reader.h"

/* Binary STL has a title, a count of triangles, and a record for each. */
enum { STL_TITLE_BYTES = 80, STL_HEADER_BYTES = 84, STL_RECORD_BYTES = 50 };

bool mesh_read_ply(mesh_reader *reader);
bool mesh_read_binary_stl(mesh_reader *reader);
bool mesh_read_text_stl(mesh_reader *reader);
bool mesh_read_obj(mesh_reader *reader);

#endif
