/* Motion primitives, their rank and their refinement. Integers only, for Frama-C. */
#ifndef BV_SEARCH_PRIMITIVE_H
#define BV_SEARCH_PRIMITIVE_H

#include <stdbool.h>
#include <stdint.h>

enum { BV_COARSEST_COUNT = 5 };

/* The ways to refine a primitive. */
enum { BV_SHORTER, BV_LONGER, BV_MORE_ROLL, BV_LESS_ROLL, BV_WAYS };

/* Advances length * max_step / 2^length_level after rolling roll * (pi / 2) / 2^roll_level. Both
 * fractions are in lowest terms, so a primitive has one spelling. */
typedef struct bv_primitive {
    uint16_t length, roll;
    uint8_t length_level, roll_level;
    bool curved;
} bv_primitive;

typedef struct bv_refinement {
    int length_levels, roll_levels; /* the finest that the cutoff allows */
    bool any_order; /* refine rolls at every length level, which repeats primitives */
} bv_refinement;

/*@ logic integer two_to(integer n) =
      n <= 0 ? 1 : n == 1 ? 2 : n == 2 ? 4 : n == 3 ? 8 : n == 4 ? 16 : n == 5 ? 32 :
      n == 6 ? 64 : n == 7 ? 128 : n == 8 ? 256 : n == 9 ? 512 : n == 10 ? 1024 :
      n == 11 ? 2048 : n == 12 ? 4096 : n == 13 ? 8192 : 16384;

    lemma two_to_doubles: \forall integer n; 0 <= n < 14 ==> two_to(n + 1) == 2 * two_to(n);
    lemma two_to_fits: \forall integer n;
      1 <= two_to(n) <= 16384 && (n <= 12 ==> two_to(n) <= 4096);

    predicate is_lattice(bv_refinement *l) =
      \valid_read(l) && 0 <= l->length_levels <= 14 && 0 <= l->roll_levels <= 12;

    // At most max_step, under a full turn, and in lowest terms.
    predicate is_primitive(bv_primitive p) =
      0 <= p.length_level <= 14 && 0 <= p.roll_level <= 12 &&
      1 <= p.length <= two_to(p.length_level) && p.length % 2 == 1 &&
      0 <= p.roll < 4 * two_to(p.roll_level) && (p.roll_level > 0 ==> p.roll % 2 == 1) &&
      (!p.curved ==> p.roll == 0 && p.roll_level == 0);

    predicate within_cutoff(bv_refinement *l, bv_primitive p) =
      is_primitive(p) && p.length_level <= l->length_levels && p.roll_level <= l->roll_levels;

    predicate same_length(bv_primitive p, bv_primitive q) =
      p.length == q.length && p.length_level == q.length_level;
    predicate same_roll(bv_primitive p, bv_primitive q) =
      p.roll == q.roll && p.roll_level == q.roll_level;
    predicate same(bv_primitive p, bv_primitive q) =
      same_length(p, q) && same_roll(p, q) && p.curved == q.curved;

    predicate finer_length(bv_primitive p, bv_primitive q, integer side) =
      q.length == 2 * p.length + side && q.length_level == p.length_level + 1 &&
      same_roll(p, q) && p.curved == q.curved;
    predicate finer_roll(bv_primitive p, bv_primitive q, integer side) =
      q.roll == 2 * p.roll + side && q.roll_level == p.roll_level + 1 &&
      same_length(p, q) && p.curved == q.curved;

    predicate finer(bv_primitive p, bv_primitive q, integer way) =
      (way == BV_SHORTER && finer_length(p, q, -1)) ||
      (way == BV_LONGER && finer_length(p, q, 1)) ||
      (way == BV_MORE_ROLL && finer_roll(p, q, 1)) ||
      (way == BV_LESS_ROLL && finer_roll(p, q, -1));

    predicate may_refine(bv_primitive p, integer way) =
      (way == BV_SHORTER && p.length_level < 14) ||
      (way == BV_LONGER && 0 < p.length_level < 14) ||
      (way == BV_MORE_ROLL && p.curved && p.roll_level < 12) ||
      (way == BV_LESS_ROLL && p.curved && 0 < p.roll_level < 12);

    predicate refines(bv_primitive p, bv_primitive q, integer any_order) =
      finer_length(p, q, -1) || finer_length(p, q, 1) ||
      ((p.length_level == 0 || any_order != 0) &&
       (finer_roll(p, q, 1) || (p.roll_level > 0 && finer_roll(p, q, -1))));

    // So no primitive is made twice, and no hash set is needed.
    lemma one_source: \forall bv_primitive p, other, q;
      is_primitive(p) && is_primitive(other) && refines(p, q, 0) && refines(other, q, 0) ==>
      same(p, other);
*/

/* The straight one, then the four curved ones. */
/*@ requires 0 <= index < BV_COARSEST_COUNT;
    assigns \nothing;
    ensures is_primitive(\result) && \result.length_level == 0 && \result.roll_level == 0;
    ensures index == 0 ==> !\result.curved;
    ensures index > 0 ==> \result.curved && \result.roll == index - 1; */
static inline bv_primitive bv_coarsest(int index) {
    const bv_primitive primitive = {1, (uint16_t)(index > 0 ? index - 1 : 0), 0, 0, index > 0};
    return primitive;
}

/*@ requires is_primitive(primitive) && parent_rank <= UINT32_MAX - 27;
    assigns \nothing;
    ensures \result == parent_rank + 1 + primitive.length_level + primitive.roll_level; */
static inline uint32_t bv_rank(uint32_t parent_rank, bv_primitive primitive) {
    return parent_rank + 1U + primitive.length_level + primitive.roll_level;
}

/* Whether `primitive` has a refinement that way. */
/*@ requires is_lattice(lattice) && within_cutoff(lattice, primitive);
    requires 0 <= way < BV_WAYS;
    assigns \nothing;
    ensures \result != 0 ==> may_refine(primitive, way);
    ensures sound: \forall bv_primitive q; \result != 0 && finer(primitive, q, way) ==>
      q.length_level <= lattice->length_levels && q.roll_level <= lattice->roll_levels &&
      refines(primitive, q, lattice->any_order);
    ensures complete: \forall bv_primitive q;
      within_cutoff(lattice, q) && finer(primitive, q, way) &&
      refines(primitive, q, lattice->any_order) ==> \result != 0; */
static inline bool bv_refines(const bv_refinement *lattice, bv_primitive primitive, int way) {
    if (way == BV_SHORTER || way == BV_LONGER)
        return primitive.length_level < lattice->length_levels &&
               (way == BV_SHORTER || primitive.length_level > 0);
    return primitive.curved && primitive.roll_level < lattice->roll_levels &&
           (primitive.length_level == 0 || lattice->any_order) &&
           (way == BV_MORE_ROLL || primitive.roll_level > 0);
}

/*@ requires is_primitive(primitive) && may_refine(primitive, way);
    assigns \nothing;
    ensures finer(primitive, \result, way);
    ensures is_primitive(\result);
    ensures R1: \result.length_level + \result.roll_level ==
                primitive.length_level + primitive.roll_level + 1; */
static inline bv_primitive bv_refined(bv_primitive primitive, int way) {
    const int side = way == BV_LONGER || way == BV_MORE_ROLL ? 1 : -1;
    if (way == BV_SHORTER || way == BV_LONGER) {
        primitive.length = (uint16_t)(2 * primitive.length + side);
        primitive.length_level++;
    } else {
        primitive.roll = (uint16_t)(2 * primitive.roll + side);
        primitive.roll_level++;
    }
    return primitive;
}

#endif
