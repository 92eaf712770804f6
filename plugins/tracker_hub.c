/* Followers may read the same messages by different conventions, and may join late. So a hub keeps
 * a tracker for every convention, and a copy of each from the moment of recentring. A follower's
 * pose is then a function of its controls alone, and followers that are set alike always agree. */
#include "plugins/tracker_hub.h"

#include <stdlib.h>
#include <string.h>

#include "live/control/osc_message.h"
#include "live/control/tracker.h"
#include "platform/clock.h"
#include "platform/files.h"
#include "platform/library_lock.h"
#include "platform/live/polling.h"
#include "platform/live/sockets.h"
#include "platform/threads.h"

#define SILENT_S 1.0

enum { CONVENTION_COUNT = TRACKER_INVERSE + 1, AXES = 3 };
enum { LARGEST_PACKET_BYTES = 65536 };
enum { MOST_PACKETS_AT_ONCE = 64 }; /* so that a flood cannot keep the poses back */
enum { LONGEST_WAIT_MS = 50 }; /* before it sees its followers' controls, or that it must end */

typedef struct tracker_hub {
    uint16_t port_number;
    int fd;
    thread *reader;
    atomic_bool is_ending;
    struct tracker_hub *next;

    semaphore *followers_lock;
    follower *first_follower;

    /* The thread's own. */
    tracker latest[CONVENTION_COUNT];
    tracker centred[CONVENTION_COUNT];
    double heard_s;
    _Alignas(8) char packet[LARGEST_PACKET_BYTES];
} tracker_hub;

/* The library's lock guards the list, and is held while a follower joins or leaves. */
static tracker_hub *first_hub;

static void recentre(tracker_hub *self) {
    memcpy(self->centred, self->latest, sizeof self->centred);
}

static bool take_message(void *context, const osc_message *message) {
    tracker_hub *self = context;
    if (strcmp(message->address, "/pinna/recentre") == 0) {
        recentre(self);
        return true;
    }

    double now_s = clock_now_s();
    for (size_t i = 0; i < CONVENTION_COUNT; i++)
        if (tracker_take_osc(&self->latest[i], message->address, message->values, message->count,
                             now_s))
            self->heard_s = now_s;
    return true;
}

static void read_packets(tracker_hub *self) {
    for (size_t count = 0; count < MOST_PACKETS_AT_ONCE; count++) {
        socket_address sender;
        int64_t bytes = socket_receive(self->fd, self->packet, sizeof self->packet, &sender);
        if (bytes < 0)
            return;
        osc_packet_read(self->packet, (size_t)bytes, take_message, self);
    }
}

static rotation pose_with_inversions(const tracker *original, unsigned inverted_axes) {
    tracker inverted = *original;
    for (size_t axis = 0; axis < AXES; axis++)
        if (inverted_axes >> axis & 1)
            inverted.signs[axis] = -1;
    return tracker_pose(&inverted);
}

static rotation pose_for(const tracker_hub *self, const follower *one) {
    unsigned convention = atomic_load(&one->convention);
    unsigned inverted_axes = atomic_load(&one->inverted_axes);

    rotation centre = pose_with_inversions(&self->centred[convention], inverted_axes);
    rotation now = pose_with_inversions(&self->latest[convention], inverted_axes);
    return rotation_product(rotation_inverse(centre), now);
}

static void serve_followers(tracker_hub *self) {
    bool is_live = clock_now_s() - self->heard_s < SILENT_S;
    semaphore_wait(self->followers_lock);

    for (follower *one = self->first_follower; one; one = one->next)
        if (atomic_exchange(&one->wants_recentring, false))
            recentre(self);

    for (follower *one = self->first_follower; one; one = one->next)
        mailbox_post(&one->poses, &(tracked_pose){.head = pose_for(self, one), .is_live = is_live});

    semaphore_post(self->followers_lock);
}

static void run_hub(void *context) {
    tracker_hub *self = context;
    while (!atomic_load(&self->is_ending)) {
        poll_files(&(polled_file){.fd = self->fd}, 1, LONGEST_WAIT_MS);
        read_packets(self);
        serve_followers(self);
    }
}

static void destroy_hub(tracker_hub *self) {
    atomic_store(&self->is_ending, true);
    thread_join(self->reader);
    file_close(self->fd);
    semaphore_destroy(self->followers_lock);
    free(self);
}

static bool open_socket(tracker_hub *self, diag *log) {
    socket_address address;
    if (!socket_address_parse(&address, LOOPBACK_HOST, self->port_number))
        return FAIL(log, PINNA_ERROR_OUTPUT, "this system has no address %s", LOOPBACK_HOST);

    self->fd = socket_open(SOCKET_UDP, &address);
    if (self->fd >= 0)
        return true;

    char action[64];
    text_format(action, sizeof action, "listen on port %u of %s", self->port_number, LOOPBACK_HOST);
    return FAIL_SYSTEM(log, PINNA_ERROR_OUTPUT, action, -self->fd);
}

static bool start_hub(tracker_hub *self, diag *log) {
    if (!open_socket(self, log))
        return false;

    for (size_t i = 0; i < CONVENTION_COUNT; i++) {
        tracker_init(&self->latest[i], NULL, NULL, log);
        self->latest[i].convention = (tracker_convention)i;
    }
    recentre(self);
    self->heard_s = -INFINITY;

    self->followers_lock = semaphore_create_as_lock();
    if (self->followers_lock)
        self->reader = thread_start(run_hub, self, 0);
    if (!self->reader)
        return FAIL(log, PINNA_ERROR_MEMORY, "cannot start a thread for the tracker");
    return true;
}

/* NULL on failure. */
static tracker_hub *hub_of_port(uint16_t port_number, diag *log) {
    for (tracker_hub *hub = first_hub; hub; hub = hub->next)
        if (hub->port_number == port_number)
            return hub;

    tracker_hub *hub = calloc(1, sizeof *hub);
    if (!hub) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    hub->port_number = port_number;
    hub->fd = NO_FILE;
    if (!start_hub(hub, log)) {
        destroy_hub(hub);
        return NULL;
    }

    hub->next = first_hub;
    first_hub = hub;
    return hub;
}

bool tracker_hub_join(follower *self, uint16_t port_number, diag *log) {
    /* A press of the button from before it joined must not move the others' centre. */
    atomic_store(&self->wants_recentring, false);

    library_lock();
    tracker_hub *hub = hub_of_port(port_number, log);
    if (hub) {
        semaphore_wait(hub->followers_lock);
        self->hub = hub;
        self->next = hub->first_follower;
        hub->first_follower = self;
        semaphore_post(hub->followers_lock);
    }
    library_unlock();
    return hub != NULL;
}

static void remove_follower(tracker_hub *hub, const follower *leaving) {
    semaphore_wait(hub->followers_lock);
    follower **link = &hub->first_follower;
    while (*link != leaving)
        link = &(*link)->next;
    *link = leaving->next;
    semaphore_post(hub->followers_lock);
}

static void remove_hub(tracker_hub *hub) {
    tracker_hub **link = &first_hub;
    while (*link != hub)
        link = &(*link)->next;

    *link = hub->next;
    destroy_hub(hub);
}

void tracker_hub_leave(follower *self) {
    tracker_hub *hub = self->hub;
    if (!hub)
        return;

    library_lock();
    remove_follower(hub, self);
    if (!hub->first_follower)
        remove_hub(hub);
    library_unlock();

    self->hub = NULL;
    mailbox_post(&self->poses, &(tracked_pose){.head = ROTATION_NONE});
}
