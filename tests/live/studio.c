#include "live/studio.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <jack/jack.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/clock.h"

#define PATIENCE_S 60.0

static pid_t server, player;
static int terminal = -1;
static const char *said;
static jack_client_t *client;
static jack_port_t *ports[3];
static float tape[2][TAPE_FRAMES];
static atomic_size_t taped, feed_frames;
static const float *_Atomic fed;

/* Under a sanitizer, each turn of a waiting loop may come long after the last. */
static void be_patient(double began_s, const char *what) {
    if (clock_now_s() - began_s > PATIENCE_S)
        fail_msg("waited in vain for %s; the player said: %s", what, player_said());
    usleep(2000);
}

static pid_t spawn(const char *line, const char *terminal_path) {
    pid_t child = fork();
    if (child)
        return child;
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (terminal_path) {
        setsid();
        int own = open(terminal_path, O_RDWR);
        dup2(own, STDIN_FILENO);
        dup2(own, STDERR_FILENO);
    }
    execl("/bin/sh", "sh", "-c", line, NULL);
    _exit(127);
}

static int on_process(jack_nframes_t frames, void *context) {
    (void)context;
    size_t at = atomic_load(&taped), loop = atomic_load(&feed_frames);
    float *out = jack_port_get_buffer(ports[2], frames);
    for (size_t i = 0; i < frames; i++)
        out[i] = loop ? fed[(at + i) % loop] : 0;
    for (size_t ear = 0; ear < 2; ear++) {
        const float *heard = jack_port_get_buffer(ports[ear], frames);
        for (size_t i = 0; i < frames; i++)
            tape[ear][(at + i) % TAPE_FRAMES] = heard[i];
    }
    atomic_store(&taped, at + frames);
    return 0;
}

static void say_nothing(const char *message) {
    (void)message;
}

void studio_open(int rate_hz, int period_frames) {
    static const char *const names[] = {"in_1", "in_2", "out"};
    /* JACK keeps a short table of servers, and frees a dead one's place only for the same name. */
    setenv("JACK_DEFAULT_SERVER", "pinna-test", 1);
    setenv("JACK_NO_AUDIO_RESERVATION", "1", 1);
    server = spawn(formatted("exec jackd -n pinna-test -r -S -t 5000 -d dummy -r %d -p %d "
                             ">jackd.log 2>&1",
                             rate_hz, period_frames),
                   NULL);
    jack_set_error_function(say_nothing);
    for (double began_s = clock_now_s();
         !(client = jack_client_open("tape", JackNoStartServer, NULL));)
        be_patient(began_s, "jackd");
    for (size_t i = 0; i < 3; i++)
        ports[i] = jack_port_register(client, names[i], JACK_DEFAULT_AUDIO_TYPE,
                                      i < 2 ? JackPortIsInput : JackPortIsOutput, 0);
    atomic_store(&feed_frames, 0);
    jack_set_process_callback(client, on_process, NULL);
    assert_int_equal(jack_activate(client), 0);
}

static void end(pid_t *process) {
    if (*process > 0 && kill(*process, SIGTERM) == 0)
        waitpid(*process, NULL, 0);
    *process = 0;
}

void studio_stop_server(void) {
    if (client)
        jack_client_close(client);
    client = NULL;
    end(&server);
}

int studio_close(void **state) {
    (void)state;
    end(&player);
    studio_stop_server();
    return 0;
}

void studio_feed(const char *port, const float *samples, size_t frames) {
    fed = samples;
    atomic_store(&feed_frames, frames);
    assert_int_equal(jack_connect(client, "tape:out", port), 0);
}

size_t studio_now(void) {
    return atomic_load(&taped);
}

static stereo cut(size_t from, size_t frames) {
    stereo heard = {{zeros(frames), zeros(frames)}, frames, RATE};
    assert_below(frames, TAPE_FRAMES - RATE);
    for (size_t i = 0; i < 2 * frames; i++)
        heard.ears[i % 2][i / 2] = tape[i % 2][(from + i / 2) % TAPE_FRAMES];
    return heard;
}

stereo studio_since(size_t from) {
    return cut(from, studio_now() - from);
}

