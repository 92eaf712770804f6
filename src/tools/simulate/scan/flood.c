/* The air and the solid spread from the nodes that they have, and never through the mesh. The node
 * with most room around it always goes first. Where the mesh has a hole, the two therefore reach it
 * together from either side, and meet at its narrowest:
 *
 *             air  v  v  v
 *       ========- - - - - - -========      = the mesh
 *           solid  ^  ^  ^                 - where the floods meet
 *
 * So a hole of any size is closed, and no narrow passage of real air is. This is the watershed of
 * the distance transform, by Meyer's flooding with a queue for each level. */
#include "tools/simulate/scan/solid.h"

enum { LEVELS = UINT16_MAX + 1 };
#define NO_NODE UINT32_MAX

typedef struct node_queue {
    uint32_t first;
    uint32_t last;
} node_queue;

typedef struct flood {
    solid *body;
    size_t node_count;
    size_t strides[AXES];
    const uint16_t *clearances;
    uint32_t *links;    /* from a node to the next in its queue */
    node_queue *queues; /* [LEVELS] */
    size_t level;       /* every higher queue is empty */
} flood;

static void enqueue(flood *self, size_t node) {
    node_queue *queue = &self->queues[MIN(self->clearances[node], self->level)];
    self->links[node] = NO_NODE;
    if (queue->first == NO_NODE)
        queue->first = (uint32_t)node;
    else
        self->links[queue->last] = (uint32_t)node;
    queue->last = (uint32_t)node;
}

/* A step off the lattice's side leads to an outermost node, which is known, or past its ends. */
static bool is_unknown(const flood *self, size_t node) {
    return node < self->node_count && self->body->states[node] == NODE_UNKNOWN;
}

static bool has_unknown_neighbour(const flood *self, size_t node) {
    for (size_t axis = 0; axis < AXES; axis++)
        if (is_unknown(self, node - self->strides[axis]) ||
            is_unknown(self, node + self->strides[axis]))
            return true;
    return false;
}

static void claim(flood *self, size_t node, uint8_t state) {
    self->body->states[node] = state;
    enqueue(self, node);
}

static void spread_from(flood *self, size_t node) {
    uint8_t state = self->body->states[node];
    bool touches_mesh = self->clearances[node] == 0;

    for (size_t axis = 0; axis < AXES; axis++) {
        size_t below = node - self->strides[axis];
        size_t above = node + self->strides[axis];
        if (is_unknown(self, below) && !(touches_mesh && solid_is_crossed(self->body, below, axis)))
            claim(self, below, state);
        if (is_unknown(self, above) && !(touches_mesh && solid_is_crossed(self->body, node, axis)))
            claim(self, above, state);
    }
}

static void empty_queue(flood *self, node_queue *queue) {
    while (queue->first != NO_NODE) {
        size_t node = queue->first;
        queue->first = self->links[node];
        spread_from(self, node);
    }
}

bool solid_flood(solid *self, const uint16_t *clearances, uint32_t *links) {
    arena scratch = {0};
    flood run = {.body = self,
                 .node_count = lattice_size(&self->nodes),
                 .clearances = clearances,
                 .links = links,
                 .queues = ARENA_NEW(&scratch, node_queue, LEVELS),
                 .level = LEVELS - 1};
    if (!run.queues)
        return false;
    for (size_t axis = 0; axis < AXES; axis++)
        run.strides[axis] = lattice_stride(&self->nodes, axis);
    for (size_t level = 0; level < LEVELS; level++)
        run.queues[level].first = NO_NODE;

    for (size_t node = 0; node < run.node_count; node++)
        if (self->states[node] != NODE_UNKNOWN && has_unknown_neighbour(&run, node))
            enqueue(&run, node);
    for (size_t passed = 0; passed < LEVELS; passed++) {
        run.level = LEVELS - 1 - passed;
        empty_queue(&run, &run.queues[run.level]);
    }

    /* What neither has reached is walled in. */
    for (size_t node = 0; node < run.node_count; node++)
        if (self->states[node] == NODE_UNKNOWN)
            self->states[node] = NODE_SOLID;

    arena_free(&scratch);
    return true;
}
