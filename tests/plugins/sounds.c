#include "plugins/sounds.h"

#include <sys/stat.h>

#include "platform/files.h"
#include "platform/live/sockets.h"
#include "support/heads.h"

programme make_programme(size_t channels, int rate_hz) {
    programme sound = {0};
    float *interleaved = zeros(channels * PROGRAMME_FRAMES);
    for (size_t channel = 0; channel < channels; channel++) {
        sound.inputs[channel] = noise(PROGRAMME_FRAMES, 0.1);
        for (size_t i = 0; i < PROGRAMME_FRAMES; i++)
            interleaved[i * channels + channel] = sound.inputs[channel][i];
    }

    const char *name = formatted("programme-%zu-%d.wav", channels, rate_hz);
    sound.path = save_wave(name, interleaved, channels, PROGRAMME_FRAMES, rate_hz);
    return sound;
}

stereo hear(host *plugin, programme sound) {
    host_reactivate(plugin);
    stereo heard = host_play(plugin, sound.inputs, PROGRAMME_FRAMES);

    size_t latency_frames = (size_t)host_get(plugin, "latency");
    heard.ears[0] += latency_frames;
    heard.ears[1] += latency_frames;
    heard.frames -= latency_frames;
    return heard;
}

double distance_from_render_db(host *plugin, programme sound, const char *options) {
    stereo heard = hear(plugin, sound);
    stereo wanted = render(sound.path, options);
    wanted.frames = heard.frames;
    return stereo_difference_db(heard, wanted);
}

const char *here(const char *name) {
    return formatted("%s/%s", getenv("XDG_CONFIG_HOME"), name);
}

const char *save_hrtf(const char *name) {
    hrtf_set set = toy_set(60, RATE);
    return save_sofa(here(name), &set, (sofa_style){0});
}

const char *save_room(const char *name) {
    enum { CHANNELS = 14, FRAMES = 2048, CENTRE_DELAY_FRAMES = 200 };

    /* For each channel of HeSuVi's order, whether it is the ear that faces its speaker. */
    static const bool is_near[CHANNELS] = {1, 0, 1, 0, 1, 0, 1, 1, 0, 1, 0, 1, 0, 1};
    float *interleaved = zeros(CHANNELS * FRAMES);
    for (size_t channel = 0; channel < CHANNELS; channel++) {
        bool is_centre = channel == 6 || channel == 13;
        size_t onset = is_near[channel] ? 40 : 55;
        if (is_centre)
            onset += CENTRE_DELAY_FRAMES;

        interleaved[onset * CHANNELS + channel] = is_near[channel] ? 0.5F : 0.2F;
        for (size_t i = onset + 300; i < FRAMES; i++)
            interleaved[i * CHANNELS + channel] = (float)(uniform(-0.01, 0.01) * exp(-0.003 * i));
    }
    return save_wave(here(name), interleaved, CHANNELS, FRAMES, RATE);
}

const char *save_eq(const char *name, double preamp_db) {
    const char *lines = "Filter 1: ON PK Fc 3000 Hz Gain -4 dB Q 1";
    return save(here(name), blob_text(formatted("Preamp: %g dB\n%s\n", preamp_db, lines)));
}

void save_settings_file(const char *lines) {
    mkdir("pinna", 0700);
    save("pinna/settings.conf", blob_text(lines));
}

int open_udp_port(int *port) {
    socket_address address;
    assert_true(socket_address_parse(&address, LOOPBACK_HOST, (uint16_t)*port));
    int fd = socket_open(SOCKET_UDP, &address);
    *port = socket_address_port(&address);
    return fd;
}

int free_udp_port(void) {
    int port = 0;
    file_close(open_udp_port(&port));
    return port;
}
