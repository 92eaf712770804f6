#include "cli.h"

static int run(const call *given) {
    return results_measure(given, pinna_hrtf_evaluate, (size_t)given->operand_count);
}

const command HRTF_EVALUATE_COMMAND = {
    .name = "hrtf evaluate",
    .operands = "[SET.sofa...]",
    .summary = "Measure a method against an HRTF set's own responses",
    .example = "pinna hrtf evaluate mine.sofa --method speakers --report errors.html",
    .more_settings =
        "hrtf method speakers compensation order decoder blend blend-law panner "
        "block simd directions layout microphones position mtb-method mtb-eq mtb-radius",
    .usual_options = "json csv report method directions layout",
    .own_options = REPORT_OPTIONS,
    .run = run};
