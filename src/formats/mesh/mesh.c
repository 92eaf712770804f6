/* Tells the formats apart. Names are no guide, and nor is the word "solid" alone: many programs
 * start a binary STL with it too. */
#include "formats/mesh/mesh.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/file/bytes.h"
#include "formats/mesh/formats.h"

enum { HEAD_BYTES = 4096 };

typedef struct file_head {
    uint8_t bytes[HEAD_BYTES];
    size_t count;
    char decoded[UNICODE_GROWTH * HEAD_BYTES + 1];
    const char *first_word; /* in `decoded` */
} file_head;

typedef struct mesh_format {
    bool (*read)(mesh_reader *reader);
    bool is_text;
} mesh_format;

/* What scanning programs also save. */
static const struct {
    const char *signature;
    const char *name;
} OTHER_FORMATS[] = {
    {"glTF", "glTF"},          {"PK\x03\x04", "an archive (ZIP, USDZ or 3MF)"},
    {"Kaydara FBX", "FBX"},    {"PXR-USDC", "USD"},
    {"#usda", "USD"},          {"BLENDER", "a Blender file"},
    {"LASF", "a point cloud"}, {"ASTM-E57", "a point cloud"},
    {"\x1F\x8B", "gzipped"},   {"\x89HDF", "a SOFA file"},
};

static bool read_head(input_file *file, file_head *head, diag *log) {
    head->count = (size_t)MIN(file->size, HEAD_BYTES);
    if (!input_file_read_all(file, 0, head->bytes, head->count, log))
        return false;

    unicode_decoder decoder = {0};
    size_t used = 0;
    unicode_decode(&decoder, head->bytes, head->count, true, head->decoded, &used);
    head->first_word = head->decoded + strspn(head->decoded, " \t\r\n");
    return true;
}

static bool starts_with_word(const file_head *head, const char *word) {
    char start[sizeof "solid"];
    text_format(start, sizeof start, "%.*s", (int)strlen(word), head->first_word);
    return text_same(start, word);
}

/* Binary numbers soon hold a control character that no text has. */
static bool is_text(const file_head *head) {
    for (const char *at = head->decoded; *at; at++)
        if ((unsigned char)*at < '\t')
            return false;
    return true;
}

static bool has_size_of_binary_stl(const input_file *file, const file_head *head) {
    uint64_t triangles = bytes_little(head->bytes + STL_TITLE_BYTES, 4);
    return (uint64_t)file->size == STL_HEADER_BYTES + triangles * STL_RECORD_BYTES;
}

static bool choose_format(const input_file *file, const file_head *head, mesh_format *format,
                          diag *log) {
    *format = (mesh_format){.read = mesh_read_binary_stl};
    if (has_size_of_binary_stl(file, head))
        return true;

    if (starts_with_word(head, "ply")) {
        bool is_binary = text_contains(head->decoded, "_endian 1");
        *format = (mesh_format){.read = mesh_read_ply, .is_text = !is_binary};
        return true;
    }

    for (size_t i = 0; i < COUNT_OF(OTHER_FORMATS); i++)
        if (bytes_start_with(head->bytes, OTHER_FORMATS[i].signature))
            return FAIL_INPUT(log, "it is %s; the scan must be a mesh in PLY, STL or OBJ",
                              OTHER_FORMATS[i].name);

    bool is_solid = starts_with_word(head, "solid");

    if (is_solid && is_text(head) && text_contains(head->decoded, "facet")) {
        *format = (mesh_format){.read = mesh_read_text_stl, .is_text = true};
        return true;
    }
    /* The last byte of the count is far below any letter. */
    bool has_count = head->count >= STL_HEADER_BYTES && head->bytes[STL_HEADER_BYTES - 1] < '\t';
    if (is_solid || (has_count && text_ends_with(file->path, ".stl")))
        return true;

    if (!is_text(head))
        return FAIL_INPUT(log, "it is not a mesh in PLY, STL or OBJ");
    *format = (mesh_format){.read = mesh_read_obj, .is_text = true};
    return true;
}

static bool check_content(const triangle_mesh *mesh, diag *log) {
    if (mesh->vertex_count == 0)
        return FAIL_INPUT(log, "it has no vertices, so it is not a mesh in PLY, STL or OBJ");
    if (mesh->triangle_count == 0)
        return FAIL_INPUT(log,
                          "it is a point cloud: it has %zu points and no faces; export the scan as "
                          "a mesh, or reconstruct its surface",
                          mesh->vertex_count);
    return true;
}

static bool read_opened(mesh_reader *reader, arena *scratch) {
    diag *log = reader->log;
    if (!input_file_make_seekable(reader->file, log))
        return false;

    file_head *head = ARENA_NEW(scratch, file_head, 1);
    if (!head)
        return FAIL_MEMORY(log);
    mesh_format format;
    if (!read_head(reader->file, head, log) || !choose_format(reader->file, head, &format, log))
        return false;

    reader->is_text = format.is_text;
    if (!mesh_reader_begin(reader, scratch) || !format.read(reader))
        return false;

    /* To a reader, a line that failed looks like the end of the file. */
    if (log->status != PINNA_OK)
        return false;
    return check_content(reader->mesh, log);
}

bool mesh_file_read(triangle_mesh *mesh, const char *path, arena *pool, diag *log) {
    *mesh = (triangle_mesh){0};
    log->file = path;

    arena scratch = {0};
    input_file file;
    mesh_reader reader = {.file = &file, .mesh = mesh, .pool = pool, .log = log};
    bool is_read = input_file_open(&file, &scratch, path, log) && read_opened(&reader, &scratch);
    input_file_close(&file);
    arena_free(&scratch);
    return is_read;
}
