"""Infeasibility that shows at the start or the goal is proved, and never where a plan exists."""

import numpy as np

from harness import Case, along, arcs, main, problem_for

STRAIGHT = arcs((0, 0, 20))


class Blocked(Case):
    def is_infeasible(self, problem):
        entry = {"name": "a", "status": "infeasible", "certificate": {"seek": "infeasible"}}
        return self.verdicts(problem, [entry], "--time", 0)[0]["infeasible"]

    def long_needle(self, plan=STRAIGHT, **scene):
        """It can loop, so the bound's lattice proves nothing."""
        problem = problem_for(plan, **scene)
        problem["needle"]["max_length"] = 500
        return problem, problem["queries"][0]

    def flips(self, problem, plan, holder, key, valid, infeasible):
        holder[key] = infeasible
        self.assertTrue(self.is_infeasible(problem))
        holder[key] = valid
        self.accepted(problem, plan)
        self.assertFalse(self.is_infeasible(problem))

    def test_the_start_is_too_near_a_voxel(self):
        affine = np.c_[np.eye(4, 3), [0, 0, -3, 1]]
        mask = {"mask": self.volume("one.nii", np.ones((1, 1, 1), np.uint8), affine)}
        room = 2.5 - 0.75**0.5
        problem, _ = self.long_needle(obstacles=[mask])
        self.flips(problem, STRAIGHT, mask, "margin", room - 1e-6, room + 1e-6)
        mask["margin"] = 5
        self.flips(problem, STRAIGHT, mask, "entry_clearing", 3.001, 3)

    def test_the_start_points_past_the_turn_limit(self):
        problem, query = self.long_needle()
        query["entry"] = {"position": [0, 0, -5], "direction": [1, 0, 1], "inserted": 5}
        self.flips(problem, STRAIGHT, problem["needle"], "max_turn_deg", 45, 44.9999)

    def test_the_goal_points_past_the_turn_limit(self):
        plan = arcs((0, 0.05, 10 * np.pi))
        problem, query = self.long_needle(plan)
        goal = query["goal"]
        goal["direction"] = [1, 0, -1]
        self.flips(problem, plan, goal, "direction_tolerance_deg", 45, 44.9999)

    def test_the_goal_is_behind(self):
        plan = arcs((0, 0.05, 20 * np.pi), (0, 0, 30))
        problem, query = self.long_needle(plan)
        self.assertLess(along(plan, 92)[0][0, 2], -20)
        self.flips(problem, plan, problem["needle"], "max_turn_deg", 180, 90)

    def test_the_goal_is_too_far(self):
        problem, query = self.long_needle()
        query["goal"]["position"] = [0, 0, 21]
        query["entry"] = {"position": [0, 0, -5], "direction": [0, 0, 1]}
        self.flips(problem, STRAIGHT, query["entry"], "inserted", 480, 480.1)

    def test_two_obstacles_cover_the_goal_between_them(self):
        spheres = [{"sphere": {"centre": [x, 0, 20], "radius": 1}} for x in (-1, 1)]
        problem, query = self.long_needle(obstacles=spheres)
        plan = arcs((0, 0, 20 - 1.25**0.5))
        self.flips(problem, plan, query["goal"], "tolerance", 1.25**0.5, 1)
        query["goals"] = [{**query.pop("goal"), "tolerance": 1}]
        self.assertTrue(self.is_infeasible(problem))
        query["goals"].append({"position": [0, 0, 9], "tolerance": 1})
        self.assertFalse(self.is_infeasible(problem))


if __name__ == "__main__":
    main()
