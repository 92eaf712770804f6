/* What the three formats share: a file taken as lines or as bytes, and the mesh that grows from it.
 * A scan can fill gigabytes, so the file is never held whole. */
#ifndef PINNA_FORMATS_MESH_READER_H
#define PINNA_FORMATS_MESH_READER_H

#include "base/unicode.h"
#include "formats/file/input_file.h"
#include "formats/mesh/mesh.h"

typedef struct mesh_reader {
    input_file *file;
    triangle_mesh *mesh;
    arena *pool; /* the mesh's */
    diag *log;

    bool is_text; /* then it is decoded to UTF-8, and a lone CR ends a line too */
    unicode_decoder decoder;
    uint8_t *undecoded;
    int64_t file_offset; /* of the first byte that has not reached the buffer */

    char *buffer;
    size_t first; /* the bytes from here to `end` have not been taken yet */
    size_t end;

    size_t line_number; /* of the last line taken; 0 once bytes are taken */
} mesh_reader;

/* The caller has filled in the first five members. The buffers go into `scratch`. */
bool mesh_reader_begin(mesh_reader *self, arena *scratch);

/* The next line, which lasts until the next call. NULL at the end, and on a failure. */
char *mesh_reader_line(mesh_reader *self);

/* The next few bytes, likewise. NULL if the file ends before them, and on a failure. */
const uint8_t *mesh_reader_bytes(mesh_reader *self, size_t count);

/* Cuts the first word off `*rest` in place. NULL if there is none. */
char *mesh_next_word(char **rest);

/* Fails, and names the line or the byte that was reached. */
void mesh_reader_fail(mesh_reader *self, const char *format, ...) PRINTF_LIKE(2);
#define FAIL_MESH(self, ...) (mesh_reader_fail((self), __VA_ARGS__), false)

/* A decimal comma is taken too. It fails for any other word, and for NULL. */
bool mesh_reader_number(mesh_reader *self, char *word, double *value);

bool mesh_reader_add_vertex(mesh_reader *self, const double coordinates[3]);

/* The same from the next three words. */
bool mesh_reader_add_written_vertex(mesh_reader *self, char **rest);

/* A polygon, corner by corner. A zeroed one is ready. */
typedef struct mesh_polygon {
    size_t corner_count;
    uint32_t first;
    uint32_t last;
} mesh_polygon;

/* From the third corner on, each adds a triangle. */
bool mesh_reader_add_corner(mesh_reader *self, mesh_polygon *polygon, uint32_t vertex);

#endif
