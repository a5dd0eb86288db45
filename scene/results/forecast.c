#include "scene/results/forecast.h"

#include "scene/json/build.h"

#define PROBABILITY ((bvs_range){0, 1, false, false})
#define AMOUNT ((bvs_range){0, 1e15, false, false})

bool bvs_check_forecast(const bevel_forecast *f, bvs_error *error) {
    const double probabilities[] = {f->hit.value, f->hit.low,   f->hit.high, f->harm.value,
                                    f->harm.low,  f->harm.high, f->max_harm, f->risk_budget};
    bool in_range = f->step >= 0 && f->step <= AMOUNT.high && (double)f->trials <= AMOUNT.high;
    for (size_t i = 0; i < sizeof probabilities / sizeof *probabilities; i++) {
        in_range = in_range && probabilities[i] >= 0 && probabilities[i] <= 1;
    }
    return f->trials == 0 || in_range ||
           bvs_fail_input(error, "the result's forecast has a number out of range");
}

void bvs_set_forecast(json_t **outcome, const bevel_forecast *f) {
    if (f->trials > 0) {
        bvs_json_set(outcome, "forecast",
                     json_pack("{sf s[ff] sf s[ff] sb sI sf sf sf}", "hit", f->hit.value,
                               "hit_interval", f->hit.low, f->hit.high, "harm", f->harm.value,
                               "harm_interval", f->harm.low, f->harm.high, "acceptable",
                               f->acceptable, "trials", (json_int_t)f->trials, "max_harm",
                               f->max_harm, "step", f->step, "risk_budget", f->risk_budget));
    }
}

static bool read_share(const bvs_node *node, const char *key, const char *interval_key,
                       bevel_share *share) {
    double interval[2] = {0, 1};
    const bool read = bvs_get_number(node, key, BVS_OPTIONAL, PROBABILITY, &share->value) &&
                      bvs_get_numbers(node, interval_key, BVS_OPTIONAL, 2, PROBABILITY, interval);
    share->low = interval[0];
    share->high = interval[1];
    return read;
}

bool bvs_read_forecast(const bvs_node *outcome, bevel_forecast *f) {
    const bvs_node node = bvs_node_child(outcome, "forecast");
    if (!node.value) {
        return true;
    }
    double trials = 0;
    bool acceptable = false;
    const bool read =
        bvs_node_object(&node, NULL) && read_share(&node, "hit", "hit_interval", &f->hit) &&
        read_share(&node, "harm", "harm_interval", &f->harm) &&
        bvs_get_flag(&node, "acceptable", &acceptable) &&
        bvs_get_number(&node, "trials", BVS_OPTIONAL, AMOUNT, &trials) &&
        bvs_get_number(&node, "max_harm", BVS_OPTIONAL, PROBABILITY, &f->max_harm) &&
        bvs_get_number(&node, "step", BVS_OPTIONAL, AMOUNT, &f->step) &&
        bvs_get_number(&node, "risk_budget", BVS_OPTIONAL, PROBABILITY, &f->risk_budget);
    f->trials = (uint64_t)trials;
    f->acceptable = acceptable;
    return read;
}
