/* What a SOFA file says. The bytes choose its shapes and values, and libnetcdf writes it: the
 * container itself is libnetcdf's to parse. */
#include <netcdf.h>
#include <unistd.h>

#include "base/numeric.h"
#include "engine/spatialisers/room/measured.h"
#include "formats/responses/sofa/sofa.h"
#include "hrtf/table/table.h"
#include "support.h"

enum { M, R, N, I_, C, E, DIMENSIONS, MOST_VALUES = 1 << 14 };

typedef struct writer {
    const uint8_t *data;
    size_t size, at, sizes[DIMENSIONS];
    int file;
} writer;

static unsigned next(writer *self) {
    return self->data[self->at++ % self->size];
}

/* Mostly the right shape, and now and then another or none. */
static void put(writer *self, const char *name, const int *shape, int rank, float scale,
                float step) {
    static float values[MOST_VALUES];
    int dimensions[4], variable = 0;
    unsigned choice = next(self);
    size_t count = 1;
    rank = choice == 1 ? (int)next(self) % 5 : rank;
    for (int i = 0; i < rank; i++) {
        dimensions[i] = choice == 1 ? (int)next(self) % DIMENSIONS : shape[i];
        count *= self->sizes[dimensions[i]];
    }
    if (choice == 2 || count > MOST_VALUES)
        return;
    for (size_t i = 0; i < count; i++)
        values[i] =
            (float)(int8_t)next(self) * (choice == 3 ? 1e9F : scale) + step * (float)(i + 1);
    const char *type = choice % 2 ? "cartesian" : "spherical";
    nc_redef(self->file);
    nc_def_var(self->file, name, NC_FLOAT, rank, dimensions, &variable);
    nc_put_att_text(self->file, variable, "Type", choice % 8 == 7 ? 0 : strlen(type), type);
    nc_enddef(self->file);
    nc_put_var_float(self->file, variable, values);
}

static char file_name[64];

static void remove_file(void) {
    unlink(file_name);
}

/* The SOFA reader resolves its path, which a file in memory does not survive. */
static const char *named_file(void) {
    if (!file_name[0]) {
        text_format(file_name, sizeof file_name, "/tmp/pinna-fuzz-XXXXXX");
        REQUIRE(close(mkstemp(file_name)) == 0 && atexit(remove_file) == 0);
    }
    return file_name;
}

static const char *write_file(writer *self) {
    const char *path = named_file();
    size_t sizes[] = {next(self) % 40 + 1,   next(self) % 16 ? 2 : 1, next(self) % 24 + 1, 1, 3,
                      next(self) % 4 ? 1 : 3};
    memcpy(self->sizes, sizes, sizeof sizes);
    REQUIRE(nc_create(path, NC_CLOBBER, &self->file) == NC_NOERR);
    for (int i = 0, id = 0; i < DIMENSIONS; i++)
        nc_def_dim(self->file, (char[]){"MRNICE"[i], 0}, sizes[i], &id);
    const char *convention = next(self) % 2 ? "FreeFieldHRIR" : "GeneralFIR-E";
    nc_put_att_text(self->file, NC_GLOBAL, "SOFAConventions", strlen(convention), convention);

    int data_rank = sizes[E] > 1 ? 4 : 3;
    static const char *const forms[] = {"Data.IR", "Data.IR", "Data.Real", "Data.SOS"};
    put(self, forms[next(self) % 4], (int[]){M, R, N, E}, data_rank, 0.01F, 0);
    put(self, "Data.Imag", (int[]){M, R, N, E}, data_rank, 0.01F, 0);
    put(self, "N", (int[]){N}, 1, 1, 900);
    put(self, "Data.SamplingRate", (int[]){I_}, 1, 100, 20000);
    put(self, "Data.Delay", (int[]){M, R, E}, data_rank - 1, 0.1F, 0);
    put(self, "SourcePosition", (int[]){M, C}, 2, 1.5F, 0);
    put(self, "EmitterPosition", (int[]){E, C, I_}, 3, sizes[E] > 1 ? 1 : 0.01F, 0);
    put(self, "ListenerView", (int[]){sizes[E] > 1 ? M : I_, C}, 2, 1, 0);
    put(self, "ListenerUp", (int[]){I_, C}, 2, 1, 0);
    put(self, "SourceView", (int[]){I_, C}, 2, 1, 0);
    nc_close(self->file);
    return path;
}

static void try_as_room(const char *path, bool normalise) {
    brir_set set = {0};
    diag log = {0};
    if (sofa_read_room(path, &set, &log) && brir_prepare(&set, (int)set.rate_hz, normalise, &log)) {
        stage setup = {kernels_find("auto"), (int)set.rate_hz, 64, measured_room_lead_frames(&set)};
        const spatialiser *room = measured_room_create(&set.pool, &setup, &set, TERM_WHOLE, &log);
        viewpoint view = {place_at(PINNA_SOURCE_OBJECT, 70, 10), {rotation_of_head(33, 5, 0), 1}};
        float gains[2 * BRIR_MOST_SPEAKERS] = {0};
        REQUIRE(room && room->aim(room, &view, &(routing){.room_gain = 1}, gains, NULL));
        REQUIRE(kernels_plain.peak(gains, COUNT_OF(gains)) <= 1.001F);
    }
    arena_free(&set.pool);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size)
        return 0;
    hrtf_set set = {0};
    diag log = {0};
    const hrtf_table *table = NULL;
    const char *path = write_file(&(writer){data, size});
    try_as_room(path, size % 2);
    if (sofa_read_hrtf(path, &set, &log))
        table = hrtf_table_build(
            &set.pool, &set, kernels_find("auto"), 8000,
            (hrtf_tuning){.equalise = size % 2, .head_radius_m = size % 3 * 0.06}, &log);
    if (table) {
        size_t floats = hrtf_row_floats(&table->shaper);
        float *row = ARENA_NEW(&set.pool, float, (1 + SPREAD_LOBES) * floats);
        hrtf_table_row(table, &(lobe){{0, 1, 0}, {1, 0, 0}, 20, 20, 1}, 1, row, row + floats);
        hrtf_shape(&table->shaper, row, row + floats, floats / 2);
        REQUIRE(isfinite(kernels_plain.peak(row + floats, floats)));
    }
    arena_free(&set.pool);
    return 0;
}
