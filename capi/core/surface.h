#ifndef BV_CAPI_SURFACE_H
#define BV_CAPI_SURFACE_H

#include "capi/core/convert.h"

/* Checks a start's surface, if it has one, but not that it has a site. */
bool bv_read_surface(const bevel_start_def *start, bv_surface *surface, bevel_message *why);

/* These take a query that has passed bv_accept_query. */
bool bv_has_surface(const bevel_query *whole);

/* Whether whole->start is a start that the query offers, as it must be if one is a surface. If not,
 * `reason` has the cause. */
bool bv_start_is_offered(const bevel_query *whole, char reason[BV_MESSAGE_SIZE]);

#endif
