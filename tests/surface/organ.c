#include "tests/surface/organ.h"

bevel_volume plain_grid(void) {
    bevel_volume grid;
    bevel_volume_init(&grid, sizeof grid);
    for (int a = 0; a < 3; a++) {
        grid.shape[a] = 48;
        grid.affine[a][3] = -24;
    }
    return grid;
}

bevel_volume sampled(bevel_volume grid, const char *name, voxel_rule rule, const void *context) {
    float *values = malloc(grid.shape[0] * grid.shape[1] * grid.shape[2] * sizeof *values);
    CHECK(values);
    grid.name = name;
    grid.type = BEVEL_VOXEL_FLOAT32;
    grid.data = values;
    for (size_t k = 0; k < grid.shape[2]; k++)
        for (size_t j = 0; j < grid.shape[1]; j++)
            for (size_t i = 0; i < grid.shape[0]; i++)
                *values++ =
                    (float)rule(context, voxel_centre(&grid, (double)i, (double)j, (double)k));
    return grid;
}

double in_ball(const void *context, bv_vec centre) {
    const bv_sphere *ball = context;
    return bv_distance(centre, ball->centre) <= ball->radius;
}

bevel_mask *mask_of(bevel_volume grid, const char *name, voxel_rule rule, const void *context) {
    const bevel_volume volume = sampled(grid, name, rule, context);
    bevel_mask *mask = NULL;
    CHECK_OK(bevel_mask_create(&volume, &mask, &why));
    free((void *)volume.data);
    return mask;
}

bevel_mask *ball_mask(const char *name, bv_vec centre, double radius) {
    return mask_of(plain_grid(), name, in_ball, &(bv_sphere){centre, radius});
}

void open_organ(organ *o, double entry_clearing, double margin) {
    bevel_volume inside = sampled(plain_grid(), "liver", in_ball, &(bv_sphere){{0, 0, 0}, 20});
    inside.entry_clearing = entry_clearing;
    inside.margin = margin;
    o->world = new_world();
    CHECK_OK(bevel_world_add_inside(o->world, &inside, &why));
    bevel_start_def_init(&o->start, sizeof o->start);
    CHECK_OK(bevel_mask_create(&inside, &o->start.surface, &why));
    free((void *)inside.data);
    o->start.max_angle = BV_PI / 6;
    bevel_goal_def_init(&o->goal, sizeof o->goal);
    o->goal.mask = ball_mask("tumour", (bv_vec){6, 0, 0}, 4);
    o->goal.depth = 1;
    bevel_query_init(&o->query, sizeof o->query);
    o->query.start_defs = &o->start;
    o->query.goal_defs = &o->goal;
    o->query.start_def_count = o->query.goal_def_count = 1;
}

void close_organ(organ *o) {
    bevel_mask_release(o->start.surface);
    bevel_mask_release(o->start.within_mask);
    bevel_mask_release(o->goal.mask);
    bevel_world_release(o->world);
}

bevel_search *search_organ(organ *o, const bevel_options *options, uint64_t nodes) {
    bevel_world_finish(o->world, NULL);
    bevel_search *search = NULL;
    CHECK_OK(bevel_search_create(o->world, &o->query, options, &search, &why));
    run_for(search, nodes);
    return search;
}

bevel_verdict verdict_of(const bevel_world *world, bevel_query query, const bevel_result *plan) {
    bevel_verdict verdict = {.size = sizeof verdict};
    query.start = plan->start;
    CHECK_OK(bevel_check(world, &query, plan->arcs, plan->arc_count, &verdict, &why));
    return verdict;
}
