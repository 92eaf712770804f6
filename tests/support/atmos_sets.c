#include "support/atmos_sets.h"

#include "support/containers.h"

blob caf_of_24_bits(const float *interleaved, size_t channels, size_t frames, int rate_hz,
                    bool is_big_endian, bool states_length) {
    double rate = rate_hz;
    uint64_t rate_bits = 0;
    memcpy(&rate_bits, &rate, sizeof rate);
    blob description = JOIN(big(rate_bits, 8), blob_text("lpcm"), big(is_big_endian ? 0 : 2, 4),
                            big(3 * channels, 4), big(1, 4), big(channels, 4), big(24, 4));

    blob samples = pcm(interleaved, channels * frames, 24, 1);
    if (is_big_endian)
        samples = with_bytes_reversed(samples, 3);

    uint64_t stated_bytes = states_length ? samples.size + 4 : UINT64_MAX;
    return JOIN(blob_text("caff"), big(1, 2), big(0, 2), caf_chunk("desc", description),
                blob_text("data"), big(stated_bytes, 8), big(0, 4), samples);
}

const char *atmos_manifest(const char *name, const char *bed, size_t objects) {
    const char *manifest = formatted("version: 0.5.1\n"
                                     "presentations:\n"
                                     "  - type: home\n"
                                     "    metadata: %s.atmos.metadata\n"
                                     "    audio: %s.atmos.audio\n"
                                     "    offset: 3598.0\n"
                                     "    bedInstances:\n"
                                     "      - channels:\n",
                                     name, name);

    char *rest = arena_copy_text(&test_pool, bed);
    int id = 0;
    for (char *label = strtok_r(rest, " ", &rest); label; label = strtok_r(NULL, " ", &rest), id++)
        manifest =
            formatted("%s          - channel: %s\n            ID: %d\n", manifest, label, id);

    manifest = formatted("%s    objects:\n", manifest);
    for (size_t i = 0; i < objects; i++)
        manifest = formatted("%s      - ID: %zu\n", manifest, 10 + i);
    return manifest;
}

const char *atmos_metadata(const char *events) {
    return formatted("sampleRate: %d\nevents:\n%s", RATE, events);
}

const char *save_atmos_set(const char *name, const char *manifest, const char *events,
                           const float *interleaved, size_t channels, size_t frames) {
    const float *samples = interleaved ? interleaved : zeros(channels * frames);
    save(formatted("%s.atmos.audio", name),
         caf_of_24_bits(samples, channels, frames, RATE, true, true));
    save(formatted("%s.atmos.metadata", name), blob_text(atmos_metadata(events)));
    return save(formatted("%s.atmos", name), blob_text(manifest));
}
