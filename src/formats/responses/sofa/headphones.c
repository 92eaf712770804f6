/* SimpleHeadphoneIR: a pair of responses for each time that the headphones were put on. */
#include "base/limits.h"
#include "formats/responses/sofa/responses.h"
#include "formats/responses/sofa/sofa.h"

bool sofa_take_headphones(netcdf_file *file, hrtf_set *set) {
    char convention[NETCDF_TEXT_BYTES];
    netcdf_text(file, NULL, "SOFAConventions", convention);
    if (!text_contains(convention, "Headphone"))
        return FAIL_INPUT(file->log,
                          "it is no headphone measurement (SimpleHeadphoneIR) but \"%s\"; an HRTF "
                          "belongs with {hrtf}, and a room with {room}",
                          convention);

    netcdf_variable data = sofa_data(file);
    bool has_two_ears = data.rank == 3 && data.sizes[1] == 2;
    if (!has_two_ears || data.count == 0 || data.count > LIMIT_RESPONSE_VALUES)
        return FAIL_INPUT(file->log,
                          "Data.IR must be seatings by 2 ears by samples, within %d values",
                          LIMIT_RESPONSE_VALUES);
    return sofa_read_responses(file, set);
}

bool sofa_read_headphones(const char *path, hrtf_set *set, diag *log) {
    netcdf_file file;
    bool is_read = netcdf_open(&file, path, log) && sofa_take_headphones(&file, set);
    netcdf_close(&file);
    return is_read;
}
