#include "planner/steering/statistics.h"

double bv_normal_quantile(double tail) {
    double low = -8, high = 8;
    for (int halving = 0; halving < 30; halving++) {
        const double middle = (low + high) / 2;
        *(bv_normal_tail(middle) > tail ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

/* SplitMix64 (Steele, Lea and Flood, 2014). */
static uint64_t next_bits(bv_random *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15ULL;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9ULL;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebULL;
    return z ^ (z >> 31);
}

bv_random bv_random_stream(uint64_t seed, uint64_t index) {
    bv_random random = {seed};
    random.state = next_bits(&random) + index;
    return (bv_random){next_bits(&random)};
}

/* Marsaglia's polar method. */
static void normal_pair(bv_random *random, double pair[2]) {
    double square = 0;
    while (square == 0 || square >= 1) {
        const uint64_t bits = next_bits(random);
        pair[0] = (double)(bits >> 32) / 2147483648.0 - 1;
        pair[1] = (double)(bits & 0xffffffffU) / 2147483648.0 - 1;
        square = pair[0] * pair[0] + pair[1] * pair[1];
    }
    const double scale = sqrt(-2 * log(square) / square);
    for (int i = 0; i < 2; i++)
        pair[i] = bv_clamp(pair[i] * scale, -3, 3);
}

bv_vec bv_random_vector(bv_random *random, double deviation) {
    double values[4];
    normal_pair(random, values);
    normal_pair(random, values + 2);
    return bv_scale(bv_vec_from(values), deviation);
}

bv_share bv_share_of(double count, double trials) {
    const double z = 1.959964, value = count / trials, spread = z * z / trials;
    const double centre = (value + spread / 2) / (1 + spread);
    const double half = sqrt(spread * (value * (1 - value) + spread / 4)) / (1 + spread);
    return (bv_share){value, bv_clamp(centre - half, 0, value), bv_clamp(centre + half, value, 1)};
}
