/* make_seeds FOLDER: writes a first corpus for each fuzz target. */
#include <sys/stat.h>

#include "seeds.h"

static const char *root;

void seed(const char *target, blob content) {
    static int count;
    mkdir(formatted("%s/%s", root, target), 0777);
    save(formatted("%s/%s/seed-%d", root, target, count++), content);
}

int main(int argc, char **argv) {
    if (argc != 2)
        return 2;
    root = argv[1];
    mkdir(root, 0777);
    seed_adm();
    seed_atmos();
    seed_containers();
    seed_films();
    seed_listener();
    seed_meshes();
    seed_packets();
    seed_texts();
    arena_free(&test_pool);
    return 0;
}