stereo studio_listen(size_t frames) {
    size_t from = studio_now();
    for (double began_s = clock_now_s(); studio_now() < from + frames; player_said())
        be_patient(began_s, "sound");
    return cut(from, frames);
}

const char *player_said(void) {
    char bytes[4096];
    for (ssize_t count; terminal >= 0 && (count = read(terminal, bytes, sizeof bytes)) > 0;)
        said = formatted("%s%.*s", said, (int)count, bytes);
    return said;
}

void player_await(const char *words) {
    for (double began_s = clock_now_s(); !strstr(player_said(), words);) {
        siginfo_t ended = {0};
        waitid(P_PID, (id_t)player, &ended, WEXITED | WNOHANG | WNOWAIT);
        if (ended.si_pid && !strstr(player_said(), words))
            fail_msg("the player has ended, and said: %s", said);
        be_patient(began_s, words);
    }
}

void player_start(const char *format, ...) {
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    text_vformat(line, sizeof line, format, arguments);
    va_end(arguments);
    if (terminal >= 0)
        close(terminal);
    terminal = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    assert_true(terminal >= 0 && !grantpt(terminal) && !unlockpt(terminal));
    said = "";
    player = spawn(formatted("exec '%s' %s >player.out", PINNA_PROGRAM, line), ptsname(terminal));
    player_await(strstr(line, "pick") ? "playing A" : "q quit");
}

void player_type(const char *keys) {
    assert_int_equal(write(terminal, keys, strlen(keys)), strlen(keys));
}

int player_port(const char *words) {
    assert_mentions(said, words);
    return (int)strtol(strstr(said, words) + strlen(words), NULL, 10);
}

outcome player_end(void) {
    int status = 0;
    for (double began_s = clock_now_s(); !waitpid(player, &status, WNOHANG); player_said())
        be_patient(began_s, "the player's end");
    player = 0;
    if (strstr(player_said(), "Sanitizer") || !WIFEXITED(status))
        fail_msg("%s", said);
    return (outcome){WEXITSTATUS(status), load_file("player.out").data, said};
}

static blob padded(const char *words) {
    return JOIN(blob_text(words), blob_of(NULL, 4 - strlen(words) % 4));
}

blob osc_packet(const char *address, const float *values, size_t count) {
    blob packet = JOIN(padded(address), padded(formatted(",%.*s", (int)count, "ffffffff")));
    for (size_t i = 0; i < count; i++) {
        uint32_t bits;
        memcpy(&bits, &values[i], 4);
        packet = JOIN(packet, little(htonl(bits), 4));
    }
    return packet;
}

static int connected(int type, int port) {
    struct sockaddr_in to = {AF_INET, htons((uint16_t)port), {htonl(INADDR_LOOPBACK)}};
    int fd = socket(AF_INET, type, 0);
    assert_int_equal(connect(fd, (struct sockaddr *)&to, sizeof to), 0);
    return fd;
}

void send_udp(int port, blob packet) {
    int fd = connected(SOCK_DGRAM, port);
    assert_int_equal(send(fd, packet.data, packet.size, 0), packet.size);
    close(fd);
}

void send_osc(blob packet) {
    send_udp(player_port("OSC on UDP port "), packet);
}

const char *http(const char *request) {
    int fd = connected(SOCK_STREAM, player_port("http://127.0.0.1:"));
    const char *answer = "";
    char bytes[8192];
    assert_int_equal(send(fd, request, strlen(request), 0), strlen(request));
    for (ssize_t count; (count = recv(fd, bytes, sizeof bytes, 0)) > 0;)
        answer = formatted("%s%.*s", answer, (int)count, bytes);
    close(fd);
    player_said();
    return answer;
}

const char *http_get(const char *route) {
    return http(formatted("GET %s HTTP/1.0\r\nHost: localhost\r\n\r\n", route));
}

const char *http_command(const char *json) {
    return http(formatted("POST /command HTTP/1.0\r\nHost: localhost\r\nContent-Type: "
                          "application/json\r\nContent-Length: %zu\r\n\r\n%s",
                          strlen(json), json));
}
