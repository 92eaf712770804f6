/* A manifest and its events, with a form feed between. */
#include "seeds.h"
#include "support/atmos_sets.h"

void seed_atmos(void) {
    static const char *const events[] = {
        "  - ID: 10\n    samplePos: 0\n    active: true\n    pos: [-1, 0.5, 0]\n    gain: -inf\n"
        "    rampLength: 1536\n    binauralRenderMode: near\n  - samplePos: 700\n    gain: 3\n"
        "  - {ID: 0, binauralRenderMode: off}\n  - {ID: 10, samplePos: 720, pos: [1, 1, 1]}\n",
        "- {ID: 11, samplePos: 9, pos: [0, 0, 0], size: 0.5, decorr: 1, snap: true, zones: no "
        "back}\n"
        "- {samplePos: 99, elevation: false, size3D: [0, 1, 0], headTrackMode: head relative}\n"
        "- {samplePos: 2990, active: 0, pos: [-2001, 2001, 0], binauralRenderMode2: middle}\n"};

    for (size_t i = 0; i < COUNT_OF(events); i++)
        seed("atmos", blob_text(formatted("%s\f%s", atmos_manifest("a", "L LFE Ls Lrs", 2),
                                          atmos_metadata(events[i]))));
}
