/* plugin NAME INSTANCES BLOCK SECONDS: that many instances of the plug-in "urn:pinna:NAME", with
 * noise on every input and their controls at the defaults. Prints the processor time to make them
 * in ms, the resident memory that they add in MiB, their load on one core in per cent, and how many
 * KiB that memory grew while they played. */
#include <lv2/core/lv2.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "base/numeric.h"
#include "plugins/ports.h"

enum { RATE_HZ = 48000, MOST_INSTANCES = 256, LARGEST_BLOCK = 8192 };

static LV2_Handle instances[MOST_INSTANCES];
static float inputs[MOST_INPUTS][LARGEST_BLOCK];
static float ears[EAR_COUNT][LARGEST_BLOCK];

/* Of all the threads. */
static double processor_s(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static double resident_kib(void) {
    char line[256] = "";
    FILE *file = fopen("/proc/self/statm", "r");
    if (!file)
        return NAN;
    bool is_read = fgets(line, sizeof line, file) != NULL;
    fclose(file);

    /* The second number counts the resident pages. */
    char *rest = line;
    (void)strtod(line, &rest);
    return is_read ? strtod(rest, NULL) * (double)sysconf(_SC_PAGESIZE) / 1024 : NAN;
}

static bool open_instances(const plugin_model *model, const LV2_Descriptor *plugin, size_t count) {
    const LV2_Feature *const no_features[] = {NULL};
    for (size_t i = 0; i < count; i++) {
        instances[i] = plugin->instantiate(plugin, RATE_HZ, "", no_features);
        if (!instances[i])
            return false;

        for (uint32_t input = 0; input < model->input_count; input++)
            plugin->connect_port(instances[i], input, inputs[input]);
        for (uint32_t ear = 0; ear < EAR_COUNT; ear++)
            plugin->connect_port(instances[i], (uint32_t)model->input_count + ear, ears[ear]);
        plugin->activate(instances[i]);
    }
    return true;
}

static void play(const LV2_Descriptor *plugin, size_t count, uint32_t block_frames, double span_s) {
    for (size_t frame = 0; frame < (size_t)(span_s * RATE_HZ); frame += block_frames)
        for (size_t i = 0; i < count; i++)
            plugin->run(instances[i], block_frames);
}

static int refuse(void) {
    fprintf(stderr, "usage: plugin 5.1|7.1|7.1.4|ambix|object INSTANCES BLOCK SECONDS\n");
    return 1;
}

int main(int argc, char **argv) {
    if (argc != 5)
        return refuse();
    char uri[64];
    snprintf(uri, sizeof uri, "urn:pinna:%s", argv[1]);
    const plugin_model *model = plugin_model_of(uri);
    size_t count = strtoul(argv[2], NULL, 10);
    uint32_t block_frames = (uint32_t)strtoul(argv[3], NULL, 10);
    double span_s = strtod(argv[4], NULL);
    if (!model || count > MOST_INSTANCES || block_frames == 0 || block_frames > LARGEST_BLOCK)
        return refuse();

    for (size_t input = 0; input < MOST_INPUTS; input++)
        for (size_t i = 0; i < LARGEST_BLOCK; i++)
            inputs[input][i] = (float)(0.1 * (random_at(input * LARGEST_BLOCK + i) - 0.5));

    const LV2_Descriptor *plugin = lv2_descriptor((uint32_t)(model - PLUGIN_MODELS));
    double empty_kib = resident_kib();
    double began_s = processor_s();
    if (!open_instances(model, plugin, count))
        return 1;
    double opening_s = processor_s() - began_s;

    play(plugin, count, block_frames, 1);
    double open_kib = resident_kib();
    began_s = processor_s();
    play(plugin, count, block_frames, span_s);
    double playing_s = processor_s() - began_s;
    double grown_kib = resident_kib() - open_kib;

    printf("%.0f %.1f %.2f %.0f\n", 1000 * opening_s, (open_kib - empty_kib) / 1024,
           100 * playing_s / span_s, grown_kib);
    for (size_t i = 0; i < count; i++)
        plugin->cleanup(instances[i]);
    return 0;
}
