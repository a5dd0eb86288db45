#include "planner/steering/statistics.h"

#include "planner/base/random.h"

double bv_normal_quantile(double tail) {
    double low = -8, high = 8;
    for (int halving = 0; halving < 30; halving++) {
        const double middle = (low + high) / 2;
        *(bv_normal_tail(middle) > tail ? &low : &high) = middle;
    }
    return (low + high) / 2;
}

/* Each stream starts at a place of its own in the generator's cycle. */
bv_random bv_random_stream(uint64_t seed, uint64_t index) {
    uint64_t state = (uint64_t)(bv_random_share(&seed) * 0x1p64) + index;
    return (bv_random){(uint64_t)(bv_random_share(&state) * 0x1p64)};
}

/* Marsaglia's polar method. */
static void normal_pair(bv_random *random, double pair[2]) {
    double square = 0;
    while (square == 0 || square >= 1) {
        for (int i = 0; i < 2; i++)
            pair[i] = 2 * bv_random_share(&random->state) - 1;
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
