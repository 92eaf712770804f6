#include "formats/file/sniff.h"

#include <string.h>

#include "base/numeric.h"
#include "formats/file/bytes.h"

enum { SNIFFED_BYTES = 16, RIFF_FORM_TYPE_AT = 8, NEWEST_NETCDF_VERSION = 5 };

static const char HDF5_SIGNATURE[] = "\x89HDF";

/* SOFA is netCDF-4, which is HDF5. The classic forms of netCDF start with "CDF" and a version. */
static bool is_netcdf(const uint8_t *head) {
    if (bytes_start_with(head, HDF5_SIGNATURE))
        return true;

    uint8_t version = head[strlen("CDF")];
    return bytes_start_with(head, "CDF") && version >= 1 && version <= NEWEST_NETCDF_VERSION;
}

static bool is_wave(const uint8_t *head) {
    bool is_riff = bytes_start_with(head, "RIFF") || bytes_start_with(head, "RF64") ||
                   bytes_start_with(head, "BW64");
    return is_riff && bytes_start_with(head + RIFF_FORM_TYPE_AT, "WAVE");
}

file_kind sniff_kind(input_file *file) {
    uint8_t head[SNIFFED_BYTES] = {0};
    input_file_read(file, 0, head, sizeof head);

    if (is_netcdf(head))
        return FILE_SOFA;
    if (is_wave(head))
        return FILE_WAVE;
    return FILE_OTHER;
}

static bool has_any_ending(const char *path, const char *const *endings, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (text_ends_with(path, endings[i]))
            return true;
    return false;
}

bool sniff_refuse_known(input_file *file, diag *log) {
    uint8_t head[SNIFFED_BYTES] = {0};
    input_file_read(file, 0, head, sizeof head);

    if (bytes_start_with(head, "<?xml"))
        return FAIL_INPUT(log, "it is XML with no audio; give the WAV file that holds both");
    if (bytes_start_with(head, "#EXTM3U") || bytes_start_with(head, "ffconcat"))
        return FAIL_INPUT(log, "it is a playlist, and Pinna follows none; name the files in it");
    if (bytes_start_with(head, HDF5_SIGNATURE))
        return FAIL_INPUT(log, "it is a SOFA (HDF5) file, not audio; give it to {hrtf}");
    return true;
}

static bool names_regular_file(const char *path) {
    if (strcmp(path, "-") == 0)
        return false;

    file_status status;
    return file_status_of_path(path, &status) == 0 && status.type == FILE_TYPE_REGULAR;
}

/* Only a regular file is looked at, since a pipe's first bytes can be read just once. */
static bool is_of_kind(const char *path, file_kind kind, const char *ending) {
    if (!names_regular_file(path))
        return false;

    arena pool = {0};
    diag quiet = {0};
    input_file file;
    bool has_signature = false;
    if (input_file_open(&file, &pool, path, &quiet))
        has_signature = sniff_kind(&file) == kind;
    input_file_close(&file);
    arena_free(&pool);

    return has_signature || text_ends_with(path, ending);
}

bool sniff_is_sofa(const char *path) {
    return is_of_kind(path, FILE_SOFA, ".sofa");
}

bool sniff_is_audio(const char *path) {
    static const char *const endings[] = {".flac", ".aif",  ".aiff", ".caf",
                                          ".ogg",  ".opus", ".w64"};
    return has_any_ending(path, endings, COUNT_OF(endings)) || is_of_kind(path, FILE_WAVE, ".wav");
}
