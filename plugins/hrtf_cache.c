#include "plugins/hrtf_cache.h"

#include <stdlib.h>

#include "platform/library_lock.h"

struct shared_hrtf {
    hrtf_recipe recipe;
    arena pool;
    const hrtf_table *table;
    warning_list warnings;
    size_t user_count;
    shared_hrtf *next;
};

/* The library's lock guards the list. It is held while a table is prepared, so that instances which
 * load at once wait for the first, and do not each prepare their own. */
static shared_hrtf *first_entry;

static shared_hrtf *find_entry(const hrtf_recipe *recipe) {
    shared_hrtf *entry = first_entry;
    while (entry && !hrtf_recipes_agree(&entry->recipe, recipe))
        entry = entry->next;
    return entry;
}

static void free_entry(shared_hrtf *entry) {
    arena_free(&entry->pool);
    free(entry);
}

/* NULL on failure. */
static shared_hrtf *add_entry(const hrtf_recipe *recipe, const pinna_settings *settings,
                              diag *log) {
    shared_hrtf *entry = calloc(1, sizeof *entry);
    if (!entry) {
        (void)FAIL_MEMORY(log);
        return NULL;
    }
    entry->recipe = *recipe;
    entry->pool.packs = true;

    warning_list *outer_warnings = log->warnings;
    log->warnings = &entry->warnings;
    entry->table = load_hrtf_table(&entry->pool, settings, recipe->rate_hz, log);
    log->warnings = outer_warnings;
    if (!entry->table) {
        free_entry(entry);
        return NULL;
    }

    arena_touch(&entry->pool);
    entry->next = first_entry;
    first_entry = entry;
    return entry;
}

shared_hrtf *hrtf_cache_borrow(const pinna_settings *settings, int rate_hz, diag *log) {
    hrtf_recipe recipe = hrtf_recipe_of(settings, rate_hz);

    library_lock();
    shared_hrtf *entry = find_entry(&recipe);
    if (!entry)
        entry = add_entry(&recipe, settings, log);
    if (entry)
        entry->user_count++;
    library_unlock();

    if (entry)
        diag_adopt(log, &entry->warnings);
    return entry;
}

const hrtf_table *shared_hrtf_table(const shared_hrtf *self) {
    return self->table;
}

static void remove_entry(shared_hrtf *entry) {
    shared_hrtf **link = &first_entry;
    while (*link != entry)
        link = &(*link)->next;

    *link = entry->next;
    free_entry(entry);
}

void hrtf_cache_give_back(void *borrowed) {
    shared_hrtf *entry = borrowed;

    library_lock();
    entry->user_count--;
    if (entry->user_count == 0)
        remove_entry(entry);
    library_unlock();
}
