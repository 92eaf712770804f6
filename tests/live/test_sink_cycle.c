/* Whom a sink blames for a drop-out. Its callbacks run here on buffers of the test's own, in place
 * of PipeWire's. */
#include "support/check.h"

#ifdef PINNA_PIPEWIRE
#include "live/audio/pipewire/sink.h"
#include "platform/clock.h"

enum { QUANTUM_FRAMES = 960 };
#define PERIOD_S ((double)QUANTUM_FRAMES / RATE)

/* It stands for a pw_stream. */
typedef struct toy_stream {
    bool has_buffer;
    float samples[2][QUANTUM_FRAMES];
    struct spa_chunk chunks[2];
    struct spa_data planes[2];
    struct spa_buffer contents;
    struct pw_buffer buffer;
} toy_stream;

typedef enum slowness { QUICK, KEPT_WAITING, TOO_MUCH_WORK } slowness;

static sink tested;
static toy_stream input;
static toy_stream ears;
static struct spa_io_position position;
static slowness rendering;

static struct pw_buffer *dequeue(struct pw_stream *stream) {
    toy_stream *self = (toy_stream *)stream;
    if (!self->has_buffer)
        return NULL;

    self->has_buffer = false;
    return &self->buffer;
}

static int queue(struct pw_stream *stream, struct pw_buffer *buffer) {
    assert_ptr_equal(buffer, &((toy_stream *)stream)->buffer);
    return 0;
}

static int trigger(struct pw_stream *stream) {
    assert_ptr_equal(stream, &ears);
    return 0;
}

/* It swaps the channels. */
static bool process(void *context, const device_period *period) {
    (void)context;
    for (size_t ear = 0; ear < 2; ear++)
        memcpy(period->ears[ear], period->inputs[1 - ear], period->frames * sizeof(float));

    if (rendering == KEPT_WAITING)
        clock_sleep_s(2 * PERIOD_S);
    double until_s = clock_thread_s() + 2 * PERIOD_S;
    while (rendering == TOO_MUCH_WORK && clock_thread_s() < until_s)
        continue;
    return true;
}

static void make_stream(toy_stream *self) {
    for (size_t i = 0; i < 2; i++) {
        memcpy(self->samples[i], noise(QUANTUM_FRAMES, 1), sizeof self->samples[i]);
        self->chunks[i] = (struct spa_chunk){.size = sizeof self->samples[i]};
        self->planes[i] = (struct spa_data){.maxsize = sizeof self->samples[i],
                                            .data = self->samples[i],
                                            .chunk = &self->chunks[i]};
    }
    self->contents = (struct spa_buffer){.n_datas = 2, .datas = self->planes};
    self->buffer = (struct pw_buffer){.buffer = &self->contents};
}

/* The clock has run before, so that no cycle wakes the control thread. */
static void open_sink(void) {
    make_stream(&input);
    make_stream(&ears);
    position.clock = (struct spa_io_clock){.rate = {1, RATE}, .duration = QUANTUM_FRAMES};
    rendering = QUICK;

    tested = (sink){.base = {.process = process, .is_playing = true},
                    .server.pw = {.stream_dequeue_buffer = dequeue,
                                  .stream_queue_buffer = queue,
                                  .stream_trigger_process = trigger},
                    .format.channels = 2,
                    .input = (struct pw_stream *)&input,
                    .running_ears = (struct pw_stream *)&ears,
                    .is_running = true,
                    .position = &position,
                    .cycle = {.ears = {zeros(QUANTUM_FRAMES), zeros(QUANTUM_FRAMES)},
                              .is_in_run = true,
                              .last_clock = position.clock}};
}

static void run_cycle(size_t skipped_cycles, bool ears_have_buffer) {
    position.clock.position += (1 + skipped_cycles) * QUANTUM_FRAMES;
    input.has_buffer = true;
    ears.has_buffer = ears_have_buffer;

    cycle_render(&tested);
    cycle_deliver(&tested);
}

static void assert_counts(unsigned long long gaps, unsigned long long own) {
    assert_int_equal(atomic_load(&tested.base.drop_outs), gaps);
    assert_int_equal(atomic_load(&tested.base.own_drop_outs), own);
}

TEST(a_cycle_hands_on_its_own_input) {
    open_sink();
    run_cycle(0, true);

    assert_memory_equal(ears.samples[0], input.samples[1], sizeof input.samples[1]);
    assert_memory_equal(ears.samples[1], input.samples[0], sizeof input.samples[0]);
    assert_counts(0, 0);
}

TEST(a_busy_machine_is_not_the_sink_s_fault) {
    open_sink();
    rendering = KEPT_WAITING;
    run_cycle(0, true);
    rendering = QUICK;
    run_cycle(2, false);

    assert_counts(1, 0);
}

TEST(too_much_work_and_a_lost_block_are) {
    open_sink();
    run_cycle(0, false);
    assert_counts(0, 1);

    rendering = TOO_MUCH_WORK;
    run_cycle(0, true);
    assert_counts(0, 2);
}

TEST(mono_fades_back_to_every_speaker_when_other_sound_joins) {
    const struct spa_audio_info_raw format = {
        .channels = 3,
        .position = {SPA_AUDIO_CHANNEL_FL, SPA_AUDIO_CHANNEL_FR, SPA_AUDIO_CHANNEL_FC}};
    const float voice[] = {1, 1, 1, 1};
    const float with_music[] = {2, 2, 2, 2};
    const float silence[] = {0, 0, 0, 0};
    mono_fold fold = {.was_silent = true, .scratch = zeros((size_t)3 * MONO_MOST_FRAMES)};

    const float *alone[] = {voice, voice, silence};
    mono_fold_apply(&fold, &format, true, alone, 4);
    assert_true(energy(alone[0], 4) + energy(alone[1], 4) == 0);
    assert_memory_equal(alone[2], voice, sizeof voice);

    const float *joined[] = {voice, with_music, silence};
    mono_fold_apply(&fold, &format, true, joined, 4);
    assert_memory_equal(joined[1], ((const float[]){0.5F, 1, 1.5F, 2}), sizeof voice);
    assert_memory_equal(joined[2], ((const float[]){0.75F, 0.5F, 0.25F, 0}), sizeof voice);

    /* Neither a film's dialogue nor a stereo player's centred sound is touched. */
    const float *dialogue[] = {silence, silence, voice};
    mono_fold_apply(&fold, &format, true, dialogue, 4);
    assert_ptr_equal(dialogue[2], voice);
    const float *centred[] = {voice, voice, silence};
    mono_fold_apply(&fold, &format, false, centred, 4);
    assert_ptr_equal(centred[0], voice);
}

RUN_TESTS(CASE(mono_fades_back_to_every_speaker_when_other_sound_joins),
          CASE(a_cycle_hands_on_its_own_input), CASE(a_busy_machine_is_not_the_sink_s_fault),
          CASE(too_much_work_and_a_lost_block_are))
#else
int main(void) {
    return EXIT_SKIPPED;
}
#endif
