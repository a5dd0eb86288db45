#include "planner/search/rank_window.h"

bool bv_rank_window_slide(bv_rank_window *window) {
    const uint32_t ranks = window->look_ahead + 2;
    uint32_t shift = 0;
    /*@ loop invariant shift <= ranks;
        loop invariant \forall integer i; 0 <= i < shift ==> window->held[i] == 0;
        loop assigns shift;
        loop variant ranks - shift; */
    while (shift < ranks && window->held[shift] == 0)
        shift++;
    if (shift == ranks)
        return false;
    /*@ loop invariant i <= ranks;
        loop invariant \forall integer j; 0 <= j < i ==> \let from = j + shift;
          window->held[j] == (from < ranks ? \at(window->held[from], Pre) : 0);
        loop invariant \forall integer j; i <= j < ranks ==>
          window->held[j] == \at(window->held[j], Pre);
        loop assigns i, window->held[0 .. ranks - 1];
        loop variant ranks - i; */
    for (uint32_t i = 0; i < ranks; i++)
        window->held[i] = i + shift < ranks ? window->held[i + shift] : 0;
    window->least_rank += shift;
    return true;
}
