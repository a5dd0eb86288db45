"""Lower bounds and infeasibility, against planted plans and optima that are known exactly."""

import os

import numpy as np
from harness import UPRIGHT, VERIFY, Case, along, arcs, length, main, problem_for
from scipy.spatial import cKDTree
from scipy.spatial.transform import Rotation

ROUNDS = int(os.environ.get("BEVEL_TEST_ROUNDS", "1"))
STRAIGHT = arcs((0, 0, 20))
NO_PLAN = {"seek": "infeasible"}


def short_problem(plan=STRAIGHT, start=UPRIGHT, **scene):
    problem = problem_for(plan, start, **scene)
    problem["needle"]["max_length"] = 40
    return problem


def cube(side, step, middle=(0, 0, 10), skew=np.eye(3)):
    """A grid's transform, and the centres of its voxels."""
    affine = np.eye(4)
    affine[:3, :3] = skew * step
    affine[:3, 3] = middle - affine[:3, :3] @ np.full(3, (side - 1) / 2)
    return affine, np.moveaxis(np.indices([side] * 3), 0, -1) @ affine[:3, :3].T + affine[:3, 3]


class Bounds(Case):
    def seek(self, problem, certificate, seconds=20, **keys):
        entry = {"name": "a", "status": "not_found", "certificate": certificate, **keys}
        return self.verdicts(problem, [entry], "--time", seconds)[0]

    def bound(self, problem, cost, seconds=20):
        verdict = self.seek(problem, {"seek": "bound", "cost": cost}, seconds)
        self.assertEqual((verdict["infeasible"], verdict["not_covered"]), (False, []))
        return verdict["cost_at_least"]

    def blocked(self, problem):
        verdict = self.seek(problem, NO_PLAN, status="infeasible")
        self.assertEqual((verdict["infeasible"], verdict["unconfirmed"]), (True, None))

    def passable(self, problem, plan, seconds=0.2):
        verdict = self.seek(problem, NO_PLAN, seconds, status="infeasible", arcs=plan)
        self.assertEqual((verdict["valid"], verdict["infeasible"]), (True, False))
        self.assertIn("called infeasible", verdict["unconfirmed"])


class Planted(Bounds):
    def plant(self, seed):
        """A plan at full curvature that ends on the goal's rim, in the tightest tunnel and the
        cheapest valley of two skewed grids."""
        random = np.random.default_rng(seed)
        radius = random.uniform(20, 60)
        plan = arcs(*((random.uniform(-np.pi, np.pi), 1 / radius, random.uniform(4, 7))
                      for _ in range(3)))
        turn = random.normal(size=4)
        start = {
            "position": random.uniform(-50, 50, 3).tolist(),
            "quaternion_wxyz": (turn / np.linalg.norm(turn)).tolist()
        }
        points = along(plan, np.linspace(0, length(plan), 2000), start)[0]
        curve = cKDTree(points)

        def grid():
            skew = Rotation.from_rotvec(random.normal(size=3)).as_matrix() @ (
                np.eye(3) + random.uniform(-0.15, 0.15, (3, 3)))
            affine, centres = cube(40, 0.7, points.mean(0), skew)
            return affine, curve.query(centres, distance_upper_bound=4)[0].clip(max=4)

        affine, apart = grid()
        diagonals = affine[:3, :3] @ [[1, 1, 1, -1], [1, 1, -1, 1], [1, -1, 1, 1]]
        walls = apart > 0.5 + np.linalg.norm(diagonals, axis=0).max() / 2 + 1e-4
        kind, voxels = ("obstacles", walls) if seed % 2 else ("inside", ~walls)
        mask = {"mask": self.volume("mask.nii", voxels.astype("u1"), affine)}
        problem = short_problem(plan, start, **{kind: [mask]})
        affine, apart = grid()
        valley = {"type": "map", "file": self.volume("map.nii", apart**2, affine), "weight": 3}
        extra = {"type": "length", "weight": 0.05}
        problem["cost"] = {"type": "sum", "terms": [valley, extra]} if seed % 3 else valley
        problem["needle"].update(min_radius=radius, max_length=length(plan) + 1e-6)
        tolerance, aside = random.uniform(0.05, 0.5), random.normal(size=3)
        middle = points[-1] + aside / np.linalg.norm(aside) * (tolerance - 1e-6)
        problem["queries"][0]["goal"] = {"position": middle.tolist(), "tolerance": tolerance}
        return problem, plan

    def test_a_planted_plan_is_never_ruled_out(self):
        for seed in range(4 * ROUNDS):
            with self.subTest(seed=seed):
                problem, plan = self.plant(seed)
                self.passable(problem, plan)
                cost = self.accepted(problem, plan)["cost_at_most"]
                # An aim above the cost keeps the search pressing on the plan.
                self.assertLessEqual(self.bound(problem, 1.3 * cost, 0.7), cost)

    def test_the_bound_comes_near_a_planted_plan(self):
        problem, plan = self.plant(1)
        cost = self.accepted(problem, plan)["cost_at_most"]
        self.assertGreater(self.bound(problem, 0.8 * cost), 0.7 * cost)


