/* netCDF's classic format. All numbers are big-endian, and all else is padded to four bytes:
 *
 *     file       "CDF" 1, the count of records, dimensions, attributes, variables, their values
 *     a list     its tag, its count, its items
 *     dimension  name, size
 *     attribute  name, type, count, values
 *     variable   name, rank, dimension ids, attributes, type, size in bytes, offset of its values
 *
 * It reads only files that it or nccopy has written, so it trusts what they say. */
#include "ports/netcdf/classic.h"

#include <assert.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

enum { MAGIC = 0x43444601, TAG_DIMENSIONS = 10, TAG_VARIABLES = 11, TAG_ATTRIBUTES = 12 };

static size_t padding_after(size_t bytes) {
    return (4 - bytes % 4) % 4;
}

size_t classic_value_count(const classic_file *file, const classic_variable *variable) {
    size_t count = 1;
    for (size_t i = 0; i < variable->rank; i++)
        count *= file->dimension_sizes[variable->dimension_ids[i]];
    return count;
}

static uint32_t get_word(FILE *in) {
    uint32_t word = 0;
    return fread(&word, sizeof word, 1, in) == 1 ? __builtin_bswap32(word) : 0;
}

static const char *get_bytes(FILE *in, arena *pool, size_t count) {
    char *bytes = arena_alloc(pool, count + 4, 1);
    size_t got = fread(bytes, 1, count + padding_after(count), in);
    bytes[got < count ? got : count] = '\0';
    return bytes;
}

static const char *get_name(FILE *in, arena *pool) {
    return get_bytes(in, pool, get_word(in));
}

static size_t get_list_count(FILE *in) {
    get_word(in);
    size_t count = get_word(in);
    assert(count <= CLASSIC_MOST_ITEMS);
    return count;
}

static void get_attributes(FILE *in, arena *pool, classic_attributes *kept) {
    static const size_t TYPE_BYTES[] = {[NC_BYTE] = 1, [NC_CHAR] = 1,  [NC_SHORT] = 2,
                                        [NC_INT] = 4,  [NC_FLOAT] = 4, [NC_DOUBLE] = 8};

    for (size_t left = get_list_count(in); left > 0; left--) {
        const char *name = get_name(in, pool);
        uint32_t type = get_word(in);
        const char *bytes = get_bytes(in, pool, get_word(in) * TYPE_BYTES[type]);
        if (type == NC_CHAR) {
            kept->names[kept->count] = name;
            kept->texts[kept->count] = bytes;
            kept->count++;
        }
    }
}

static void swap_bytes(double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        bits = __builtin_bswap64(bits);
        memcpy(&values[i], &bits, sizeof bits);
    }
}

static bool get_variable(FILE *in, classic_file *file, classic_variable *variable) {
    variable->name = get_name(in, &file->pool);
    variable->rank = get_word(in);
    for (size_t i = 0; i < variable->rank; i++)
        variable->dimension_ids[i] = (int)get_word(in);
    get_attributes(in, &file->pool, &variable->attributes);
    uint32_t type = get_word(in);
    get_word(in);
    long offset = (long)get_word(in);

    long header_offset = ftell(in);
    size_t count = classic_value_count(file, variable);
    variable->values = ARENA_NEW(&file->pool, double, count);
    fseek(in, offset, SEEK_SET);
    size_t got = fread(variable->values, sizeof(double), count, in);
    swap_bytes(variable->values, count);
    fseek(in, header_offset, SEEK_SET);
    return type == NC_DOUBLE && got == count;
}

static int get_file(FILE *in, classic_file *file) {
    if (get_word(in) != MAGIC)
        return NC_ENOTNC;
    get_word(in);

    file->dimension_count = get_list_count(in);
    for (size_t i = 0; i < file->dimension_count; i++) {
        file->dimension_names[i] = get_name(in, &file->pool);
        file->dimension_sizes[i] = get_word(in);
    }
    get_attributes(in, &file->pool, &file->attributes);

    file->variable_count = get_list_count(in);
    for (size_t i = 0; i < file->variable_count; i++)
        if (!get_variable(in, file, &file->variables[i]))
            return NC_ETRUNC;
    return NC_NOERR;
}

int classic_load(classic_file *file, const char *path) {
    FILE *in = fopen(path, "rb");
    if (!in)
        return NC_EIO;

    int code = get_file(in, file);
    fclose(in);
    return code;
}

static void put_word(FILE *out, size_t value) {
    uint32_t word = __builtin_bswap32((uint32_t)value);
    fwrite(&word, sizeof word, 1, out);
}

static void put_text(FILE *out, const char *text) {
    put_word(out, strlen(text));
    fputs(text, out);
    fwrite("\0\0\0", 1, padding_after(strlen(text)), out);
}

static void put_list_start(FILE *out, size_t tag, size_t count) {
    put_word(out, count > 0 ? tag : 0);
    put_word(out, count);
}

static void put_attributes(FILE *out, const classic_attributes *attributes) {
    put_list_start(out, TAG_ATTRIBUTES, attributes->count);
    for (size_t i = 0; i < attributes->count; i++) {
        put_text(out, attributes->names[i]);
        put_word(out, NC_CHAR);
        put_text(out, attributes->texts[i]);
    }
}

static void put_header(FILE *out, const classic_file *file, size_t values_offset) {
    put_word(out, MAGIC);
    put_word(out, 0);
    put_list_start(out, TAG_DIMENSIONS, file->dimension_count);
    for (size_t i = 0; i < file->dimension_count; i++) {
        put_text(out, file->dimension_names[i]);
        put_word(out, file->dimension_sizes[i]);
    }
    put_attributes(out, &file->attributes);

    put_list_start(out, TAG_VARIABLES, file->variable_count);
    for (size_t i = 0; i < file->variable_count; i++) {
        const classic_variable *variable = &file->variables[i];
        put_text(out, variable->name);
        put_word(out, variable->rank);
        for (size_t k = 0; k < variable->rank; k++)
            put_word(out, (size_t)variable->dimension_ids[k]);
        put_attributes(out, &variable->attributes);

        size_t bytes = classic_value_count(file, variable) * sizeof(double);
        put_word(out, NC_DOUBLE);
        put_word(out, bytes);
        put_word(out, values_offset);
        values_offset += bytes;
    }
}

int classic_save(const classic_file *file, const char *path) {
    FILE *out = fopen(path, "wb");
    if (!out)
        return NC_EIO;

    /* The header holds offsets that depend on its own length, so it is written twice. */
    put_header(out, file, 0);
    size_t header_bytes = (size_t)ftell(out);
    rewind(out);
    put_header(out, file, header_bytes);

    for (size_t i = 0; i < file->variable_count; i++) {
        const classic_variable *variable = &file->variables[i];
        size_t count = classic_value_count(file, variable);
        swap_bytes(variable->values, count);
        fwrite(variable->values, sizeof(double), count, out);
        swap_bytes(variable->values, count);
    }
    return fclose(out) == 0 ? NC_NOERR : NC_EIO;
}
