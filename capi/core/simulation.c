#include "capi/core/steering.h"

_Static_assert((int)BEVEL_ENDING_HIT == BV_HIT && (int)BEVEL_ENDING_HARMED == BV_HARMED,
               "endings keep their numbers");
_Static_assert(sizeof(bv_vec) == 3 * sizeof(double), "paths pass through uncopied");

void bevel_simulation_options_init(bevel_simulation_options *options, size_t size) {
    const bevel_simulation_options defaults = {
        .trials = 1000, .seed = 1, .noise = 1, .hand_off = 1};
    bv_write_defaults(options, size, &defaults, sizeof defaults);
}

static bool read_options(const bevel_simulation_options *options, bevel_simulation_options *whole,
                         bevel_message *why) {
    bevel_simulation_options_init(whole, sizeof *whole);
    return (!options || bv_read_sized("options", options, whole, sizeof *whole, why) == BEVEL_OK) &&
           bv_check_range("trials", (double)whole->trials, 1, 1e6, why) &&
           bv_check_range("noise", whole->noise, 0, 10, why) &&
           bv_check_range("paths", (double)whole->paths, 0, 1000, why);
}

static bv_status list_details(bevel_controller *controller, size_t path_count,
                              bevel_simulation *out) {
    const bv_world *world = bv_world_of(controller->world);
    const bv_simulation *simulation = &controller->simulation;
    bv_status status = BV_OK;
    bv_release(controller->contacts);
    bv_release(controller->paths);
    out->contacts = controller->contacts =
        bv_allocate(NULL, world->obstacle_count, sizeof *out->contacts, &status);
    out->paths = controller->paths = bv_allocate(NULL, path_count, sizeof *out->paths, &status);
    for (size_t o = 0; o < world->obstacle_count && status == BV_OK; o++)
        if (simulation->contacts[o] > 0)
            controller->contacts[out->contact_count++] =
                (bevel_contact_count){bv_obstacle_name(world, (int)o), simulation->contacts[o]};
    for (; out->path_count < path_count && status == BV_OK; out->path_count++) {
        const bv_insertion *insertion = &simulation->insertions[out->path_count];
        controller->paths[out->path_count] =
            (bevel_true_path){&insertion->path->x, insertion->path_count,
                              (bevel_ending)insertion->ending, (bevel_cause)insertion->cause};
    }
    return status;
}

static bevel_simulation summary_of(const bv_simulation *simulation, uint64_t trials) {
    bevel_share shares[BV_ENDINGS];
    for (int e = 0; e < BV_ENDINGS; e++)
        shares[e] = bv_public_share(bv_share_of((double)simulation->endings[e], (double)trials));
    return (bevel_simulation){.trials = trials,
                              .hit = shares[BV_HIT],
                              .wide = shares[BV_WIDE],
                              .stopped = shares[BV_STOPPED],
                              .harmed = shares[BV_HARMED],
                              .stops = simulation->causes,
                              .cause_count = BV_CAUSES,
                              .error_median = simulation->errors[0],
                              .error_90 = simulation->errors[1],
                              .error_99 = simulation->errors[2],
                              .error_most = simulation->errors[3],
                              .cost = simulation->cost,
                              .total_roll = simulation->roll,
                              .hand_off_position = NAN,
                              .hand_off_angle = NAN};
}

bevel_error bevel_controller_simulate(bevel_controller *controller,
                                      const bevel_simulation_options *options,
                                      bevel_simulation *simulation, bevel_message *why) {
    bevel_simulation whole = {0};
    bevel_simulation_options asked;
    if (bv_write_sized("simulation", simulation, &whole, sizeof whole, why) != BEVEL_OK ||
        !bv_check_given("controller", controller, why) || !read_options(options, &asked, why))
        return BEVEL_ERROR_ARGUMENT;
    const bv_experiment experiment = {
        .guidance = &controller->guidance,
        .blindly = asked.open_loop ? &controller->run.best : NULL,
        .trials = (size_t)asked.trials,
        .path_count = asked.paths < asked.trials ? asked.paths : (size_t)asked.trials,
        .seed = asked.seed,
        .noise = asked.noise,
        .pool = controller->run.pool,
        .controllers = controller->simulated};
    bv_simulation_destroy(&controller->simulation);
    bv_status status = bv_simulate(&experiment, &controller->simulation);
    whole = summary_of(&controller->simulation, asked.trials);
    if (status == BV_OK)
        status = list_details(controller, experiment.path_count, &whole);
    if (status == BV_OK && asked.hand_off)
        status = bv_hand_off_tolerance(&experiment, false, &whole.hand_off_position);
    if (status == BV_OK && asked.hand_off)
        status = bv_hand_off_tolerance(&experiment, true, &whole.hand_off_angle);
    const bevel_error error = bv_controller_error(controller, status, why);
    return error ? error : bv_write_sized("simulation", simulation, &whole, sizeof whole, why);
}
