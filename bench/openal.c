/* openal SOURCES BLOCK: OpenAL Soft with its own HRTF on the loopback device, under the same load
 * as engine.c. Prints the share of one core, in per cent. */
#include <stdio.h>
#include <stdlib.h>

#define AL_ALEXT_PROTOTYPES
#include <AL/al.h>
#include <AL/alext.h>

#include "circling.h"

static ALCdevice *device;
static ALuint voices[LIMIT_SOURCES];

static void render(size_t sources, size_t block, size_t frame) {
    static float ears[2 * LARGEST_BLOCK];
    for (size_t i = 0; i < sources; i++) {
        polar at = circling_position(i, frame);
        vec3 to = direction_of(at.azimuth_deg, at.elevation_deg);
        alSource3f(voices[i], AL_POSITION, to.x, to.z, -to.y);
    }
    alcRenderSamplesSOFT(device, ears, (ALCsizei)block);
}

int main(int argc, char **argv) {
    static int16_t noise[RATE];
    size_t sources = argc == 3 ? strtoul(argv[1], NULL, 10) : 0,
           block = sources ? strtoul(argv[2], NULL, 10) : 0;
    const ALCint wishes[] = {ALC_FREQUENCY,
                             RATE,
                             ALC_FORMAT_CHANNELS_SOFT,
                             ALC_STEREO_SOFT,
                             ALC_FORMAT_TYPE_SOFT,
                             ALC_FLOAT_SOFT,
                             ALC_HRTF_SOFT,
                             ALC_TRUE,
                             ALC_MONO_SOURCES,
                             (ALCint)sources,
                             0};
    ALCint has_hrtf = 0, state = 0;
    device = block && block <= LARGEST_BLOCK && sources <= LIMIT_SOURCES
                 ? alcLoopbackOpenDeviceSOFT(NULL)
                 : NULL;
    if (device && alcMakeContextCurrent(alcCreateContext(device, wishes)))
        alcGetIntegerv(device, ALC_HRTF_SOFT, 1, &has_hrtf);
    if (!has_hrtf) {
        fprintf(stderr, "usage: openal SOURCES BLOCK; it needs OpenAL Soft with an HRTF\n");
        return 1;
    }
    for (size_t i = 0; i < RATE; i++)
        noise[i] = (int16_t)(300 * (random_at(i) - 0.5));
    ALuint buffer = 0;
    alGenBuffers(1, &buffer);
    alBufferData(buffer, AL_FORMAT_MONO16, noise, sizeof noise, RATE);
    alGenSources((ALsizei)sources, voices);
    for (size_t i = 0; i < sources; i++) {
        alSourcei(voices[i], AL_BUFFER, (ALint)buffer);
        alSourcei(voices[i], AL_LOOPING, AL_TRUE);
    }
    alSourcePlayv((ALsizei)sources, voices);
    double share = circling_load(render, sources, block);
    alGetSourcei(voices[sources - 1], AL_SOURCE_STATE, &state);
    printf("%.3f\n", share);
    ALCcontext *context = alcGetCurrentContext();
    alDeleteSources((ALsizei)sources, voices);
    alDeleteBuffers(1, &buffer);
    alcMakeContextCurrent(NULL);
    alcDestroyContext(context);
    alcCloseDevice(device);
    return state != AL_PLAYING;
}
