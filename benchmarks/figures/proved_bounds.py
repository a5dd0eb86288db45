#!/usr/bin/python3
"""Plan each problem with --certificate, and measure the bounds that bevel-verify proves.

Prints a row for each folder of problems and each status. Times include loading.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import NamedTuple

import measures
from verified import processor_time


class Proof(NamedTuple):
    status: str
    share: float  # of the plan's cost; for `infeasible`, 1 if it is confirmed and else 0
    seconds: float
    processor_seconds: float


def prove(arguments: argparse.Namespace, problem: Path, name: str, results: Path) -> Proof:
    chosen = ["--query", name]
    planned = subprocess.run([arguments.programs / "bevel", "plan", problem, "--certificate",
                              "--nodes", arguments.nodes, "--out", results, *chosen],
                             stdout=subprocess.DEVNULL, check=False)
    if planned.returncode not in (0, 1):
        sys.exit(2)
    entry = json.loads(results.read_text())["results"][0]
    limit = ["--time", arguments.time] if arguments.time else []
    began, used = time.perf_counter(), processor_time()
    done = subprocess.run([arguments.programs / "bevel-verify", problem, results, "--json", *limit],
                          stdout=subprocess.PIPE, check=False)
    seconds = time.perf_counter() - began
    if done.returncode not in (0, 1):
        sys.exit(2)
    verdict = json.loads(done.stdout)["verdicts"][0]
    solved = entry["status"] == "solved"
    share = verdict["cost_at_least"] / entry["cost"] if solved else float(verdict["infeasible"])
    return Proof(entry["status"], share, seconds, processor_time() - used)


def row(suite: str, status: str, proofs: list[Proof]) -> list[str]:
    shares, seconds = [proof.share for proof in proofs], [proof.seconds for proof in proofs]
    proved = (f"median {median(shares):.2f} of the cost, least {min(shares):.2f}"
              if status == "solved" else f"{sum(shares):.0f} infeasible")
    return [suite, f"{len(proofs)} {status}", proved, f"{median(seconds):.1f}",
            f"{max(seconds):.1f}", f"{median(proof.processor_seconds for proof in proofs):.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("programs", type=Path, help="the folder of bevel and bevel-verify")
    parser.add_argument("problems", nargs="+", type=Path)
    parser.add_argument("--nodes", default="2000000", help="the planner's budget for each query")
    parser.add_argument("--time", help="bevel-verify's --time")
    parser.add_argument("--every", type=int, default=1, help="take one query in this many")
    arguments = parser.parse_args()
    groups: dict[tuple[str, str], list[Proof]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        for problem in arguments.problems:
            for query in json.loads(problem.read_text())["queries"][::arguments.every]:
                proof = prove(arguments, problem, query["name"], Path(folder) / "results.json")
                print(query["name"], proof, file=sys.stderr)
                groups[problem.resolve().parent.name, proof.status].append(proof)
    header = ["Suite", "The planner's", "Proved", "Median s", "Longest s", "Median CPU s"]
    rows = [row(*key, proofs) for key, proofs in sorted(groups.items())]
    print(measures.markdown([header, *rows]), end="")


if __name__ == "__main__":
    main()
