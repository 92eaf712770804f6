/* A real JACK server with no hardware, a client that feeds and records its ports, and the built
 * command playing into it. Everything stays on this machine's loopback. */
#ifndef PINNA_TESTS_LIVE_STUDIO_H
#define PINNA_TESTS_LIVE_STUDIO_H

#include "support/product.h"

enum { PERIOD = 128, TAPE_FRAMES = 20 * RATE };

/* A test's teardown: ends whatever it has left running. */
int studio_close(void **state);
#define STUDIO_CASE(name) cmocka_unit_test_teardown(name, studio_close)

/* The server waits for its clients, so that a busy machine loses no block. */
void studio_open(int rate_hz, int period_frames);
void studio_stop_server(void);

/* The client's port "out" plays this round and round. */
void studio_feed(const char *port, const float *samples, size_t frames);

/* What the next `frames` bring to the client's two inputs, and all that has come since `from`. */
stereo studio_listen(size_t frames);
size_t studio_now(void);
stereo studio_since(size_t from);

/* Runs `pinna play` or another command with these arguments, and waits until it says that it is
 * playing. It has a terminal, whose text so far player_said() gives. */
void player_start(const char *format, ...) PRINTF_LIKE(1);
const char *player_said(void);
void player_await(const char *words);
void player_type(const char *keys);

/* The number that follows these words in what it has said. */
int player_port(const char *words);

/* Waits for its end. `out` is its standard output. */
outcome player_end(void);

/* A message with floats. */
blob osc_packet(const char *address, const float *values, size_t count);
#define OSC(address, ...)                                                                          \
    osc_packet(address, (const float[]){__VA_ARGS__}, COUNT_OF(((const float[]){__VA_ARGS__})))
void send_udp(int port, blob packet);

/* To the player's OSC port. */
void send_osc(blob packet);

/* Sends a raw request to the player's page, and returns the whole answer. */
const char *http(const char *request);
const char *http_get(const char *route);
const char *http_command(const char *json);

#endif
