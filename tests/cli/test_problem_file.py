"""What a problem file may say, held against its schema, and the message when it may not."""

import json

import jsonschema

from driver import SOURCE, Case, main, open_problem

PROBLEM, RESULTS = (
    jsonschema.Draft202012Validator(
        json.loads((SOURCE / f"schemas/{name}.schema.json").read_text()))
    for name in ("problem", "results"))
REMOVE = object()
START, GOAL, OBSTACLES = "queries.0.start", "queries.0.goal", "scene.obstacles"
BALL = {"centre": [9, 9, 9], "radius": 1}

# A key, its new value, and what the message must say. The schema refuses these too.
MALFORMED = [
    ("format", 2, "format: this version of Bevel reads format 1"),
    ("format", REMOVE, "format: is missing"),
    ("scene", REMOVE, "scene: is missing"),
    ("seen", {}, "seen: unknown key"),
    ("needle.diameter", REMOVE, "needle.diameter: is missing"),
    ("needle.diameter", "2", "needle.diameter: must be a number, not text"),
    ("needle.diameter", True, "needle.diameter: must be a number, not true"),
    ("needle.diameter", -1, "needle.diameter: -1 is out of range"),
    ("needle.min_radius", 0, "needle.min_radius: 0 is out of range"),
    ("needle.min_radius", 0.05, "metres"),
    ("needle.max_length", 1e300, "needle.max_length: 1e+300 is out of range"),
    ("needle.max_turn_deg", 181, "needle.max_turn_deg: 181 is out of range"),
    ("scene.obstacle", [], "scene.obstacle: unknown key; the keys here are obstacles,"),
    ("scene.margin", -0.5, "scene.margin: -0.5"),
    ("scene.inside", [{"sphere": BALL}], "scene.inside[0].sphere: unknown key"),
    (OBSTACLES, None, "scene.obstacles: must be a list, not null"),
    (OBSTACLES, ["wall.nii.gz"], "scene.obstacles[0]: must be an object"),
    (OBSTACLES, [{}], "scene.obstacles[0]: is missing one of the keys mask,"),
    (OBSTACLES, [{"mask": ""}], "scene.obstacles[0].mask: is empty"),
    (OBSTACLES, [{"mask": "a", "sphere": BALL}], "both \"mask\" and \"sphere\""),
    (OBSTACLES, [{"mask": "a", "labels": []}], "labels: is empty"),
    (OBSTACLES, [{"mask": "a", "labels": [1.5]}], "labels[0]: 1.5 must be a whole number"),
    (OBSTACLES, [{"mask": "a", "transform": "both"}], "none of sform, qform"),
    (OBSTACLES, [{"sphere": BALL, "entry_clearing": 3}], "entry_clearing: unknown key"),
    (OBSTACLES, [{"sphere": {"center": [0, 0, 0], "radius": 1}}], "sphere.center: unknown key"),
    (OBSTACLES, [{"convex": [[0, 0, 0]], "space": "LPS"}], "space: unknown key"),
    (OBSTACLES, [{"mesh": "a.stl", "scale": 0}], "scale: 0 is out of range"),
    (OBSTACLES, [{"sphere": BALL}] * 10001, "past the limit of 10000"),
    ("cost", {"type": "risk"}, "cost.type: \"risk\" is none of"),
    ("cost", {"type": "map"}, "cost.file: is missing"),
    ("cost", {"type": "length", "file": "risk.nii.gz"}, "cost.file: unknown key"),
    ("cost", {"type": "length", "weight": 0}, "cost.weight: 0"),
    ("cost", {"type": "sum", "terms": [{"type": "sum"}]}, "cost.terms[0].type"),
    ("queries", [], "queries: is empty"),
    ("queries.0.name", 1, "queries[0].name: must be text"),
    ("queries.0.goals", [], "both \"goal\" and \"goals\""),
    (START, REMOVE, "queries[0]: is missing one of the keys start, starts"),
    (START + ".position", [0, 0], "start.position: must have 3 numbers, not 2"),
    (START + ".position", [0, 0, 1e7], "start.position[2]"),
    (START + ".quaternion_wxyz", [0, 0, 0, 0], "start.quaternion_wxyz: is zero"),
    (START + ".quaternion_wxyz", REMOVE, "quaternion_wxyz, direction, toward"),
    (START + ".direction", [0, 0, 1], "both \"quaternion_wxyz\" and \"direction\""),
    (START + ".label", "a", "start.label: means nothing without \"file\""),
    (START + ".cone", {"half_angle_deg": 10, "count": 1e9}, "cone.count"),
    (GOAL + ".tolerance", 0, "goal.tolerance: 0 is out of range"),
    (GOAL + ".tolerance", REMOVE, "goal.tolerance: is missing"),
    (GOAL + ".direction", [0, 0, 1], "goal.direction_tolerance_deg: is missing"),
    (GOAL + ".direction_tolerance_deg", 5, "goal.direction: is missing"),
    ("queries.0.entry", {"position": [0, 0, 0], "direction": [0, 0, 0], "inserted": 1},
     "entry.direction: is zero"),
]

