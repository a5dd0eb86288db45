"""Proves the contracts in one of the planner's own files with Frama-C/WP.

Usage: prove.py UNIT. Exits 0 if every goal is proved and every smoke test passes, 1 if not,
and 77 if the tools are missing.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple, Sequence

ROOT = Path(__file__).resolve().parents[2]


class Unit(NamedTuple):
    path: str
    prover: str
    steps: int  # three or more times what the hardest goal takes; unlike time, load can't change it
    options: Sequence[str] = ()


# Each smoke test takes its whole second. These leave those for contradictory preconditions.
FEWER_SMOKE_TESTS = ["-wp-no-smoke-dead-code", "-wp-no-smoke-dead-call"]

UNITS = {
    "primitive": Unit("planner/search/primitive.h", "cvc4", 250_000),
    "heap": Unit("planner/search/heap.c", "cvc4", 450_000),
    "rank_window": Unit("planner/search/rank_window.c", "cvc4", 250_000),
    # It only compares doubles, which is exact, so reals stand for all of them but NaN.
    "dominance": Unit("planner/search/dominance.h", "cvc4", 100_000, ["-wp-model", "+real"]),
    # Its header brings in the geometry, which has no contracts.
    "store_index": Unit("planner/search/store_index.h", "cvc4", 100_000,
                        ["-wp-model", "+real", "-wp-fct", "bv_node_at,bv_pages_for"]),
    # Neither prover alone manages every product of variables.
    "voxel_index": Unit("planner/world/voxel_index.h", "z3,cvc4", 2_000_000),
    "scan_index": Unit("planner/verify/scan_index.h", "z3", 200_000,
                       ["-wp-fct", "bv_brick_of,bv_range_in_brick,bv_range_middle"]),
    "mask": Unit("planner/world/mask.h", "cvc4", 400_000,
                 ["-wp-model", "+real", "-wp-fct", "bv_mask_brick,bv_mask_is_set",
                  *FEWER_SMOKE_TESTS]),
    "field": Unit("planner/world/field.h", "cvc4", 300_000,
                  ["-wp-model", "+real", "-wp-fct", "bv_field_offset"]),
    "rect": Unit("planner/bound/lattice/rect.h", "z3", 5_000_000, FEWER_SMOKE_TESTS),
}

OPTIONS = [
    "-machdep", "gcc_x86_64", "-cpp-extra-args=-I.", "-wp", "-wp-rte", "-warn-unsigned-overflow",
    "-warn-unsigned-downcast", "-warn-signed-downcast", "-wp-cache", "none", "-wp-par", "2",
    "-wp-timeout", "300", "-wp-smoke-timeout", "1",
]


class Outcome(NamedTuple):
    proved: int
    goals: int
    log: str

    @property
    def green(self) -> bool:
        # WP exits 0 whatever it has proved, and counts a failed smoke test as an unproved goal.
        return 0 < self.goals == self.proved


def find_provers(folder: Path) -> None:
    """Tells Why3 where the provers are, or skips the test."""
    missing = [tool for tool in ("frama-c", "why3", "z3", "cvc4") if not shutil.which(tool)]
    if missing:
        print("skipped: not installed:", ", ".join(missing))
        sys.exit(77)
    os.environ["WHY3CONFIG"] = str(folder / "why3.conf")
    subprocess.run(["why3", "config", "detect", "-C", os.environ["WHY3CONFIG"]], check=True,
                   capture_output=True)


def prove(unit: Unit, root: Path, options: Sequence[str]) -> Outcome:
    command = ["frama-c", unit.path, *OPTIONS, "-wp-prover", unit.prover,
               "-wp-steps", str(unit.steps), *unit.options, *options]
    # Frama-C resolves relative paths against PWD.
    done = subprocess.run(command, cwd=root, env={**os.environ, "PWD": str(root)}, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)
    tally = re.search(r"Proved goals:\s*(\d+) / (\d+)", done.stdout)
    if done.returncode != 0 or not tally:
        return Outcome(0, 0, done.stdout)
    return Outcome(int(tally[1]), int(tally[2]), done.stdout)


def main() -> int:
    if len(sys.argv) != 2 or sys.argv[1] not in UNITS:
        print("usage: prove.py", "|".join(UNITS), file=sys.stderr)
        return 2
    unit = UNITS[sys.argv[1]]
    with tempfile.TemporaryDirectory() as folder:
        find_provers(Path(folder))
        outcome = prove(unit, ROOT, ["-wp-smoke-tests"])
    if not outcome.green:
        print(outcome.log)
    print(f"{unit.path}: {outcome.proved} of {outcome.goals} goals and smoke tests")
    return 0 if outcome.green else 1


if __name__ == "__main__":
    sys.exit(main())