class KnownOptima(Bounds):
    def test_the_straight_line(self):
        self.assertAlmostEqual(self.bound(short_problem(), 19, 0), 18.999, delta=0.001)

    def test_a_bend_is_longer_than_the_straight_line(self):
        plan = arcs((0, 1 / 20, 25))
        problem = short_problem(plan)
        problem["queries"][0]["goal"]["tolerance"] = 0.01
        chord = 40 * np.sin(25 / 40)
        self.assertTrue(chord + 0.5 < self.bound(problem, (chord + 0.6) / 0.9) <= 25)

    def layered(self):
        """Every plan crosses a layer that costs 6 to cross straight, above the floor."""
        affine, centres = cube(31, 1)
        layer = 0.5 + 2.0 * (abs(centres[..., 2] - 10) <= 1)
        return {"type": "map", "file": self.volume("map.nii", layer, affine), "floor": 0.5}

    def test_a_layer(self):
        problem = short_problem()
        problem["cost"] = self.layered()
        optimum = 0.5 * 19 + 6
        self.assertTrue(0.94 * optimum < self.bound(problem, 0.95 * optimum / 0.9) <= optimum)

    def test_a_sum_of_terms(self):
        problem = short_problem()
        terms = [self.layered(), {**self.layered(), "weight": 2}, {"type": "length", "weight": 0.1}]
        problem["cost"] = {"type": "sum", "terms": terms}
        optimum = 3 * (0.5 * 19 + 6) + 0.1 * 19
        self.assertTrue(0.89 * optimum < self.bound(problem, optimum) <= optimum)

    def test_the_least_over_starts_and_goals(self):
        problem = short_problem()
        query = problem["queries"][0]
        query["goals"] = [query.pop("goal"), {"position": [0, 0, 15], "tolerance": 1}]
        query["starts"] = [query.pop("start"), {**UPRIGHT, "position": [0, 0, 2]}]
        self.assertAlmostEqual(self.bound(problem, 12, 0), 11.999, delta=0.001)


