/* The whole of libbevel. Each header below can also be included alone. */
#ifndef BEVEL_BEVEL_H
#define BEVEL_BEVEL_H

#include <bevel/assumptions.h>
#include <bevel/check.h>
#include <bevel/core.h>
#include <bevel/forecast.h>
#include <bevel/mask.h>
#include <bevel/probe.h>
#include <bevel/query.h>
#include <bevel/reach.h>
#include <bevel/relax.h>
#include <bevel/search.h>
#include <bevel/steering.h>
#include <bevel/world.h>

#endif
