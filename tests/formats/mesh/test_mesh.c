/* One pyramid, in each form that programs save it in, and then with each fault. */
#include "formats/mesh/mesh.h"
#include "support/files.h"

static const vec3 CORNERS[] = {{0, 0, 0}, {2, 0, 0}, {2, 3, 0}, {0, 3, 0}, {1, 1.5F, -4}};

/* Its base is a quad, which gives the first two. */
static const uint32_t TRIANGLES[][3] = {{0, 1, 2}, {0, 2, 3}, {0, 1, 4},
                                        {1, 2, 4}, {2, 3, 4}, {3, 0, 4}};

#define OBJ_VERTICES "v 0 0 0\nv 2 0 0\nv 2 3 0\nv 0 3 0\nv 1 1.5 -4\n"
#define OBJ_SIDES "f 1 2 5\nf 2 3 5\nf 3 4 5\nf 4 1 5\n"
#define OBJ_PYRAMID OBJ_VERTICES "f 1 2 3 4\n" OBJ_SIDES

#define PLY_XYZ "property float x\nproperty float y\nproperty float z\n"
#define PLY_FACES "element face 5\nproperty list uchar int vertex_indices\nend_header\n"
#define PLY_START "ply\nformat ascii 1.0\nelement vertex 5\n" PLY_XYZ
#define PLY_VERTICES "0 0 0\n2 0 0\n2 3 0\n0 3 0\n1 1.5 -4\n"
#define PLY_SIDES "3 0 1 4\n3 1 2 4\n3 2 3 4\n3 3 0 4\n"
#define PLY_PYRAMID PLY_START PLY_FACES PLY_VERTICES "4 0 1 2 3\n" PLY_SIDES

static void assert_pyramid(const char *name, blob content) {
    pinna_error error = {""};
    triangle_mesh mesh;
    if (!mesh_file_read(&mesh, save(name, content), &test_pool, &(diag){.error = &error}))
        fail_msg("%s", error.message);

    assert_int_equal(mesh.triangle_count, COUNT_OF(TRIANGLES));
    for (size_t i = 0; i < COUNT_OF(TRIANGLES); i++)
        for (size_t corner = 0; corner < 3; corner++)
            assert_memory_equal(&mesh.vertices[mesh.triangles[i].corners[corner]],
                                &CORNERS[TRIANGLES[i][corner]], sizeof(vec3));
}

static const char *refusal_of(const char *name, blob content) {
    static pinna_error error;
    triangle_mesh mesh;
    diag log = {.error = &error};
    assert_false(mesh_file_read(&mesh, save(name, content), &test_pool, &log));
    assert_int_equal(log.status, PINNA_ERROR_INPUT);
    assert_mentions(error.message, name);
    return error.message;
}

static blob with_line_ends(const char *lines, const char *end) {
    text out = {0};
    for (const char *at = lines; *at; at++)
        text_add(&out, "%s", *at == '\n' ? end : (char[]){*at, '\0'});
    blob whole = blob_text(arena_copy_text(&test_pool, out.data));
    text_free(&out);
    return whole;
}

static blob as_utf16(const char *ascii) {
    blob out = little(0xFEFF, 2);
    for (const char *at = ascii; *at; at++)
        out = JOIN(out, little((uint64_t)*at, 2));
    return out;
}

