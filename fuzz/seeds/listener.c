/* One listener's files: EQ, rooms, measurements, models and SOFA sets. */
#include "seeds.h"

/* Each channel is a click, at a time and level of its own. */
static blob room_chunks(size_t channels, int rate_hz) {
    enum { FRAMES = 24 };
    float *samples = zeros(channels * FRAMES);
    for (size_t channel = 0; channel < channels; channel++)
        samples[(size_t)uniform(0, FRAMES / 2.0) * channels + channel] = (float)uniform(0.1, 0.9);

    return JOIN(format_chunk(channels, rate_hz, 16, 1),
                riff_chunk("data", pcm(samples, channels * FRAMES, 16, 1)));
}

static void seed_rooms(void) {
    static const size_t counts[] = {4, 7, 14, 16, 22, 30, 32};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        seed("room", riff_file(room_chunks(counts[i], i % 2 ? 16000 : 8000)));

    blob names = blob_text("{\"version\":1,\"tracks\":[\"FC-left\",\"FC-right\",\"TSL-right\","
                           "\"TSL-left\",\"LFE-left\"]}");
    seed("room", riff_file(JOIN(room_chunks(5, 8000), riff_chunk("ICHL", names))));
}

static void seed_listening_tests(void) {
    static const char *const texts[] = {
        "version = 1\ndesign = mushra\nanchors = low\nyaw = 1,5\n[reference]\nresponses = nearest\n"
        "[condition a]\nmethod = speakers # b\n[item x]\nsound = bells 2\n[training y]\nsound = "
        "rain\n",
        "version = 1\ndesign = plausibility\ntitle = \"Real\" or not\n[condition c]\nring = 8\n"
        "[loudspeaker 1]\nport = a:b\ntrim = -3\nposition = 30,0\n[item voice]\nsound = {item}\n",
        "version = 1\ndesign = saqi\nsound = noise\n[reference]\nring =\n[factor f: a]\n[factor f: "
        "b]\n"
        "[condition c]\n[combination a]\ngain = 3\n[quality q]\nlow = l\nhigh = h\nunit = "
        "degrees\n",
        "version = 1\ndesign = localisation\ndirections = 0,0; 30, -10\nrepeats = 2\n[condition "
        "a]\n",
        "listener;condition;azimuth;elevation;heard_azimuth;heard_elevation;trial;sitting;seed;"
        "plays;"
        "seconds;loudness_lufs;tracked;drop_outs;time;options;test;version\r\n"
        "L1;\"a\";0;0;1,5;2;1;1;7;1;2,5;-30;0;0;;;t1;1"};

    for (size_t i = 0; i < COUNT_OF(texts); i++)
        seed("listening", blob_text(texts[i]));
}

void seed_listener(void) {
    static const char *const texts[] = {
        "Preamp: -4,5 dB\nChannel: L\nFilter 1: ON LS 6dB Fc 1.250 Hz Gain 3 dB\n",
        "Channel: R\nFilter: ON PK Fc 9 kHz Gain -1 dB BW Oct 1\n",
        "GraphicEQ: 20 -1; 300 2.5\n",
        "frequency,raw,equalization\n20,1,2\n900,3,4\n",
        "frequency,raw,target\n20,1,2\n900,NaN,4\n3000,9,8\n",
        "* Freq(Hz), SPL(dB), Phase(degrees)\n19,5, ?, 0\n20,0, 80,1, 3\n9000, 85, 0\n",
        "Frequency\tdB\tUnweighted\n20.0\t69.6\n20000\t51\noverall dB\t93.3 dB\n",
        "version = 2\nroom = 6x5x2,8@0,4\npreset = blend15\nspeakers = 7.1.4\nmtb-trim = 1,2\n",
        "headphone-target = flat\nblend-law = spectral\ngain = -1,5 # dB\n",
        "file,Head width (mm),x1\na.sofa,150,2\nb.sofa,,3\n"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        seed("listener", blob_text(texts[i]));
    seed("listener", riff_file(JOIN(format_chunk(2, 16000, 16, 1),
                                    riff_chunk("data", pcm(noise(70, 0.5), 70, 16, 1)))));
    seed("listener", JOIN(blob_text("pinna-hrtf-model "
                                    "1\n{\"people\":[\"a\",\"b\",\"c\"],\"measures\":[\"x\"],"
                                    "\"directions\":2,\"licence\":\"\"}\n"),
                          pcm(noise(5782, 1), 5782, 32, 3)));
    for (int i = 0; i < 20; i++)
        seed("sofa", pcm(noise(300, 0.9), 300, 8, 1));
    seed_rooms();
    seed_listening_tests();
}
