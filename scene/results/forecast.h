/* A result's "forecast". */
#ifndef BVS_RESULTS_FORECAST_H
#define BVS_RESULTS_FORECAST_H

#include "scene/json/node.h"

#include <bevel/forecast.h>

bool bvs_check_forecast(const bevel_forecast *forecast, bvs_error *error);

/* Both do nothing if there is none. */
void bvs_set_forecast(json_t **outcome, const bevel_forecast *forecast);
bool bvs_read_forecast(const bvs_node *outcome, bevel_forecast *forecast);

#endif
