"""bevel draw: seeded queries that are neither trivial nor proved impossible."""

import math

from driver import Case, main, open_problem

CENTRE, RADIUS = (0, 0, 30), 4


def scene(**query):
    problem = open_problem(**query)
    problem["scene"] = {"obstacles": [{"sphere": {"centre": CENTRE, "radius": RADIUS}}]}
    return problem


def direct_arc_clearance(goal):
    """Of the one arc from the origin, along +z, to the goal, from the sphere on the z axis."""
    aside = math.hypot(goal[0], goal[1])
    radius = (aside ** 2 + goal[2] ** 2) / (2 * aside)
    return math.hypot(radius, CENTRE[2]) - radius - RADIUS


class Draw(Case):
    def draw(self, *flags, problem=None):
        self.write("scene.json", problem or scene(margin=0.5))
        self.bevel("draw", "scene.json", "--out", "drawn.json", "--count", 6, *flags)
        return self.read("drawn.json")["queries"]

    def test_each_direct_arc_is_blocked_and_each_query_loads(self):
        queries = self.draw("--nearest", 60, "--farthest", 70, "--tolerance", 2)
        self.assertEqual([query["name"] for query in queries], [f"a-0{i}" for i in range(1, 7)])
        for query in queries:
            goal = query["goal"]["position"]
            self.assertTrue(60 <= math.hypot(*goal) <= 70)
            self.assertLess(direct_arc_clearance(goal), 1.5)
            self.assertEqual((query["margin"], query["goal"]["tolerance"]), (0.5, 2))
        results = self.plan("drawn.json", status=(0, 1))
        self.assertNotIn("infeasible", [entry["status"] for entry in results.values()])

    def test_the_seed_fixes_the_queries(self):
        self.assertEqual(self.draw("--seed", 3), self.draw("--seed", 3))
        self.assertNotEqual(self.draw("--seed", 3), self.draw("--seed", 4))

    def test_starts_come_from_the_surface(self):
        problem = self.read("masks.json")
        problem["needle"]["diameter"] = 0.5
        problem["scene"] = {"obstacles": [{"mask": "wall.nii.gz"}]}
        problem["queries"] = open_problem(start={"surface": {"mask": "organ.nii.gz"},
                                                 "heading": "in", "max_angle_deg": 20})["queries"]
        queries = self.draw("--nearest", 20, "--farthest", 60, problem=problem)
        self.assertEqual(len({tuple(query["start"]["position"]) for query in queries}), 6)

    def test_refusals(self):
        self.write("scene.json", scene())
        self.write("other/open.json", open_problem())
        self.refused(["draw", "scene.json"], "--out")
        self.refused(["draw", "scene.json", "--out", "other/a.json"], "problem's folder")
        self.refused(["draw", "scene.json", "--out", "scene.json"], "scene.json")
        self.refused(["draw", "scene.json", "--out", "a.json", "--nearest", 95], "--farthest")
        self.refused(["draw", "scene.json", "--out", "a.json", "--query", "b"], '"b"')
        done = self.bevel("draw", "other/open.json", "--out", "other/a.json", status=1)
        self.assertIn("trivial", done.stderr)
        self.assertFalse((self.folder / "other/a.json").exists())


main()