# These are well formed, and only reading on shows the fault.
UNUSABLE = [
    ("queries", open_problem()["queries"] * 2, "queries[1].name: \"a\" is repeated"),
    ("queries.0.entry", {"position": [0, 0, 0], "direction": [0, 0, 1], "inserted": 101},
     "entry.inserted: 101"),
    (OBSTACLES, [{"mask": "wall.nii.gz"}, {"mask": "gone.nii"}, {"mask": "lost.nii"}],
     "scene.obstacles[1].mask: gone.nii: "),
    (OBSTACLES, [{"mask": "cut.nii.gz"}], "scene.obstacles[0].mask: cut.nii.gz: "),
    (OBSTACLES, [{"mask": "wall.nii.gz", "labels": [7]}], "wall.nii.gz"),
    (OBSTACLES, [{"mask": "wall.nii.gz"}] * 65, "65 masks are past the limit"),
    ("cost", {"type": "map", "file": "gone.nii"}, "cost.file: gone.nii: "),
    (START, {"file": "points.fcsv", "label": "deep"}, "start: points.fcsv holds no pose"),
    (START, {"position": [1, 2, 3], "toward": {"position": [1, 2, 3]}}, "toward: is the start"),
    (GOAL, {"file": "points.fcsv", "tolerance": 1}, "\"aside\""),
    (GOAL, {"file": "points.fcsv", "label": "deep", "tolerance": 1, "direction_tolerance_deg": 5},
     "goal: points.fcsv holds no pose"),
    ("queries", [{"name": "a", "goal": {"file": "points.fcsv", "all": True, "tolerance": 1},
                  "start": {"file": "pose.txt", "cone": {"half_angle_deg": 9, "count": 4000}}}],
     "queries[0]: past the limit of 4096"),
]


def edited(path, value):
    problem = place = open_problem()
    *parents, key = path.split(".")
    for parent in parents:
        place = place[int(parent) if parent.isdigit() else parent]
    if value is REMOVE:
        del place[key]
    else:
        place[key] = value
    return problem


