#include "tests/steering/rig.h"

typedef struct figures {
    double cost, harm, error;
    uint64_t trials;
} figures;

static figures on_threads(bevel_world *world, int threads) {
    const bevel_query query = short_query();
    bevel_options options = default_options();
    options.threads = threads;
    bevel_search *search = searched(world, &query, &options, 70000);
    const bevel_result plan = result_of(search);
    bevel_controller *controller = NULL;
    CHECK_OK(bevel_controller_create(world, &query, &plan, &options, &controller, &why));
    bevel_simulation_options how;
    bevel_simulation_options_init(&how, sizeof how);
    how.trials = 24;
    how.hand_off = 0;
    bevel_simulation simulation = {.size = sizeof simulation};
    CHECK_OK(bevel_controller_simulate(controller, &how, &simulation, &why));
    bevel_controller_destroy(controller);
    bevel_search_destroy(search);
    return (figures){plan.cost, plan.forecast.harm.value, simulation.error_90,
                     plan.forecast.trials};
}

int main(void) {
    bevel_world *world = finished(world_with_vessel());
    const figures one = on_threads(world, 1), three = on_threads(world, 3);
    CHECK(one.trials > 0 && one.trials == three.trials);
    CHECK(one.cost == three.cost && one.harm == three.harm && one.error == three.error);
    bevel_world_release(world);
    return 0;
}
