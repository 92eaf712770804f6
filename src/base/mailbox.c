#include "base/mailbox.h"

#include <string.h>

enum { SLOT_MASK = 3, UNREAD = 4 };

void mailbox_init(mailbox *box, arena *pool, size_t value_bytes) {
    box->slots = arena_alloc(pool, 3, value_bytes);
    box->value_bytes = value_bytes;
    box->writing = 0;
    box->reading = 1;
    atomic_init(&box->waiting, 2);
}

void mailbox_post(mailbox *box, const void *value) {
    memcpy(box->slots + box->writing * box->value_bytes, value, box->value_bytes);
    box->writing = atomic_exchange(&box->waiting, box->writing | UNREAD) & SLOT_MASK;
}

const void *mailbox_take(mailbox *box) {
    if (!(atomic_load(&box->waiting) & UNREAD))
        return NULL;
    box->reading = atomic_exchange(&box->waiting, box->reading) & SLOT_MASK;
    return box->slots + box->reading * box->value_bytes;
}
