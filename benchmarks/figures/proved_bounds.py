#!/usr/bin/python3
"""Plan each problem with --certificate, and measure the bounds that bevel-verify proves.

Prints a row for each folder of problems and each status. Times are processor time, with loading.
"""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

import measures
from verified import processor_time


class Proof(NamedTuple):
    status: str
    share: float  # of the plan's cost; for `infeasible`, 1 if it is confirmed and else 0
    seconds: float


def plan(arguments: argparse.Namespace, problem: Path, results: Path) -> list[dict[str, Any]]:
    queries = json.loads(problem.read_text())["queries"][::arguments.every]
    chosen = [word for query in queries for word in ("--query", query["name"])]
    planned = subprocess.run([arguments.programs / "bevel", "plan", problem, "--certificate",
                              "--nodes", arguments.nodes, "--out", results, *chosen],
                             stdout=subprocess.DEVNULL, check=False)
    if planned.returncode not in (0, 1):
        sys.exit(2)
    return [entry for entry in json.loads(results.read_text())["results"]
            if entry["status"] in arguments.status]


def prove(arguments: argparse.Namespace, problem: Path, results: Path,
          entry: dict[str, Any]) -> Proof:
    limit = ["--time", arguments.time] if arguments.time else []
    used = processor_time()
    done = subprocess.run([arguments.programs / "bevel-verify", problem, results, "--json",
                           "--query", entry["name"], *limit], stdout=subprocess.PIPE, check=False)
    if done.returncode not in (0, 1):
        sys.exit(2)
    verdict = json.loads(done.stdout)["verdicts"][0]
    solved = entry["status"] == "solved"
    share = verdict["cost_at_least"] / entry["cost"] if solved else float(verdict["infeasible"])
    return Proof(entry["status"], share, processor_time() - used)


def row(suite: str, status: str, proofs: list[Proof]) -> list[str]:
    shares, seconds = [proof.share for proof in proofs], [proof.seconds for proof in proofs]
    proved = (f"median {median(shares):.2f} of the cost, least {min(shares):.2f}"
              if status == "solved" else f"{sum(shares):.0f} infeasible")
    return [suite, f"{len(proofs)} {status}", proved, f"{median(seconds):.1f}",
            f"{max(seconds):.1f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("programs", type=Path, help="the folder of bevel and bevel-verify")
    parser.add_argument("problems", nargs="+", type=Path)
    parser.add_argument("--nodes", default="2000000", help="the planner's budget for each query")
    parser.add_argument("--time", help="bevel-verify's --time")
    parser.add_argument("--every", type=int, default=1, help="take one query in this many")
    parser.add_argument("--status", nargs="+", default=["solved", "infeasible"],
                        help="take only the results with one of these")
    arguments = parser.parse_args()
    groups: dict[tuple[str, str], list[Proof]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        results = Path(folder) / "results.json"
        for problem in arguments.problems:
            for entry in plan(arguments, problem, results):
                proof = prove(arguments, problem, results, entry)
                print(entry["name"], proof, file=sys.stderr)
                groups[problem.resolve().parent.name, proof.status].append(proof)
    header = ["Suite", "The planner's", "Proved", "Median s", "Longest s"]
    rows = [row(*key, proofs) for key, proofs in sorted(groups.items())]
    print(measures.markdown([header, *rows]), end="")


if __name__ == "__main__":
    main()
