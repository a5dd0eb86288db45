#include "planner/verify/approach_arc.h"

/* About a brick of a clinical scan: longer pieces have more voxels in the corners of their boxes,
 * and shorter ones look at the same bricks again. */
static const double PIECE_LENGTH = 4, PIECE_TURN = 0.5;

/* Soundness: covers the rounding of a piece's ends, in mm and relative to a coordinate. */
static const double CULL_MARGIN = 1e-6;

static void approach_obstacle(bv_approach *approach, int number, const bv_obstacle *obstacle,
                              const bv_stretch *stretch) {
    if (bv_approach_is_over(approach) || (approach->only >= 0 && approach->only != number))
        return;
    switch (obstacle->kind) {
    case BV_OBSTACLE_MASK:
        bv_approach_mask(approach, number, obstacle, stretch);
        break;
    case BV_OBSTACLE_SHAPE:
        bv_approach_shape(approach, number, obstacle, stretch);
        break;
    case BV_OBSTACLE_DISTANCE:
        bv_approach_by_distance(approach, number, obstacle, stretch);
        break;
    case BV_OBSTACLE_YES_NO:
        bv_approach_by_samples(approach, number, obstacle, stretch);
        break;
    }
}

static void approach_piece(bv_approach *approach, const bv_stretch *piece) {
    const bv_world *world = approach->world;
    for (size_t m = 0; m < world->mask_count; m++)
        approach_obstacle(approach, (int)m, &world->obstacles[m], piece);
    /* No point of the piece is farther from its start than it is long. */
    const bv_vec from = piece->from.position;
    const double extent = piece->length + piece->to.drift + CULL_MARGIN * (1 + bv_extent(from));
    bv_nearby_solids nearby;
    bv_nearby_start(&nearby, world, approach->overlay, from);
    for (const bv_obstacle *solid;
         (solid = bv_nearby_next(&nearby,
                                 extent + bv_max(approach->inflation + approach->clearance, 0)));)
        approach_obstacle(approach, nearby.number, solid, piece);
}

void bv_approach_arc(bv_approach *approach, const bv_stretch *arc) {
    const bv_world *world = approach->world;
    const size_t parts =
        bv_stretch_parts(arc, bv_max(PIECE_LENGTH, approach->inflation), PIECE_TURN);
    for (size_t p = 0; p < parts && !bv_approach_is_over(approach); p++) {
        const bv_stretch piece = bv_stretch_part(arc, p, parts);
        approach_piece(approach, &piece);
    }
    for (size_t i = world->solid_end; i < world->obstacle_count && approach->deciding; i++)
        approach_obstacle(approach, (int)i, &world->obstacles[i], arc);
}
