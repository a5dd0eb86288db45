#include "planner/steering/selection.h"
#include "tests/support/check.h"

enum { FULL = BV_MAX_CONTENDERS };

static bv_robust_search search;
static bv_subproblem subproblems[FULL + 1];

static void admit(size_t start, double cost) {
    bv_status status = BV_OK;
    bv_contender *contender = bv_allocate_zeroed(NULL, 1, sizeof *contender, &status);
    CHECK(contender != NULL);
    subproblems[start].start = start;
    contender->subproblem = &subproblems[start];
    contender->plan.cost = cost;
    bv_selection_admit(&search, contender);
}

static bool holds(double cost) {
    bool found = false;
    for (int c = 0; c < search.count; c++)
        found |= search.contenders[c]->plan.cost == cost;
    return found;
}

/* When it is full a start's second plan goes first, and else the last of all. */
int main(void) {
    for (size_t rank = 0; rank < FULL; rank++)
        admit(rank == 50 ? 0 : rank, (double)rank);
    admit(50, 100);
    CHECK(search.count == FULL && !holds(50) && holds(FULL - 1) && holds(100));
    admit(FULL, 101);
    CHECK(search.count == FULL && !holds(100) && holds(FULL - 1) && holds(101));
    bv_robust_destroy(&search);
    return 0;
}
