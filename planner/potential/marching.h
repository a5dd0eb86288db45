/* The fast marching method (Sethian, 1996) on a corridor's nodes: an estimate of the cost from each
 * to the goal. It proves nothing, and only tells the potential which way to rise. */
#ifndef BV_MARCHING_H
#define BV_MARCHING_H

#include "planner/potential/bucket_queue.h"
#include "planner/potential/nodes.h"

/* Its queue takes estimates that differ by less than this in any order. */
enum { BV_MARCHING_BUCKET = 16 };

/* Gives a node the estimate 0. */
void bv_march_from(bv_bucket_queue *queue, bv_nodes *nodes, uint32_t name);

/* Makes the least estimate in the queue final, and lowers those beside it. */
void bv_march(bv_bucket_queue *queue, bv_nodes *nodes);

/* The magnitudes of the estimate's gradient along the axes, at a node that is still unreached. They
 * are all 0 where it is not known. */
bv_vec bv_marching_slopes(const bv_nodes *nodes, uint32_t name, const bv_grid_node *node);

#endif
