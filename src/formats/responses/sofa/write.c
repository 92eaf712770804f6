/* SimpleFreeFieldHRIR, in the plain form that libmysofa's own HDF5 reader needs: doubles, and
 * attributes as characters.
 *
 * libnetcdf writes only to a file that it opens by name. So it writes a temporary file, whose bytes
 * are then saved like any other output: whole or not at all. */
#include "formats/responses/sofa/write.h"

#include <netcdf.h>
#include <stdio.h>
#include <string.h>

#include "base/numeric.h"
#include "formats/file/input_file.h"
#include "formats/output/output_file.h"
#include "formats/responses/sofa/netcdf_file.h"
#include "platform/clock.h"
#include "platform/files.h"

/* SOFA's dimensions, in the order of their ids: a scalar, coordinates, receivers, emitters, samples
 * and measurements. A variable's shape is a string of these letters. */
#define DIMENSIONS "ICRENM"

#define NOMINAL_RADIUS_M 1.0
#define NOMINAL_EAR_OFFSET_M 0.09
#define NO_LICENCE "No license provided, ask the author for permission"

enum { ANGLE_DECIMALS = 3, SHUFFLE_ON = 1, DEFLATE_ON = 1, DEFLATE_LEVEL = 1 };

typedef struct sofa_contents {
    const hrtf_set *set;
    const double *positions; /* [count][azimuth, elevation, radius] */
    const char *history;
} sofa_contents;

/* The calls go on after a failure, and only the first failure's code is kept. */
typedef struct writer {
    int file_id;
    int code;
} writer;

static void note_code(writer *self, int code) {
    if (self->code == NC_NOERR)
        self->code = code;
}

static void put_text(writer *self, int owner_id, const char *name, const char *value) {
    note_code(self, nc_put_att_text(self->file_id, owner_id, name, strlen(value), value));
}

static void put_attributes(writer *self, const sofa_contents *contents) {
    char date[CLOCK_DATE_BYTES];
    clock_write_date(date);
    const char *licence = contents->set->licence;
    if (licence[0] == '\0')
        licence = NO_LICENCE;

    const char *const attributes[][2] = {
        {"Conventions", "SOFA"},
        {"Version", "1.0"},
        {"SOFAConventions", "SimpleFreeFieldHRIR"},
        {"SOFAConventionsVersion", "1.0"},
        {"APIName", "Pinna"},
        {"APIVersion", pinna_version()},
        {"DataType", "FIR"},
        {"RoomType", "free field"},
        {"Title", "Personal HRTF"},
        {"DateCreated", date},
        {"DateModified", date},
        {"History", contents->history},
        {"AuthorContact", "not given"},
        {"Organization", "not given"},
        {"DatabaseName", "none"},
        {"ListenerShortName", "not given"},
        {"License", licence},
    };
    for (size_t i = 0; i < COUNT_OF(attributes); i++)
        put_text(self, NC_GLOBAL, attributes[i][0], attributes[i][1]);
}

static void define_dimensions(writer *self, const hrtf_set *set) {
    const size_t sizes[] = {1, 3, 2, 1, set->taps, set->count};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        const char name[] = {DIMENSIONS[i], '\0'};
        int id = 0;
        note_code(self, nc_def_dim(self->file_id, name, sizes[i], &id));
    }
}

/* Returns its id. */
static int define_variable(writer *self, const char *name, const char *shape) {
    size_t rank = strlen(shape);
    int dimension_ids[NETCDF_MOST_DIMENSIONS];
    for (size_t i = 0; i < rank; i++)
        dimension_ids[i] = (int)(strchr(DIMENSIONS, shape[i]) - DIMENSIONS);

    int id = 0;
    note_code(self, nc_def_var(self->file_id, name, NC_DOUBLE, (int)rank, dimension_ids, &id));
    return id;
}

typedef struct stored_variable {
    const char *name;
    const char *shape;
    const double *values;
    const char *type;  /* may be NULL */
    const char *units; /* may be NULL */
} stored_variable;

static void put_variable(writer *self, const stored_variable *variable) {
    int id = define_variable(self, variable->name, variable->shape);
    if (variable->type)
        put_text(self, id, "Type", variable->type);
    if (variable->units)
        put_text(self, id, "Units", variable->units);
    note_code(self, nc_put_var_double(self->file_id, id, variable->values));
}

/* libmysofa reads up to 64 chunks, each of not much over 2^20 values. libnetcdf would choose
 * larger ones for long responses. These are as even as they can be, so that they are few. */
static void define_chunks(writer *self, int id, size_t measurements, size_t taps) {
    const size_t most_values = (size_t)1 << 20;
    size_t pieces = (2 * taps + most_values - 1) / most_values;
    size_t chunk_taps = (taps + pieces - 1) / pieces;
    size_t sizes[] = {MIN(MAX(most_values / (2 * chunk_taps), 1), measurements), 2, chunk_taps};
    note_code(self, nc_def_var_chunking(self->file_id, id, NC_CHUNKED, sizes));
}

