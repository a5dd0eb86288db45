/* The ranks of the look-ahead queue: how much of each is in OPEN or in flight, and so which may be
 * popped. Plain C, for Frama-C. */
#ifndef BV_SEARCH_RANK_WINDOW_H
#define BV_SEARCH_RANK_WINDOW_H

#include <stdbool.h>
#include <stdint.h>

enum { BV_WINDOW_RANKS = 32 };

typedef struct bv_rank_window {
    uint32_t least_rank, look_ahead;
    uint64_t held[BV_WINDOW_RANKS]; /* by rank - least_rank, up to look_ahead + 1 */
} bv_rank_window;

/*@ predicate is_window(bv_rank_window *w) =
      \valid(w) && w->look_ahead + 2 <= BV_WINDOW_RANKS &&
      w->least_rank <= UINT32_MAX - BV_WINDOW_RANKS;

    // R4
    predicate spans(bv_rank_window *w, integer rank) =
      w->least_rank <= rank <= w->least_rank + w->look_ahead + 1;

    logic integer held_at(bv_rank_window *w, integer rank) =
      0 <= rank - w->least_rank <= w->look_ahead + 1 ? w->held[rank - w->least_rank] : 0; */

/*@ requires is_window(window) && spans(window, rank);
    assigns \nothing;
    ensures R3: \result != 0 <==> rank <= window->least_rank + window->look_ahead; */
static inline bool bv_rank_window_admits(const bv_rank_window *window, uint32_t rank) {
    return rank - window->least_rank <= window->look_ahead;
}

/*@ requires is_window(window) && spans(window, rank) && held_at(window, rank) < UINT64_MAX;
    assigns window->held[rank - window->least_rank];
    ensures held_at(window, rank) == \old(held_at(window, rank)) + 1; */
static inline void bv_rank_window_enter(bv_rank_window *window, uint32_t rank) {
    window->held[rank - window->least_rank]++;
}

/*@ requires is_window(window) && held_at(window, rank) > 0;
    assigns window->held[rank - window->least_rank];
    ensures held_at(window, rank) == \old(held_at(window, rank)) - 1; */
static inline void bv_rank_window_leave(bv_rank_window *window, uint32_t rank) {
    window->held[rank - window->least_rank]--;
}

/* Moves least_rank up to the least rank that is held. False, and no change, if none is. */
/*@ requires is_window(window);
    assigns window->least_rank, window->held[0 .. window->look_ahead + 1];
    ensures R2: window->least_rank >= \old(window->least_rank);
    ensures passes_none: \forall integer i; 0 <= i < window->least_rank - \old(window->least_rank)
      ==> i <= window->look_ahead + 1 && \old(window->held[i]) == 0;
    ensures keeps: \forall integer i; 0 <= i <= window->look_ahead + 1 ==>
      \let from = i + window->least_rank - \old(window->least_rank);
      window->held[i] == (from <= window->look_ahead + 1 ? \old(window->held[from]) : 0);
    ensures least: \result != 0 ==> held_at(window, window->least_rank) > 0;
    ensures empty: \result == 0 ==> \forall integer rank; held_at(window, rank) == 0; */
bool bv_rank_window_slide(bv_rank_window *window);

#endif
