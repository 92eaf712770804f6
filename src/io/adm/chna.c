/* The chna chunk, which alone says which track carries what. */
#include "io/adm/adm.h"

#include <string.h>

#include "base/numeric.h"
#include "io/bytes.h"

enum { HEADER_BYTES = 4, ROW_BYTES = 40, FIRST_CUSTOM_ID = 0x1000 };

static void copy_id(char out[ADM_ID_BYTES], const uint8_t *field, int bytes) {
    char padded[ADM_ID_BYTES];
    text_format(padded, sizeof padded, "%.*s", bytes, (const char *)field);
    text_format(out, ADM_ID_BYTES, "%s", text_trim(padded));
}

bool adm_read_chna(adm_document *document, const uint8_t *bytes, size_t size, size_t track_count,
                   diag *log) {
    if (size < HEADER_BYTES)
        return true;
    size_t stated = bytes_little(bytes + 2, 2),
           count = MIN(stated, (size - HEADER_BYTES) / ROW_BYTES);
    if (count < stated)
        diag_warn(log, "its chna chunk promises %zu rows and holds %zu", stated, count);
    document->rows = ARENA_NEW(&document->pool, adm_row, count);
    if (!document->rows)
        return FAIL_MEMORY(log);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *field = bytes + HEADER_BYTES + i * ROW_BYTES;
        adm_row *row = &document->rows[document->row_count];
        size_t track = bytes_little(field, 2);
        copy_id(row->uid, field + 2, 12);
        copy_id(row->format, field + 14, 14);
        copy_id(row->pack, field + 28, 11);
        if (!track && !adm_id_number(row->uid)) /* spare */
            continue;
        if (!track || track > track_count)
            return FAIL_INPUT(log, "chna row %zu puts %s on track %zu, but the tracks are 1 to %zu",
                              i + 1, row->uid, track, track_count);
        row->track = (uint32_t)track - 1;
        document->row_count++;
    }
    return true;
}

bool adm_rows_are_common(const adm_document *document) {
    for (size_t i = 0; i < document->row_count; i++)
        if ((adm_id_number(document->rows[i].format) & 0xFFFF) >= FIRST_CUSTOM_ID)
            return false;
    return true;
}