static void put_variables(writer *self, const sofa_contents *contents) {
    /* These are in SOFA's axes: x front, y left, z up. */
    static const double zeros[] = {0, 0, 0};
    static const double front[] = {1, 0, 0};
    static const double up[] = {0, 0, 1};
    static const double ears[] = {0, NOMINAL_EAR_OFFSET_M, 0, 0, -NOMINAL_EAR_OFFSET_M, 0};

    const stored_variable variables[] = {
        {"ListenerPosition", "IC", zeros, "cartesian", "metre"},
        {"ListenerView", "IC", front, "cartesian", "metre"},
        {"ListenerUp", "IC", up, "cartesian", "metre"},
        {"ReceiverPosition", "RCI", ears, "cartesian", "metre"},
        {"EmitterPosition", "ECI", zeros, "cartesian", "metre"},
        {"SourcePosition", "MC", contents->positions, "spherical", "degree, degree, metre"},
        {"Data.SamplingRate", "I", &contents->set->rate_hz, NULL, "hertz"},
        {"Data.Delay", "IR", zeros, NULL, NULL},
    };
    for (size_t i = 0; i < COUNT_OF(variables); i++)
        put_variable(self, &variables[i]);

    int id = define_variable(self, "Data.IR", "MRN");
    define_chunks(self, id, contents->set->count, contents->set->taps);
    note_code(self, nc_def_var_deflate(self->file_id, id, SHUFFLE_ON, DEFLATE_ON, DEFLATE_LEVEL));
    note_code(self, nc_put_var_float(self->file_id, id, contents->set->responses));
}

static bool write_netcdf(const char *temporary_path, const sofa_contents *contents, diag *log) {
    writer self = {.code = NC_NOERR};
    netcdf_enter();
    note_code(&self, nc_create(temporary_path, NC_NETCDF4, &self.file_id));
    if (self.code == NC_NOERR) {
        put_attributes(&self, contents);
        define_dimensions(&self, contents->set);
        put_variables(&self, contents);
        note_code(&self, nc_close(self.file_id));
    }
    netcdf_leave();

    if (self.code != NC_NOERR)
        return FAIL(log, PINNA_ERROR_OUTPUT,
                    "cannot write a temporary file (TMPDIR names the folder): %s",
                    nc_strerror(self.code));
    return true;
}

static bool save_bytes(input_file *file, const output_request *request, arena *pool, diag *log) {
    size_t size = (size_t)file->size;
    void *bytes = arena_alloc(pool, size, 1);
    if (!bytes)
        return FAIL_MEMORY(log);
    if (!input_file_read_all(file, 0, bytes, size, log))
        return false;
    return output_file_save(request, bytes, size, log);
}

static bool copy_into_place(const char *temporary_path, const output_request *request, arena *pool,
                            diag *log) {
    input_file file;
    bool is_saved =
        input_file_open(&file, pool, temporary_path, log) && save_bytes(&file, request, pool, log);
    input_file_close(&file);
    return is_saved;
}

/* NULL when memory runs out. */
static const double *positions_of(const hrtf_set *set, const double *angles_deg, arena *pool) {
    double *positions = ARENA_NEW(pool, double, 3 * set->count);
    if (!positions)
        return NULL;

    for (size_t i = 0; i < set->count; i++) {
        double *row = positions + 3 * i;
        if (angles_deg) {
            row[0] = angles_deg[2 * i];
            row[1] = angles_deg[2 * i + 1];
        } else {
            /* Rounding before the wrap keeps an azimuth just below 0 from becoming 360. */
            double azimuth_deg = round_to(azimuth_deg_of(set->directions[i]), ANGLE_DECIMALS);
            row[0] = round_to(fmod(azimuth_deg + 360, 360), ANGLE_DECIMALS);
            row[1] = round_to(elevation_deg_of(set->directions[i]), ANGLE_DECIMALS);
        }
        row[2] = NOMINAL_RADIUS_M;
    }
    return positions;
}

static bool write_contents(const output_request *request, const sofa_contents *contents,
                           arena *pool, diag *log) {
    char temporary_path[FILE_PATH_BYTES];
    int fd = file_open_temporary(temporary_path);
    if (fd < 0)
        return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT,
                           "create a temporary file (TMPDIR names the folder)", -fd);

    bool is_saved = write_netcdf(temporary_path, contents, log) &&
                    copy_into_place(temporary_path, request, pool, log);
    file_close(fd);
    remove(temporary_path);
    return is_saved;
}

bool sofa_write(const output_request *request, const hrtf_set *set, const double *angles_deg,
                const char *history, diag *log) {
    log->file = request->path;
    arena pool = {0};
    sofa_contents contents = {
        .set = set, .positions = positions_of(set, angles_deg, &pool), .history = history};
    if (!contents.positions)
        return FAIL_MEMORY(log);

    bool is_saved = write_contents(request, &contents, &pool, log);
    arena_free(&pool);
    return is_saved;
}