class ProblemFile(Case):
    def refuses(self, content, *parts):
        self.refused(["plan", self.write("p.json", content), "--nodes", 1], "p.json: ", *parts)

    def test_schemas_accept_the_fixtures_and_new_results(self):
        for validator in (PROBLEM, RESULTS):
            validator.check_schema(validator.schema)
        self.plan("masks.json", "--check-invariants", "--alternatives", 2, status=1)
        for path in self.folder.glob("*.json"):
            is_problem = path.name in ("masks.json", "shapes.json")
            content = self.read(path.name)
            (PROBLEM if is_problem else RESULTS).validate(content)
            self.assertFalse((RESULTS if is_problem else PROBLEM).is_valid(content))

    def test_the_files_of_version_1_1_open(self):
        for name in ("regions", "steering"):
            problem, results = (SOURCE / f"tests/fixtures/1.1/{name}{end}"
                                for end in (".json", ".results.json"))
            PROBLEM.validate(json.loads(problem.read_text()))
            RESULTS.validate(json.loads(results.read_text()))
            self.assertIn("valid", self.bevel("check", problem, results).stdout)
            [stored] = json.loads(results.read_text())["results"]
            again = self.plan(problem, "--nodes", 200000)[stored["name"]]
            self.assertAlmostEqual(again["cost"] / stored["cost"], 1, delta=0.05)

    def test_the_results_schema_names_every_key(self):
        known = {key for part in ("outcome", "entry")
                 for key in RESULTS.schema["$defs"][part]["properties"]}
        for entry in [*self.plan("masks.json", "--check-invariants", status=1).values(),
                      *self.plan("shapes.json", "--alternatives", 2).values()]:
            self.assertLessEqual(set(entry), known)

    def test_the_plans_of_the_first_release_still_check(self):
        for problem, results in (("masks", "masks"), ("masks", "minimal"), ("shapes", "shapes")):
            self.bevel("check", f"{problem}.json", f"{results}.results.json")

    def test_malformed(self):
        for path, value, message in MALFORMED:
            with self.subTest(path=path, message=message):
                self.refuses(edited(path, value), message)
                self.assertFalse(PROBLEM.is_valid(edited(path, value)))

    def test_unusable(self):
        self.write("cut.nii.gz", (self.folder / "wall.nii.gz").read_bytes()[:400])
        for path, value, message in UNUSABLE:
            with self.subTest(path=path, message=message):
                self.refuses(edited(path, value), message)
                PROBLEM.validate(edited(path, value))

    def test_broken_json(self):
        good = json.dumps(open_problem(), indent=1)
        for text, *parts in [
                ("", "empty"), (good[:150], "cut short"), ("[]", "must be an object"),
                (good.replace('"diameter": 2', '"diameter": NaN'), "line 5", "diameter", "finite"),
                (good.replace('"diameter": 2', '"diameter": 1e999'), "diameter", "finite"),
                (good.replace('"diameter": 2', '"diameter": 2, "diameter": 0'), "diameter",
                 "repeated"),
                (good.replace('"max_length": 100', '"max_length": 100,'), "no comma"),
                ("// a note\n" + good, "no comments"), (good + good, "not valid JSON"),
                (good.replace('"a"', r'"C:\data"'), "write /"),
                ('{"format": 1, "results": []}', "a results file")]:
            with self.subTest(parts):
                self.refuses(text, *parts)
        self.refused(["plan", "gone.json"], "gone.json")
        self.refused(["plan", "."], ".: ")

    def test_a_volume_in_place_of_the_problem(self):
        self.refused(["info", "wall.nii.gz"], "wall.nii.gz: is a volume", '"mask"')

    def test_limits(self):
        self.refuses("[" * 100000, "depth limit")
        self.refuses("[" + "{}," * 1000000 + "{}]", "limit of 1000000")
        self.refuses("[" + "0," * 4000000 + "0]", "limit of 4000000")
        self.refuses({**open_problem(), "queries": [0] * 100001}, "queries", "limit of 100000")
        with open(self.folder / "p.json", "wb") as file:
            file.truncate(1 << 32)
        self.refused(["plan", "p.json"], "p.json", "limit")

    def test_brackets_in_text_are_not_nesting(self):
        name = '\\"' + "[" * 100
        self.assertEqual(list(self.plan(self.write("p.json", open_problem(name=name)))), [name])

    def test_text_as_people_save_it(self):
        text = json.dumps(open_problem(name="l\u00e4sion"), indent=2, ensure_ascii=False)
        for encoding in ("utf-8-sig", "utf-16", "cp1252"):
            self.write("p.json", text.replace("\n", "\r\n").encode(encoding))
            self.assertAlmostEqual(self.plan("p.json")["l\u00e4sion"]["cost"], 49, delta=0.01)

    def test_paths_are_relative_to_the_file(self):
        problem = edited(OBSTACLES, [{"mask": "../wall.nii.gz"},
                                     {"mask": str(self.folder / "wall.nii.gz")}])
        self.plan(self.write("below/p.json", problem))

    def test_each_shape_blocks_the_goal_and_is_named(self):
        for obstacle, point in [
                ({"sphere": {"centre": [0, 0, 50], "radius": 4}}, [0, 0, 50]),
                ({"capsule": {"from": [-9, 0, 50], "to": [9, 0, 50], "radius": 3}}, [5, 0, 50]),
                ({"box": {"centre": [0, 0, 50], "half_extents": [12, 2, 2],
                          "quaternion_wxyz": [1, 0, 0, 1]}}, [0, 9, 50]),
                ({"convex": [[-9, -9, 45], [9, -9, 45], [0, 9, 45], [0, 0, 60]]}, [0, 0, 50]),
                ({"mesh": "wedge.obj", "scale": 2}, [41, 65, 51]),
                ({"convex": "wedge.obj", "space": "RAS"}, [-20.5, -32.5, 25.5]),
                ({"mask": "wall.nii.gz", "labels": [2]}, [30, 50, 60])]:
            problem = edited(OBSTACLES, [{**obstacle, "name": "the culprit"}])
            query = problem["queries"][0]
            query["goal"] = {"position": point, "tolerance": 0.1}
            query["start"]["position"] = [point[0], point[1], point[2] - 20]
            with self.subTest(obstacle):
                entry = self.plan(self.write("p.json", problem), status=1)["a"]
                self.assertEqual(entry["status"], "infeasible")
                self.assertIn("the culprit", entry["reason"])

    def test_cost_terms_are_weighted_and_summed(self):
        terms = [{"type": "length", "weight": 2}, {"type": "clearance", "weight": 3, "reach": 4},
                 {"type": "map", "file": "risk.nii.gz", "floor": 5, "weight": 0.5}]
        entry = self.plan(self.write("p.json", edited("cost", {"type": "sum", "terms": terms})))
        self.assertAlmostEqual(entry["a"]["cost"] / entry["a"]["length"], 2 + 3 / 4 + 2.5, 2)


main()
