/* Seeded random numbers, the same on every machine. */
#ifndef BV_RANDOM_H
#define BV_RANDOM_H

#include <stdint.h>

/* From 0 to 1, by SplitMix64. */
static inline double bv_random_share(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15ULL;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ z >> 27) * 0x94d049bb133111ebULL;
    return (double)((z ^ z >> 31) >> 11) * 0x1p-53;
}

#endif
