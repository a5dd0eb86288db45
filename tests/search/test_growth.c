/* A large table grows in steps, between which the search can stop, and loses nothing. */
#include "planner/search/spatial_hash.h"
#include "tests/support/check.h"

#include <stdbool.h>

enum { NODES = 300000 };

static uint32_t tag_of(uint32_t node) {
    return node / 2 * 0x9e3779b1U;
}

static void check_growth(bool ahead) {
    bv_ledger ledger = {.limit = SIZE_MAX};
    bv_spatial_hash hash = {0};
    int pauses = 0;
    for (uint32_t node = 0; node < NODES; node++) {
        bv_status status;
        while ((status = bv_spatial_hash_reserve(&hash, &ledger, 1)) == BV_UNFINISHED)
            pauses++;
        CHECK(status == BV_OK);
        bv_spatial_hash_insert(&hash, tag_of(node), node);
        /* Nodes then arrive between the steps of a move, in chains on both sides of it. */
        if (ahead && node % 101 == 0)
            CHECK(bv_spatial_hash_grow_ahead(&hash, &ledger) == BV_OK);
    }
    CHECK_THAT(ahead ? pauses < 20 : pauses > 100, "%d pauses", pauses);
    for (uint32_t node = 0; node < NODES; node += 2) {
        const bv_hash_link later = hash.links[bv_hash_find(&hash.table, tag_of(node))->first];
        CHECK(later.node == node + 1 && hash.links[later.next].node == node);
        CHECK(hash.links[later.next].next == 0);
    }
    /* It can be dropped halfway. */
    CHECK(bv_spatial_hash_reserve(&hash, &ledger, 2 * (size_t)NODES) == BV_UNFINISHED);
    bv_spatial_hash_destroy(&hash);
    CHECK(ledger.used == 0);
}

int main(void) {
    check_growth(false);
    check_growth(true);
    return 0;
}