static uint64_t float_bits(float value) {
    uint32_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static uint64_t double_bits(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static const char *text_stl(void) {
    const char *out = "solid a vertex of mine\n";
    for (size_t i = 0; i < COUNT_OF(TRIANGLES); i++) {
        out = formatted("%s facet normal nan nan nan\n  outer loop\n", out);
        for (size_t corner = 0; corner < 3; corner++) {
            vec3 at = CORNERS[TRIANGLES[i][corner]];
            out = formatted("%s   vertex %e %e %e\n", out, at.x, at.y, at.z);
        }
        out = formatted("%s  endloop\n endfacet\n", out);
    }
    return formatted("%sendsolid\n", out);
}

static blob binary_stl(const char *title, size_t stated) {
    blob out = JOIN(blob_text(formatted("%-80s", title)), little(stated, 4));
    for (size_t i = 0; i < COUNT_OF(TRIANGLES); i++) {
        out = JOIN(out, little(0, 8), little(0, 4));
        for (size_t corner = 0; corner < 3; corner++) {
            vec3 at = CORNERS[TRIANGLES[i][corner]];
            out = JOIN(out, little(float_bits(at.x), 4), little(float_bits(at.y), 4),
                       little(float_bits(at.z), 4));
        }
        out = JOIN(out, little(0x7C1F, 2));
    }
    return out;
}

/* Each coordinate has a type of its own. Its first byte of data is a line feed. */
static blob binary_ply(const char *order, blob (*number)(uint64_t, size_t), const char *line_end) {
    blob out = with_line_ends(
        formatted("ply\nformat binary_%s_endian 1.0\nelement vertex 5\nproperty uchar red\n"
                  "property float32 x\nproperty double y\nproperty short z\nelement face 5\n"
                  "property list uint8 uint vertex_index\nproperty list ushort float texcoord\n"
                  "end_header\n",
                  order),
        line_end);
    for (const vec3 *at = CORNERS; at < CORNERS + COUNT_OF(CORNERS); at++)
        out = JOIN(out, number('\n', 1), number(float_bits(at->x), 4),
                   number(double_bits(at->y), 8), number((uint64_t)(int64_t)at->z, 2));

    out = JOIN(out, number(4, 1), number(0, 4), number(1, 4), number(2, 4), number(3, 4),
               number(0, 2));
    for (size_t i = 2; i < COUNT_OF(TRIANGLES); i++)
        out = JOIN(out, number(3, 1), number(TRIANGLES[i][0], 4), number(TRIANGLES[i][1], 4),
                   number(TRIANGLES[i][2], 4), number(1, 2), number(float_bits(NAN), 4));
    return out;
}

TEST(text_is_read_in_any_encoding_and_under_any_name) {
    const char *const forms[] = {OBJ_PYRAMID, PLY_PYRAMID, text_stl()};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        assert_pyramid("scan", blob_text(forms[i]));
        assert_pyramid("scan.stl", blob_text(forms[i]));
        assert_pyramid("scan", blob_of(forms[i], strlen(forms[i]) - 1));
        assert_pyramid("scan", with_line_ends(forms[i], "\r\n"));
        assert_pyramid("scan", with_line_ends(forms[i], "\r"));
        assert_pyramid("scan", with_line_ends(forms[i], " \t\n\n"));
        assert_pyramid("scan", JOIN(blob_text("\xEF\xBB\xBF"), blob_text(forms[i])));
        assert_pyramid("scan", as_utf16(forms[i]));
    }
}

TEST(obj_has_many_spellings) {
    assert_pyramid("a.obj",
                   blob_text("# Kopf \xE4\nmtllib missing.mtl\no head\n"
                             "v 0 0 0 0.5 0.5 0.5\nv 2.0 0 0\nv +2 3e0 0 # here\nv 0 3 0 1\n"
                             "vt 0 1\nvn 0 0 1\ns off\nf -4/1/1 -3//1 \\\n -2/1 -1\n"
                             "l 1 2\n" OBJ_SIDES "v 1 1,5 -4\n"));
}

TEST(ply_passes_over_what_it_does_not_need) {
    assert_pyramid("a.ply", blob_text("ply\nformat ascii 1.0\ncomment end_header\nobj_info x\n"
                                      "element face 5\nproperty uchar flags\n"
                                      "property list uchar int vertex_indices\n"
                                      "element edge 1\nproperty int a\nelement vertex 5\n"
                                      "property float nx\nproperty float z\nproperty float y\n"
                                      "property float x\nend_header\n"
                                      "0 4 0 1 2 3\n0 3 0 1 4\n0 3 1 2 4\n0 3 2 3 4\n0 3 3 0 4\n7\n"
                                      "nan 0 0 0\n-nan 0 0 2\n1 0 3 2\n1 0 3 0\n1 -4 1.5 1\n"));
}

TEST(binary_forms_are_read) {
    assert_pyramid("a.ply", binary_ply("little", little, "\n"));
    assert_pyramid("a.ply", binary_ply("big", big, "\r\n"));
    assert_pyramid("scan", binary_stl("solid, with a facet", COUNT_OF(TRIANGLES)));
    assert_pyramid("a.stl", binary_stl("", 0));
    assert_pyramid("a.stl", JOIN(binary_stl("", COUNT_OF(TRIANGLES)), blob_text("\r\n")));
}

/* The padding puts each byte of the content in turn at the end of the first read. */
TEST(lines_are_whole_across_reads) {
    enum { READ_BYTES = 1 << 16 };
    char *padding = arena_alloc(&test_pool, READ_BYTES, 1);
    memset(padding, '#', READ_BYTES);
    for (size_t shift = 1; shift < 40; shift++) {
        blob start = blob_of(padding, READ_BYTES - shift);
        assert_pyramid("a.obj", JOIN(start, with_line_ends("\n" OBJ_PYRAMID, "\r\n")));
        assert_mentions(
            refusal_of("a.obj", JOIN(start, with_line_ends("\n" OBJ_VERTICES "v x\n", "\r\n"))),
            "line 7:");
    }
}

TEST(faults_are_named_with_their_place) {
    static const char *const cases[][2] = {
        {OBJ_VERTICES, "point cloud: it has 5 points"},
        {PLY_START "end_header\n" PLY_VERTICES, "point cloud"},
        {"time,yaw\n0,0\n", "not a mesh"},
        {"glTF\x02", "it is glTF"},
        {"v 0 0 0\nv 1 nan 0\n", "line 2: \"nan\" is not a number"},
        {"v 0 0\n", "line 1: a number is missing"},
        {"v 0 0 1e30\n", "coordinate 1e+30"},
        {OBJ_VERTICES "f 1 2 6\n", "line 6: a face names vertex 6"},
        {OBJ_VERTICES "f 0 1 2\n", "vertex 0"},
        {OBJ_VERTICES "f -6 1 2\n", "vertex -6"},
        {OBJ_VERTICES "f 1 2\n", "fewer than three"},
        {PLY_START, "no \"end_header\""},
        {PLY_START PLY_FACES "0 0 0\n", "cut short after 1 of its 5 vertices"},
        {PLY_START PLY_FACES PLY_VERTICES "3 0 1 5\n", "line 15: a face names vertex 5"},
        {PLY_START PLY_FACES PLY_VERTICES "-3 0 1 2\n", "not the length of a list"},
        {PLY_START "property quad w\n", "line 7: \"quad\" is not a type"},
        {"ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nend_header\n",
         "property \"y\""},
        {"ply\nformat ascii 1.0\nelement vertex 4000000000\n", "more than the limit"},
        {"solid\nfacet\nvertex 0 0 0\nendloop\n", "line 4: a facet has fewer than three"},
        {"solid\nfacet\nvertex 0 0 0\n", "\"endsolid\" is missing"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_mentions(refusal_of("bad", blob_text(cases[i][0])), cases[i][1]);

    assert_mentions(refusal_of("a.stl", binary_stl("solid", 4000000000)), "room for 6");
    blob whole = binary_ply("little", little, "\n");
    assert_mentions(refusal_of("a.ply", blob_of(whole.data, whole.size - 1)), "4 of its 5 faces");

    char *line = arena_alloc(&test_pool, 2 * MESH_LONGEST_LINE_BYTES, 1);
    memset(line, 'v', 2 * MESH_LONGEST_LINE_BYTES);
    blob endless = JOIN(blob_text(OBJ_PYRAMID), blob_of(line, 2 * MESH_LONGEST_LINE_BYTES));
    assert_mentions(refusal_of("a.obj", endless), "line 11: it is longer than the limit");
}

RUN_TESTS(CASE(text_is_read_in_any_encoding_and_under_any_name), CASE(obj_has_many_spellings),
          CASE(ply_passes_over_what_it_does_not_need), CASE(binary_forms_are_read),
          CASE(lines_are_whole_across_reads), CASE(faults_are_named_with_their_place))
