"""Usage: test_replay.py RECORD_TRACE COMPILED

Traces that use every rule pass the checker of proofs/coq/Replay.v, and doctored ones do not."""
import collections
import json
import math
import subprocess
import sys

from ball_world import BallWorld
from run_coq import run_coq, skip_without_coq
from translate_trace import Move, Writer, translate

PRELUDE = """
From Bevel Require Import Replay.
Section Trace.
Variables (valid arrives : path -> Prop) (cost : path -> R) (estimate : path -> extended).
Variables (near : path -> path -> Prop) (offered : R -> Prop).
Let check := replay (Cutoff %d %d) (Problem valid arrives cost estimate near offered true).
Let splice (events : list event) index instead :=
  firstn index events ++ instead ++ skipn (S index) events.
"""


def record(command, given=None):
    lines = subprocess.check_output(command, input=given).splitlines()
    problem, *events = map(json.loads, lines)
    for event in events:
        event.update(f=float.fromhex(event["f"]), cost=float.fromhex(event["cost"]))
    return problem, events


def label(move):
    if move.rule == "Better":
        return "Better"
    if move.rule == "Expand":
        return "Expand" if move.why == math.inf else "Expand at goal"
    return f"{move.rule} {move.why[0]}"


def path_of(move):
    return (move.candidate.primitive,) + move.candidate.parent


def steps_of(path):
    return sum(steps for _, steps, _ in path)


def doctorings(moves):
    """Yields a fault's name, its place, and the moves to put there, the last of them wrong."""
    def first(wanted, test=lambda move: True):
        return next((i, m) for i, m in enumerate(moves) if label(m) == wanted and test(m))

    index, move = first("Dismiss Duplicate", lambda m: m.why[2] < m.why[3])
    _, witness, cheap, dear = move.why
    own_path = path_of(move)
    yield "a dearer witness", index, [move._replace(why=("Duplicate", witness, dear, cheap))]
    yield "an unknown witness", index, [move._replace(why=("Duplicate", own_path, dear, dear))]
    yield "a duplicate's refinements dropped", index, [move._replace(rule="Drop")]
    yield "a cut below the bound", index, [move._replace(why=("Estimated", own_path, cheap))]

    far_index, far = first("Expand", lambda m: m.candidate.parent)
    index, move = first("Dismiss Duplicate", lambda m: (
        steps_of(path_of(m)) < steps_of(path_of(far)) and moves.index(m) > far_index))
    yield "a longer witness", index, [move._replace(why=("Duplicate", path_of(far), cheap, dear))]

    index, move = first("Expand", lambda m: m.candidate.length_level > 0)
    own_path = path_of(move)
    wrong_rank = move.candidate._replace(rank=move.candidate.rank + 1)
    longest = (move.candidate.primitive[0], 2 ** 14, move.candidate.primitive[2])
    yield "a wrong rank", index, [move._replace(candidate=wrong_rank)]
    yield "a node expanded twice", index, [move, move]
    yield "a false equivalent", index, [move._replace(rule="Dismiss", why=("Equivalent",))]
    yield "shorter arcs dropped for a collision", index, [
        Move("Drop", move.candidate, ("Blocked", own_path))]
    yield "an arc dismissed for a longer one", index, [
        Move("Dismiss", move.candidate, ("Blocked", (longest,) + move.candidate.parent))]
    yield "a goal node that leaves best alone", index, [move._replace(why=cheap)]

    (_, earliest), index = first("Better"), len(moves) - 1
    yield "a best that rises", index, [moves[index], earliest]


def expect(name, events, verdict):
    return (f"Goal check {events} = {verdict}. vm_compute. first [reflexivity | "
            f'match goal with |- ?got = _ => fail 2 "{name}:" got end]. Abort.')


def spliced(index, instead):
    return f"(splice events (Z.to_nat {index}) [{'; '.join(instead)}])"


def script(world, moves, doctor):
    writer = Writer(moves)
    chunks = ["; ".join(map(writer.move, moves[i:i + 100])) for i in range(0, len(moves), 100)]
    lines = [f"Definition part{i} := [{chunk}]." for i, chunk in enumerate(chunks)]
    lines.append("Definition events := %s." % " ++ ".join(f"part{i}" for i in range(len(chunks))))
    lines.append(expect("the real trace", "events", "Accepted"))
    if doctor:
        for name, index, instead in doctorings(moves):
            spelt = [writer.move(move) for move in instead]
            lines.append(expect(name, spliced(index, spelt), f"Refused ({spelt[-1]})"))
        last = max(i for i, move in enumerate(moves) if move.rule != "Better")
        lines.append(expect("a lost node", spliced(last, []), "Unfinished"))
    prelude = PRELUDE % (world.length_depth, world.roll_depth)
    return "\n".join([prelude, *writer.definitions, *lines, "End Trace."])


def main(program, compiled):
    skip_without_coq()
    seen = collections.Counter()
    for arguments in (("1", "length", "grow"), ("3", "slope", "connect")):
        problem, events = record([program, *arguments])
        world = BallWorld(problem)
        moves = translate(world, events)
        print(*arguments, len(moves), "moves")
        seen.update(map(label, moves))
        run_coq(compiled, script(world, moves, doctor="slope" in arguments))
    print(dict(seen))
    rules = {"Better", "Expand", "Expand at goal", "Dismiss Duplicate"} | {
        f"{rule} {why}" for rule in ("Dismiss", "Drop")
        for why in ("Blocked", "Estimated", "Equivalent")}
    assert rules <= set(seen), f"the traces never use {rules - set(seen)}"


if __name__ == "__main__":
    main(*sys.argv[1:])
