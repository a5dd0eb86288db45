/* A test that fails unless every assumption of the optimality theorem holds and the search ends
 * with its guarantee: here, a plan at most 1% longer than any that has 0.5 mm to spare. Put in your
 * own world, query and options. */
#include <bevel/bevel.h>
#include <math.h>
#include <stdio.h>

static bevel_error make_world(bevel_world **world, bevel_message *why) {
    const double vessels[][3] = {{2, 1, 30}, {6, -3, 45}, {3, 8, 52}, {-4, 2, 40}};
    bevel_error error = bevel_world_create(NULL, world, why);
    for (size_t i = 0; !error && i < sizeof vessels / sizeof *vessels; i++)
        error = bevel_world_add_sphere(*world, "vessel", vessels[i], 3, why);
    return error ? error : bevel_world_finish(*world, why);
}

int main(void) {
    bevel_query query;
    bevel_query_init(&query, sizeof query);
    query.start = (bevel_pose){{0, 0, 0}, {1, 0, 0, 0}};
    query.goal.position[0] = 8;
    query.goal.position[1] = 4;
    query.goal.position[2] = 75;

    bevel_options options;
    bevel_options_init(&options, sizeof options);
    options.planner = BEVEL_PLANNER_RCS_STAR;
    options.seek_guarantee = 1;
    options.epsilon = 0.01;
    options.delta = 0.5;

    bevel_world *world = NULL;
    bevel_search *search = NULL;
    bevel_result result = {.size = sizeof result};
    bevel_message why;
    const int failed =
        make_world(&world, &why) || bevel_search_create(world, &query, &options, &search, &why) ||
        bevel_search_run(search, INFINITY, 5000000, &why) ||
        bevel_search_check_guarantee(search, &why) || bevel_search_result(search, &result, &why);
    if (failed)
        fprintf(stderr, "%s\n", why.text);
    else
        printf("%s: %.2f mm, after %llu nodes\n", bevel_guarantee_name(result.guarantee),
               result.cost, (unsigned long long)result.nodes);
    bevel_search_destroy(search);
    bevel_world_release(world);
    return failed;
}
