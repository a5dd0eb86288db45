/* A synthetic lung: airways, arteries and veins, nodules, a risk map and a CT-like image. */
#ifndef BVS_DEMO_PHANTOM_H
#define BVS_DEMO_PHANTOM_H

#include "scene/volume/volume.h"

typedef struct bvs_phantom {
    bvs_volume lung, airways, vessels, nodules; /* masks */
    bvs_volume target;                          /* the first nodule alone */
    bvs_volume risk;                            /* small vessels, and nearness to large ones */
    bvs_volume ct;                              /* in Hounsfield units */
} bvs_phantom;

/* Always the same phantom, with a nodule at each of `nodules`. Destroy it even after a failure. */
bool bvs_phantom_create(bvs_phantom *phantom, const bv_vec *nodules, size_t nodule_count,
                        bvs_error *error);
void bvs_phantom_destroy(bvs_phantom *phantom);

/* The phantom is laid out about this point, away from the origin as a real scan is, so that taking
 * RAS for LPS shows. */
#define BVS_PHANTOM_CENTRE ((bv_vec){80, 100, -150})

#endif
