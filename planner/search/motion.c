#include "planner/search/motion.h"

/* Each entry is the product of two earlier ones, so a table of n takes log n sines. */
static void fill_table(bv_cos_sin *table, size_t count, double angle) {
    table[0] = (bv_cos_sin){1, 0};
    for (size_t half = 1; half < count; half *= 2) {
        const bv_cos_sin a = {cos((double)half * angle), sin((double)half * angle)};
        for (size_t i = 0; i < half && half + i < count; i++) {
            const bv_cos_sin b = table[i];
            table[half + i] = (bv_cos_sin){a.cosine * b.cosine - a.sine * b.sine,
                                           a.sine * b.cosine + a.cosine * b.sine};
        }
    }
}

bv_status bv_motions_init(bv_motions *motions, const bv_resolution *resolution, double radius,
                          bv_ledger *ledger) {
    const size_t bends = ((size_t)1 << resolution->length_levels) + 1;
    const size_t rolls = (size_t)4 << resolution->roll_levels;
    bv_status status = BV_OK;
    bv_cos_sin *table = bv_allocate(ledger, bends + rolls, sizeof *table, &status);
    if (!table)
        return status;
    *motions = (bv_motions){.length_levels = resolution->length_levels,
                            .roll_levels = resolution->roll_levels,
                            .step = resolution->step,
                            .roll_step = resolution->roll_step,
                            .radius = radius,
                            .curvature = 1 / radius,
                            .bends = table,
                            .rolls = table + bends};
    fill_table(motions->bends, bends, resolution->step / radius);
    fill_table(motions->rolls, rolls, resolution->roll_step);
    return BV_OK;
}

void bv_motions_destroy(bv_motions *motions) {
    bv_release(motions->bends);
}

bv_arc bv_motion_arc(const bv_motions *motions, bv_primitive primitive) {
    const int half_turn = 2 << motions->roll_levels;
    const int roll = primitive.roll << (motions->roll_levels - primitive.roll_level);
    return (bv_arc){(roll > half_turn ? roll - 2 * half_turn : roll) * motions->roll_step,
                    primitive.curved ? motions->curvature : 0,
                    bv_motion_steps(motions, primitive) * motions->step};
}
