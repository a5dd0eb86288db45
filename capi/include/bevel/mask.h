/* A mask that queries refer to: a surface to start from, or a region to end in.
 *
 * It never changes, and any thread may use it. Searches and probes hold their own reference. */
#ifndef BEVEL_MASK_H
#define BEVEL_MASK_H

#include <bevel/world.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bevel_mask bevel_mask;

/* An output: set `size`. */
typedef struct bevel_mask_summary {
    size_t size;
    const char *name; /* lasts as long as the mask */
    size_t shape[3];
    double affine[3][4];
    uint64_t voxels;        /* that are set */
    double centroid[3];     /* of those; it need not lie in one */
    double low[3], high[3]; /* the box around their centres; low > high if there are none */
} bevel_mask_summary;

/* A copy, with one reference, of which voxels are set: those of 0.5 or more in magnitude. */
BEVEL_API bevel_error bevel_mask_create(const bevel_volume *volume, bevel_mask **mask,
                                        bevel_message *why);

/* The same for an airway tree, whose centre lines it traces for a bronchoscope's start. `trachea`
 * is a point at the top of the trachea, or NULL for the most superior end of the wide airways. */
BEVEL_API bevel_error bevel_mask_create_airway(const bevel_volume *volume, const double trachea[3],
                                               bevel_mask **mask, bevel_message *why);

/* Both accept NULL. */
BEVEL_API bevel_mask *bevel_mask_retain(bevel_mask *mask);
BEVEL_API void bevel_mask_release(bevel_mask *mask);

BEVEL_API bevel_error bevel_mask_summarise(const bevel_mask *mask, bevel_mask_summary *summary,
                                           bevel_message *why);

/* Whether `point` lies in a set voxel; 0 if either is NULL. */
BEVEL_API int bevel_mask_contains(const bevel_mask *mask, const double point[3]);

#ifdef __cplusplus
}
#endif
#endif
