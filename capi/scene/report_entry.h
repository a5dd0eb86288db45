/* One entry of a results file, checked and measured for the report's page. */
#ifndef BVS_REPORT_ENTRY_H
#define BVS_REPORT_ENTRY_H

#include "capi/scene/report_track.h"

/* Sets *object, which is NULL if memory is short, to entry `index`. It has at most `most_sites` of
 * an entry map. The query's box becomes the region that the page shows. */
bevel_error bvs_report_entry(bvs_report_query *shown, const bevel_results *results, size_t index,
                             size_t most_sites, json_t **object, bevel_message *why);

#endif
