/* What one segment's chords pass through, as a stack of sparse images.
 *
 * The segment is cut into slabs, each with pixels on its middle plane that line up with the cells
 * of position. So the 16 chords of a tile cross 4 x 4 neighbouring pixels of each slab. */
#ifndef BV_BOUND_RASTER_H
#define BV_BOUND_RASTER_H

#include "planner/bound/lattice/level.h"
#include "planner/bound/relaxation/minorant.h"
#include "planner/bound/relaxation/obstacle_voxels.h"

/* A slab's table has 0 for a patch that no chord crosses. Otherwise its low bits bound those
 * chords' bend, in steps of 1 / (BV_BEND_STEPS * radius), and the rest number the patch. */
enum { BV_MAX_SLABS = 64, BV_BEND_BITS = 10, BV_BEND_STEPS = 24 };

/* A segment's slabs are grouped into this many spans, which meet at joints; see lemma 6. */
enum { BV_SPANS = 4 };

/* A pixel's channels, in units of lattice cost for a whole slab: its minorant's value, or a huge
 * one if it is forbidden; its gradient per cell; and what leaving the chord of its span can save
 * per unit of bend. */
enum { BV_VALUE, BV_ALONG_X, BV_ALONG_Y, BV_DEVIATION, BV_CHANNELS };

typedef struct bv_slab {
    double share; /* of the way through the segment, at its middle */
    int span;
    double bulge; /* in mm: how far a curve with a bend of 1 can be from its span's chord */
    bv_footprint footprint;
    double deviation; /* for a bend of one step */
    bv_rect patches;
    size_t table, first, count; /* where its table and its patches begin, and how many it has */
    size_t discs, disc_count;
} bv_slab;

/* How many cells a slope's middle chord lies from the pixel of its own position, in a slab. */
typedef struct bv_drift {
    int32_t whole;
    float rest; /* no more than a half either way */
} bv_drift;

/* Memory that is kept from one use to the next. */
typedef struct bv_scratch {
    void *data;
    size_t size;
} bv_scratch;

/* What was there is lost. */
bv_status bv_scratch_reserve(bv_scratch *scratch, size_t bytes, bv_ledger *ledger);

typedef struct bv_raster {
    const bv_task *task;
    const bv_goal_frame *frame;
    const bv_obstacle_voxels *voxels;
    const bv_bound_kernels *kernels;
    double scale;   /* the weight for a cost of 1 */
    bool by_length; /* whether length is weighed in place of the world's cost */

    double base;       /* the weight that every chord pays for each millimetre */
    int channels;      /* 1 if only length and obstacles count */
    bool has_odd_goal; /* one that is not its outer ball */

    const bv_segment *segment;
    int planes;     /* the channels, and near an odd goal one more: whether a pixel may meet it */
    int cuts;       /* slabs in the whole segment */
    int slab_count; /* those that begin before the goal ends */
    int bands;      /* the most rows of patches in a slab */
    bv_slab slabs[BV_MAX_SLABS];
    float joints[BV_SPANS - 1];       /* as shares of the segment */
    float joint_widths[BV_SPANS - 1]; /* their weights in the trapezoid rule, times h^2 / cell */
    size_t stride;                    /* floats in one row of one channel, through all patches */
    int least_slope, slope_count;
    bv_scratch tables, discs, drifts, pixels;
    bv_scratch painted; /* a byte for each patch: 0 if all of its channels are */
} bv_raster;

/* Sets the second group of fields from the first. */
void bv_raster_choose_channels(bv_raster *raster);

/* In order: lay out the slabs of a segment whose live slopes are known; mark, for each slab, the
 * patches that its chords cross; make room for those; paint each band of each slab. */
bv_status bv_raster_lay_out(bv_raster *raster, const bv_segment *segment, bv_ledger *ledger);
size_t bv_raster_mark(bv_raster *raster, int index);
bv_status bv_raster_make_room(bv_raster *raster, bv_ledger *ledger);
size_t bv_raster_paint(const bv_raster *raster, int index, int band);

/* Frees its scratch space; it can still be used. */
void bv_raster_release(bv_raster *raster);

/* The drifts of one coarse slope, along either axis, slab by slab. */
static inline const bv_drift *bv_raster_drifts(const bv_raster *raster, int slope) {
    return (const bv_drift *)raster->drifts.data +
           (size_t)(slope - raster->least_slope) * (size_t)raster->slab_count;
}

/* The number of the patch with a marked pixel. Marked patches to its right follow it. */
static inline size_t bv_raster_patch(const bv_raster *raster, const bv_slab *slab, int x, int y) {
    const int32_t *table = (const int32_t *)raster->tables.data + slab->table;
    return slab->first +
           (size_t)(table[bv_rect_index(&slab->patches, x >> 2, y >> 2)] >> BV_BEND_BITS);
}

/* Channel 0 of that pixel. Marked pixels to its right follow it, the next channel is `stride`
 * further, and the next row of the same patch is `planes` times that. */
static inline float *bv_raster_pixel(const bv_raster *raster, size_t patch, int x, int y) {
    return (float *)raster->pixels.data + (size_t)((y & 3) * raster->planes) * raster->stride +
           BV_SIDE * patch + (x & 3);
}

#endif
