#include "grammar/partition.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/id_map.h"
#include "base/memory.h"

enum { ROUND_LIMIT = 200 };

uint32_t *partition(size_t count, Signature *signature, const void *context) {
    uint32_t *blocks = memory_zeroed(count, sizeof *blocks);
    uint32_t *finer = memory_zeroed(count, sizeof *finer);
    IdMap firsts = {0};
    bool is_stable = false;
    for (int round = 0; round < ROUND_LIMIT && !is_stable; round++) {
        id_map_clear(&firsts);
        for (uint32_t i = 0; i < count; i++)
            finer[i] = *id_map_at(&firsts, hash_mix(signature(context, i, blocks), blocks[i]), i);
        is_stable = !memcmp(blocks, finer, count * sizeof *blocks);
        memcpy(blocks, finer, count * sizeof *blocks);
    }
    for (uint32_t i = 0; i < count && !is_stable; i++)
        blocks[i] = i;
    id_map_free(&firsts);
    free(finer);
    return blocks;
}
