/* What a user could change when an obstacle rules out a start or a goal: the ends of reasons. */
#ifndef BV_REMEDY_H
#define BV_REMEDY_H

#include "planner/task/task.h"

enum { BV_REMEDY_SIZE = 256 };

/* Each writes a clause that begins with its punctuation, or "" if it has nothing to add. */
void bv_start_remedy(const bv_task *task, bv_vec start, int obstacle, char text[BV_REMEDY_SIZE]);
void bv_goal_remedy(const bv_task *task, int obstacle, char text[BV_REMEDY_SIZE]);

#endif
