#!/usr/bin/python3
"""Plan each problem, and measure bevel-verify on one plan at a time, with its loading.

Prints a row for each folder of problems. Exits 1 if a plan is not confirmed.
"""

from __future__ import annotations

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import Iterator, NamedTuple

import measures


class Check(NamedTuple):
    excess: float | None  # of the proved cost over the reported one; None if not confirmed
    seconds: float
    processor_seconds: float


def processor_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def checks(programs: Path, problem: Path, results: Path) -> Iterator[Check]:
    for entry in json.loads(results.read_text())["results"]:
        if entry["status"] != "solved":
            continue
        began, used = time.perf_counter(), processor_time()
        done = subprocess.run(
            [programs / "bevel-verify", problem, results, "--json", "--query", entry["name"]],
            stdout=subprocess.PIPE, check=False)
        seconds, excess = time.perf_counter() - began, None
        if done.returncode == 0:
            excess = json.loads(done.stdout)["verdicts"][0]["cost_at_most"] / entry["cost"] - 1
        else:
            print(f"{problem}: {entry['name']} is not confirmed", file=sys.stderr)
        yield Check(excess, seconds, processor_time() - used)


def row(suite: str, found: list[Check]) -> list[str]:
    excesses = [check.excess for check in found if check.excess is not None]
    seconds = [check.seconds for check in found]
    return [suite, f"{len(excesses)} of {len(found)}", f"{max(excesses, default=0):.2%}",
            f"{median(seconds):.2f}", f"{max(seconds):.2f}",
            f"{max(check.processor_seconds for check in found):.2f}"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("programs", type=Path, help="the folder of bevel and bevel-verify")
    parser.add_argument("problems", nargs="+", type=Path)
    parser.add_argument("--nodes", default="150000", help="the planner's budget for each query")
    arguments = parser.parse_args()
    suites: dict[str, list[Check]] = defaultdict(list)
    for problem in arguments.problems:
        with tempfile.TemporaryDirectory() as folder:
            results = Path(folder) / "results.json"
            planned = subprocess.run([arguments.programs / "bevel", "plan", problem, "--nodes",
                                      arguments.nodes, "--out", results],
                                     stdout=subprocess.DEVNULL, check=False)
            if planned.returncode not in (0, 1):
                return 2
            suites[problem.resolve().parent.name] += checks(arguments.programs, problem, results)
    header = ["Suite", "Valid", "Cost over, at worst", "Median s", "Longest s", "Longest CPU s"]
    rows = [row(suite, found) for suite, found in suites.items() if found]
    print(measures.markdown([header, *rows]), end="")
    return int(any(check.excess is None for found in suites.values() for check in found))


if __name__ == "__main__":
    sys.exit(main())