class Infeasible(Bounds):
    def test_too_short_a_needle(self):
        problem = short_problem()
        problem["needle"]["max_length"] = 18.99
        self.blocked(problem)
        problem["needle"]["max_length"] = 19.001
        self.passable(problem, arcs((0, 0, 19.0005)))
        entry = {"position": [0, 0, -1], "direction": [0, 0, 1], "inserted": 1}
        problem["queries"][0]["entry"] = entry
        self.blocked(problem)

    def test_a_goal_within_the_turning_circle(self):
        problem = short_problem(arcs((0, 1 / 15, 15)))
        self.blocked(problem)
        problem["needle"]["min_radius"] = 15
        self.passable(problem, arcs((0, 1 / 15, 15)))

    def test_a_wall(self):
        affine, centres = cube(31, 1)
        wall = centres[..., 2] == 10
        hole = np.hypot(centres[..., 0], centres[..., 1]) < 1.37
        for kind, voxels in ("obstacles", lambda w: w), ("inside", lambda w: ~w):
            with self.subTest(kind):
                mask = {"mask": self.volume("wall.nii", voxels(wall).astype("u1"), affine)}
                self.blocked(short_problem(**{kind: [mask]}))
                self.passable(short_problem(**{kind: [{**mask, "entry_clearing": 10.1}]}), STRAIGHT)
                self.volume("wall.nii", voxels(wall & ~hole).astype("u1"), affine)
                self.passable(short_problem(**{kind: [mask]}), STRAIGHT)
                self.blocked(short_problem(**{kind: [{**mask, "margin": 0.2}]}))

    def test_a_second_inside_mask_opens_the_way(self):
        affine, centres = cube(31, 1)
        near = {"mask": self.volume("near.nii", (centres[..., 2] < 10).astype("u1"), affine)}
        affine, centres = cube(41, 0.8)
        far = {"mask": self.volume("far.nii", (centres[..., 2] > 8).astype("u1"), affine)}
        self.blocked(short_problem(inside=[near]))
        self.passable(short_problem(inside=[near, far]), STRAIGHT)

    def test_shapes(self):
        def shapes(x):
            yield {"sphere": {"centre": [x, 0, 10], "radius": 3}}
            yield {"capsule": {"from": [x, -9, 10], "to": [x, 9, 10], "radius": 3}}
            yield {"box": {"centre": [x, 0, 10], "half_extents": [3, 4, 1]}}

        for in_the_way, beside in zip(shapes(0), shapes(3.501)):
            with self.subTest(in_the_way):
                self.blocked(short_problem(obstacles=[in_the_way]))
                self.passable(short_problem(obstacles=[beside]), STRAIGHT)


class Doctored(Bounds):
    def test_a_false_cost_gives_no_false_bound(self):
        for cost in 0, 1e-300, 5, 21, 1e6, 1e300:
            with self.subTest(cost):
                self.assertLessEqual(self.bound(short_problem(), cost, 0.1), 19)

    def test_other_claims_are_never_read(self):
        certificate = {"seek": "bound", "cost": 19, "bound": 99, "infeasible": True}
        verdict = self.seek(short_problem(), certificate, status="infeasible", lower_bound=99)
        self.assertLessEqual(verdict["cost_at_least"], 19)
        self.assertEqual(verdict["unconfirmed"], "infeasibility is not proved")

    def test_a_malformed_certificate_is_refused(self):
        for certificate in ([], {}, {"seek": "proof"}, {"seek": "bound"},
                            {"seek": "bound", "cost": -1}, {"seek": "bound", "cost": "1"}):
            with self.subTest(certificate):
                self.refused_with(certificate, "results[0].certificate")
        self.refused_with(NO_PLAN, "--time", "--time", "-1")

    def refused_with(self, certificate, cause, *flags):
        entry = {"name": "a", "status": "not_found", "certificate": certificate}
        done = self.run_program(VERIFY, self.write("problem.json", short_problem()),
                                self.write("results.json", {"format": 1, "results": [entry]}),
                                *flags, status=(2, ))
        self.assertIn(cause, done.stderr)


class NotCovered(Bounds):
    def test_a_needle_that_can_loop(self):
        """The goal is behind the start, which only a loop reaches."""
        plan = arcs((0, 1 / 20, 115))
        problem = problem_for(plan)
        problem["needle"].update(max_length=120, max_turn_deg=180)
        verdict = self.seek(problem, NO_PLAN, arcs=plan)
        self.assertEqual((verdict["valid"], verdict["infeasible"]), (True, False))
        self.assertRegex(verdict["not_covered"][0], "^loops")
        self.assertAlmostEqual(verdict["cost_at_least"], 40 * np.sin(115 / 40) - 1, delta=0.01)

    def test_a_goal_mask(self):
        problem = short_problem()
        affine, _ = cube(3, 1, (0, 0, 20))
        target = self.volume("goal.nii", np.ones((3, 3, 3), "u1"), affine)
        problem["queries"][0]["goal"] = {"mask": target}
        verdict = self.seek(problem, {"seek": "bound", "cost": 20})
        self.assertEqual((verdict["cost_at_least"], verdict["not_covered"]),
                         (0, ["a bound for a goal mask"]))


if __name__ == "__main__":
    main()
