"""Turns the planner's events into those of proofs/coq/Replay.v.

Coq decides whether each move is allowed. This file only looks up the facts that it is given, and
holds those about geometry against a LatticeWorld."""
import collections
import itertools
import math

Candidate = collections.namedtuple("Candidate", "parent primitive length_level roll_level rank")
Move = collections.namedtuple("Move", "rule candidate why")

# A certified cost is rounded up, and a plan must win by more than rounding to be offered.
ROUNDING = 1 + 1e-6
NO_NODE = 2 ** 32 - 1


def until_next_commit(events):
    """The planner commits a batch, pops the next, and offers its plans before it commits again."""
    popped = False
    for event in events:
        if popped and event["kind"] not in ("popped", "best"):
            return
        popped |= event["kind"] == "popped"
        yield event


class Translator:
    def __init__(self, world):
        self.world = world
        self.nodes = {0: ((), 0.0)}
        self.refusals = collections.defaultdict(list)
        self.best = math.inf
        self.moves = []

    def candidate(self, event):
        curved, length, roll, a, b = event["primitive"]
        primitive = curved, length << self.world.length_depth - a, roll << self.world.roll_depth - b
        return Candidate(self.nodes[event["parent"]][0], primitive, a, b, event["rank"])

    def improve(self, event):
        if event["f"] != self.best:
            self.best = event["f"]
            self.moves.append(Move("Better", None, self.best))

    def ray_fails(self, candidate, steps):
        """Why no plan goes as far as `steps` with this parent, curvature and roll."""
        curved, _, roll = candidate.primitive
        for failed_at, why in self.refusals[candidate.parent, curved, roll]:
            if failed_at <= steps:
                return why
        path = ((curved, steps, roll),) + candidate.parent
        assert self.world.is_blocked(path), f"nothing stands in the way of {path}"
        return "Blocked", path

    def expand(self, event, candidate, path, later):
        assert self.world.is_free(path), f"{path} is not valid"
        self.nodes[event["id"]] = path, event["cost"]
        arrival = event["cost"] * ROUNDING if self.world.arrives(path) else math.inf
        if arrival < self.best:
            for following in until_next_commit(later):
                if following["kind"] == "best":
                    self.improve(following)
        self.moves.append(Move("Expand", candidate, arrival))

    def reason(self, event, candidate, path):
        curved, steps, roll = candidate.primitive
        if event["kind"] == "invalid":
            return self.ray_fails(candidate, steps)
        if event["kind"] == "duplicate":
            witness, cost = self.nodes[event["witness"]]
            assert self.world.are_near(path, witness), f"{path} is far from {witness}"
            return "Duplicate", witness, cost, event["cost"]
        why = {"equivalent": ("Equivalent",), "unreachable": ("Estimated", path, math.inf),
               "too_costly": ("Estimated", path, event["f"])}[event["kind"]]
        self.refusals[candidate.parent, curved, roll].append((0 if len(why) == 1 else steps, why))
        return why

    def drop_unpushed(self, candidate, later):
        """The model pushes both refinements of a length, and drops one if it has a reason to."""
        pushed = [self.candidate(event) for event in
                  itertools.takewhile(lambda e: e["kind"] == "pushed", later)]
        (curved, steps, roll), level = candidate.primitive, candidate.length_level + 1
        if level > self.world.length_depth:
            return
        stride = 1 << self.world.length_depth - level
        for length in (steps - stride, steps + stride)[:level]:
            finer = candidate._replace(primitive=(curved, length, roll), length_level=level,
                                       rank=candidate.rank + 1)
            if finer not in pushed:
                self.moves.append(Move("Drop", finer, self.ray_fails(finer, length - stride + 1)))

    def leave(self, event, later):
        candidate = self.candidate(event)
        path = (candidate.primitive,) + candidate.parent
        if event["kind"] in ("parent_too_costly", "inevitable_collision"):
            estimate = math.inf if event["kind"] == "inevitable_collision" else event["f"]
            self.moves.append(Move("Drop", candidate, ("Estimated", candidate.parent, estimate)))
            return
        if event["kind"] == "expanded":
            self.expand(event, candidate, path, later)
        else:
            self.moves.append(Move("Dismiss", candidate, self.reason(event, candidate, path)))
        self.drop_unpushed(candidate, later)


def translate(world, events):
    translator = Translator(world)
    for index, event in enumerate(events):
        if event["kind"] == "best":
            translator.improve(event)
        elif event["parent"] != NO_NODE and event["kind"] not in ("pushed", "queued", "popped"):
            translator.leave(event, events[index + 1:])
    return translator.moves


class Writer:
    """Coq's spelling of moves. Paths get names, and costs are replaced by their order."""

    def __init__(self, moves):
        parts = [part for move in moves
                 for part in (move.why if isinstance(move.why, tuple) else [move.why])]
        costs = sorted({part for part in parts if isinstance(part, float)})
        self.keys = {cost: key for key, cost in enumerate(costs)}
        self.names = {(): "[]"}
        self.definitions = []

    def primitive(self, primitive):
        return "(Primitive %s %d %d)" % (("false", "true")[primitive[0]], *primitive[1:])

    def path(self, path):
        return f"({self.primitive(path[0])} :: {self.name(path[1:])})" if path else "[]"

    def name(self, path):
        if path not in self.names:
            spelt = self.path(path)
            self.names[path] = f"p{len(self.names)}"
            self.definitions.append(f"Definition {self.names[path]} := {spelt}.")
        return self.names[path]

    def key(self, cost):
        return "None" if cost == math.inf else f"(Some {self.keys[cost]})"

    def reason(self, kind, path=(), *costs):
        words = [] if kind == "Equivalent" else [self.path(path)]
        words += [self.key(cost) if kind == "Estimated" else str(self.keys[cost]) for cost in costs]
        return f"({kind} {' '.join(words)})"

    def move(self, move):
        rule, c, why = move
        if rule == "Better":
            return f"Better {self.keys[why]}"
        slot = f"(Slot {self.primitive(c.primitive)} {c.length_level} {c.roll_level})"
        detail = self.key(why) if rule == "Expand" else self.reason(*why)
        return f"{rule} (Candidate {self.name(c.parent)} {slot} {c.rank}) {detail}"
