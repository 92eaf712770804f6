/* Files and drafts, which must act alike on every system. */
#include <dirent.h>
#include <errno.h>
#include <time.h>

#include "platform/draft.h"
#include "platform/files.h"
#include "support/check.h"

/* With the bytes that Windows would change or stop at, were a file open as text. */
static const char CONTENT[] = "one\ntwo\r\n\x1Athree";

static void start_draft(file_draft *draft, const char *path, const char *content) {
    assert_int_equal(draft_open(draft, path), 0);
    assert_int_equal(file_write(draft->fd, content, strlen(content)), 0);
}

static void finish_draft(file_draft *draft) {
    assert_int_equal(draft_save(draft), 0);
    assert_int_equal(draft_publish(draft), 0);
    draft_close(draft);
}

static void write_whole(const char *path, const char *content) {
    file_draft draft;
    start_draft(&draft, path, content);
    finish_draft(&draft);
}

static const char *read_whole(const char *path) {
    char content[64] = "";
    int fd = file_open_to_read(path);
    assert_true(fd >= 0);
    assert_true(file_read(fd, content, sizeof content - 1) >= 0);
    file_close(fd);
    return formatted("%s", content);
}

static size_t count_files(const char *path) {
    DIR *folder = opendir(path);
    assert_non_null(folder);
    size_t count = 0;
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            count++;
    closedir(folder);
    return count;
}

TEST(bytes_and_names_in_any_script_pass_unchanged) {
    assert_int_equal(folder_create("Mélange 音"), 0);
    assert_int_equal(folder_create("Mélange 音"), EEXIST);
    write_whole("Mélange 音/Ω.wav", CONTENT);

    char real_path[FILE_PATH_BYTES];
    assert_int_equal(file_real_path("./Mélange 音/../Mélange 音/Ω.wav", real_path), 0);
    assert_true(text_ends_with(real_path, "/Mélange 音/Ω.wav"));
    assert_null(strstr(real_path, ".."));
    assert_string_equal(read_whole(real_path), CONTENT);
}

TEST(a_status_tells_kind_size_and_identity) {
    write_whole("a", CONTENT);
    write_whole("b", CONTENT);
    file_status a;
    file_status again;
    file_status other;
    assert_int_equal(file_status_of_path("a", &a), 0);
    assert_int_equal(file_status_of_path("./a", &again), 0);
    assert_int_equal(file_status_of_path("b", &other), 0);

    assert_int_equal(a.type, FILE_TYPE_REGULAR);
    assert_int_equal(a.bytes, strlen(CONTENT));
    assert_near(a.modified_s, (double)time(NULL), 600);
    assert_true(file_is_same(&a, &again));
    assert_false(file_is_same(&a, &other));

    assert_int_equal(file_status_of_path(".", &other), 0);
    assert_int_equal(other.type, FILE_TYPE_FOLDER);
    assert_int_equal(file_status_of_path("missing", &other), ENOENT);
    assert_int_equal(file_open_to_read("missing"), -ENOENT);
    assert_false(file_exists("missing"));
}

TEST(reading_at_an_offset_leaves_the_position_alone) {
    write_whole("digits", "0123456789");
    int fd = file_open_to_read("digits");
    char got[8] = "";
    assert_int_equal(file_read(fd, got, 2), 2);
    assert_int_equal(file_read_at(fd, 8, got + 2, 5), 2);
    assert_int_equal(file_read(fd, got + 4, 2), 2);
    assert_string_equal(got, "018923");

    assert_int_equal(file_read_at(fd, -1, got, 1), -EINVAL);
    file_close(fd);
}

/* An offset that was cut to 32 bits would land on the digits. */
TEST(an_offset_has_64_bits) {
    write_whole("digits", "0123456789");
    int fd = file_open_to_read("digits");
    char got = 0;
    assert_int_equal(file_read_at(fd, ((int64_t)1 << 32) + 3, &got, 1), 0);
    assert_int_equal(file_read_at(fd, ((int64_t)1 << 31) + 3, &got, 1), 0);

    assert_int_equal(file_seek(fd, ((int64_t)1 << 32) + 3), 0);
    assert_int_equal(file_read(fd, &got, 1), 0);
    file_close(fd);
}

TEST(a_draft_replaces_its_target_whole_or_leaves_no_trace) {
    assert_int_equal(folder_create("out"), 0);
    write_whole("out/mix", "old");

    file_draft draft;
    start_draft(&draft, "out/mix", "dropped");
    draft_close(&draft);
    assert_string_equal(read_whole("out/mix"), "old");
    assert_int_equal(count_files("out"), 1);

    start_draft(&draft, "out/mix", "new");
    assert_string_equal(read_whole("out/mix"), "old");
    finish_draft(&draft);
    assert_string_equal(read_whole("out/mix"), "new");
    assert_int_equal(count_files("out"), 1);

    assert_int_equal(draft_open(&draft, "missing/mix"), ENOENT);
}

TEST(temporary_files_are_apart_and_outlive_their_names) {
    char paths[2][FILE_PATH_BYTES];
    int fds[2];
    for (size_t i = 0; i < 2; i++) {
        fds[i] = file_open_temporary(paths[i]);
        assert_true(fds[i] >= 0);
        assert_int_equal(remove(paths[i]), 0);
        assert_int_equal(file_write(fds[i], &"ab"[i], 1), 0);
    }

    for (size_t i = 0; i < 2; i++) {
        char got = 0;
        assert_int_equal(file_read_at(fds[i], 0, &got, 1), 1);
        assert_int_equal(got, "ab"[i]);
        file_close(fds[i]);
        assert_false(file_exists(paths[i]));
    }
}

TEST(a_duplicate_has_the_same_position_and_a_life_of_its_own) {
    write_whole("digits", "0123456789");
    int fd = file_open_to_read("digits");
    assert_int_equal(file_seek(fd, 4), 0);
    int copy = file_duplicate(fd);
    file_close(fd);

    char got = 0;
    assert_int_equal(file_read(copy, &got, 1), 1);
    assert_int_equal(got, '4');
    file_close(copy);
}

RUN_TESTS(CASE(bytes_and_names_in_any_script_pass_unchanged),
          CASE(a_status_tells_kind_size_and_identity),
          CASE(reading_at_an_offset_leaves_the_position_alone), CASE(an_offset_has_64_bits),
          CASE(a_draft_replaces_its_target_whole_or_leaves_no_trace),
          CASE(temporary_files_are_apart_and_outlive_their_names),
          CASE(a_duplicate_has_the_same_position_and_a_life_of_its_own))
