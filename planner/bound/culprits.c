#include "planner/bound/culprits.h"

#include <stdio.h>
#include <string.h>

void bv_culprits_add(bv_culprits *culprits, int obstacle, double depth) {
    for (int i = 0; i < culprits->count; i++)
        if (culprits->obstacles[i] == obstacle)
            return;
    if (culprits->count == BV_MAX_CULPRITS)
        return;
    culprits->obstacles[culprits->count] = obstacle;
    culprits->depths[culprits->count++] = depth;
}

/* In the order in which the needle would meet them. Those without a depth keep their places. */
static bv_culprits by_depth(bv_culprits list) {
    for (int sorted = 1; sorted < list.count; sorted++) {
        const int obstacle = list.obstacles[sorted];
        const double depth = list.depths[sorted];
        int place = sorted;
        for (; place > 0 && list.depths[place - 1] > depth; place--) {
            list.obstacles[place] = list.obstacles[place - 1];
            list.depths[place] = list.depths[place - 1];
        }
        list.obstacles[place] = obstacle;
        list.depths[place] = depth;
    }
    return list;
}

void bv_culprits_text(const bv_culprits *culprits, const bv_world *world,
                      char text[BV_CULPRITS_TEXT]) {
    const bv_culprits ordered = by_depth(*culprits);
    text[0] = '\0';
    for (int i = 0; i < ordered.count; i++) {
        const char *last_joint = i + 1 == ordered.count ? " and " : ", ";
        size_t used = strlen(text);
        snprintf(text + used, BV_CULPRITS_TEXT - used, "%s'%s'", i == 0 ? "" : last_joint,
                 bv_obstacle_name(world, ordered.obstacles[i]));
        used = strlen(text);
        if (!isnan(ordered.depths[i]))
            snprintf(text + used, BV_CULPRITS_TEXT - used, " at a depth of about %.0f mm",
                     ordered.depths[i]);
    }
}
