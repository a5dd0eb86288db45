#!/usr/bin/python3
"""From a Med-MPD download to the tables of docs/benchmarks.md, on patients that nothing was tuned
on. Risk maps and queries that are already in the output folder are used again."""

from __future__ import annotations

import argparse
import json
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, mean, median
from typing import Iterable

import measures
from logs import Case, LogError, read_cases

RULES = ["duplicates", "cost-bound", "reachability", "inevitable-collision", "equivalent-nodes",
         "goal-connection", "heuristic"]
ABLATIONS = {"none": "rcs-star",
             **{f"without {rule}": f"rcs-star:disabled_rules={rule}" for rule in RULES},
             **{f"look_ahead {depth}": f"rcs-star:look_ahead={depth}" for depth in (0, 1, 6)}}
PAPER_COSTS = {"rcs-star": 0.277, "rcs": 0.299, "rrt": 0.423, "ao-rrt": 0.427, "aft": 0.574}


@dataclass(frozen=True)
class Organ:
    needle: tuple[float, float, float]  # least radius, diameter and length
    inside: str
    obstacles: tuple[str, ...]
    vessels: tuple[str, ...]  # the risk is nearness to these
    entry: str  # the mask whose surface the starts lie on
    heading: str
    max_angle: float
    clearing: float
    distances: tuple[float, float]
    tolerance: float


LIVER_VESSELS = ("hepaticArtery", "hepaticVein", "portalVein")
LUNG = Organ((50, 2, 100), "pleuralBoundary", ("vessels", "bronchialTree", "fissures"),
             ("vessels",), "bronchialTree", "out", 60, 3, (40, 90), 1)
LIVER = Organ((100, 1.5, 150), "liver", LIVER_VESSELS, LIVER_VESSELS, "liver", "in", 30, 7,
              (60, 135), 1.5)
BRAIN = Organ((70, 1.25, 120), "brain", ("vessels", "ventricles"), ("vessels",), "brain", "in", 30,
              7, (48, 108), 1.5)
PATIENTS = {"lung3": (LUNG, "Lungs/Patient3"), "lung4": (LUNG, "Lungs/Patient4"),
            "liver5": (LIVER, "Liver/Patient5"), "brain3": (BRAIN, "Brain/Patient3")}
LUNGS = [name for name, (organ, _) in PATIENTS.items() if organ is LUNG]


def run(*words: object) -> None:
    print("$", *words, file=sys.stderr)
    subprocess.run([str(word) for word in words], check=True, stdout=sys.stderr)


def scene_of(name: str, organ: Organ, folder: Path) -> dict[str, object]:
    def mask(part: str, is_pierced: bool) -> dict[str, object]:
        return {"mask": str(folder / f"{part}.nii.gz"),
                "entry_clearing": organ.clearing if is_pierced else 0}

    # In a lung the paper's planner clears every obstacle near the start.
    return {"format": 1,
            "needle": dict(zip(("min_radius", "diameter", "max_length"), organ.needle)),
            "scene": {"obstacles": [mask(part, organ is LUNG) for part in organ.obstacles],
                      "inside": [mask(organ.inside, True)]},
            "queries": [{"name": name,
                         "start": {"surface": {"mask": str(folder / f"{organ.entry}.nii.gz")},
                                   "heading": organ.heading, "max_angle_deg": organ.max_angle},
                         "goal": {"mask": str(folder / f"{organ.inside}.nii.gz")}}]}


def prepare(name: str, arguments: argparse.Namespace) -> dict[str, Path]:
    """Writes a patient's problem files, and returns them by the name of their cost."""
    organ, place = PATIENTS[name]
    folder: Path = (arguments.data / "Data" / place).resolve()
    out: Path = arguments.out
    bevel, risk = arguments.bin / "bevel", out / f"{name}-risk.nii.gz"
    stem = f"{name}-{arguments.count}-seed{arguments.seed}"
    scene, length, mapped = (out / file for file in (f"{name}.json", f"{stem}.json",
                                                     f"{stem}-map.json"))
    if not risk.exists():
        # With no CT, a mask gives the grid. It has no contrast, so only the nearness counts.
        near = [word for part in organ.vessels for word in ("--near", folder / f"{part}.nii.gz")]
        run(bevel, "costmap", folder / f"{organ.vessels[0]}.nii.gz", *near, "--near-reach", 10,
            "--min-radius", 1, "--max-radius", 1, "--out", risk)
    if not length.exists():
        scene.write_text(json.dumps(scene_of(name, organ, folder), indent=1))
        run(bevel, "draw", scene, "--count", arguments.count, "--seed", arguments.seed,
            "--nearest", organ.distances[0], "--farthest", organ.distances[1],
            "--tolerance", organ.tolerance, "--out", length)
    cost = {"type": "map", "file": risk.name, "floor": 0.01}
    mapped.write_text(json.dumps({**json.loads(length.read_text()), "cost": cost}, indent=1))
    return {"map": mapped, "length": length}


def race(problem: Path, folder: Path, programs: Path, *flags: object) -> list[Case]:
    for log in folder.glob("*.log"):
        log.unlink()
    run(programs / "bevel-benchmark", problem, "--out", folder, *flags)
    return read_cases([folder])


def pooled(races: dict[str, list[Case]], names: Iterable[str]) -> list[Case]:
    return [case for name in names for case in races[name]]


def patient_table(races: dict[str, list[Case]]) -> str:
    def cell(cases: list[Case], planner: str) -> str:
        ratios = measures.over_best(cases, planner)
        return f"{geometric_mean(ratios):.3f} ({len(ratios)})" if ratios else "- (0)"

    return measures.markdown([["Planner", *races],
                              *([planner, *(cell(cases, planner) for cases in races.values())]
                                for planner in measures.ranked(pooled(races, races)))])


def paper_table(by_map: list[Case], by_length: list[Case]) -> str:
    def relative(cases: list[Case], planner: str) -> float:
        return mean(measures.relative_costs(cases, planner))

    def cost_row(planner: str, paper: float) -> list[str]:
        here = relative(by_map, planner)
        return [f"Relative cost of `{planner}`, risk (over `rcs-star`'s)",
                f"{paper:.3f} ({paper / PAPER_COSTS['rcs-star']:.2f})",
                f"{here:.3f} ({here / relative(by_map, 'rcs-star'):.2f})"]

    def nodes(cases: list[Case]) -> float:
        return (sum(case.runs["rcs-star"].nodes for case in cases) /
                sum(case.runs["rcs"].nodes for case in cases))

    def solved(planner: str) -> int:
        return len(measures.relative_costs(by_map, planner))

    ratios = measures.cost_ratios(by_map, "rcs", "rcs-star")
    return measures.markdown([
        ["", "Paper", "Here"], *(cost_row(*entry) for entry in PAPER_COSTS.items()),
        ["Relative cost of `aft`, length", "0.991", f"{relative(by_length, 'aft'):.3f}"],
        ["Solved by `aft`, over `rcs-star`", "87%", f"{solved('aft') / solved('rcs-star'):.0%}"],
        ["Cases where `rcs` is 10% dearer than `rcs-star`", "about 20%",
         f"{mean(value >= 1.1 for value in ratios):.0%}"],
        ["`rcs` over `rcs-star`, at worst", "3.67", f"{max(ratios):.2f}"],
        ["Nodes of `rcs-star` over `rcs`'s: risk, length", "53%, 30%",
         f"{nodes(by_map):.0%}, {nodes(by_length):.0%}"]])


def ablation_table(cases: list[Case]) -> str:
    rows = [["Change", "Solved", "Cost ratio", "First plan, ms"]]
    for change, planner in ABLATIONS.items():
        ratios = measures.cost_ratios(cases, planner, "rcs-star")
        firsts = [case.runs[planner].history[0][0] for case in cases if case.runs[planner].history]
        rows.append([change, str(len(firsts)), f"{geometric_mean(ratios):.3f}" if ratios else "-",
                     f"{1e3 * median(firsts):.2f}" if firsts else "-"])
    return measures.markdown(rows)


def tables(arguments: argparse.Namespace) -> dict[str, str]:
    out: Path = arguments.out
    out.mkdir(parents=True, exist_ok=True)
    variants = [word for planner in ABLATIONS.values() for word in ("--planner", planner)]
    by_patient: dict[str, list[Case]] = {}
    lengths: dict[str, list[Case]] = {}
    ablated: list[Case] = []
    for name in PATIENTS:
        problems = prepare(name, arguments)
        by_patient[name] = race(problems["map"], out / "map" / name, arguments.bin,
                                "--time", arguments.time)
        lengths[name] = race(problems["length"], out / "length" / name, arguments.bin,
                             "--time", 0.01)
        if name in LUNGS:
            ablated += race(problems["map"], out / "rules" / name, arguments.bin,
                            "--nodes", 20000, *variants)
    by_map = pooled(by_patient, PATIENTS)
    return {"map": measures.final_table(by_map), "budgets": measures.budget_table(by_map),
            "patients": patient_table(by_patient),
            "length": measures.final_table(pooled(lengths, PATIENTS)),
            "paper": paper_table(pooled(by_patient, LUNGS), pooled(lengths, LUNGS)),
            "rules": ablation_table(ablated)}


def replace_tables(page: Path, made: dict[str, str]) -> None:
    """Each table goes after its `<!-- table NAME -->` line, in place of the one there."""
    blocks = page.read_text().split("\n\n")
    for name, table in made.items():
        blocks[blocks.index(f"<!-- table {name} -->") + 1] = table.rstrip("\n")
    page.write_text("\n\n".join(blocks))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the Med-MPD checkout")
    parser.add_argument("out", type=Path, help="folder for the problems and the logs")
    parser.add_argument("--bin", type=Path, default=Path("build/bin"), help="Bevel's programs")
    parser.add_argument("--count", type=int, default=15, help="queries for each patient")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--time", type=float, default=0.2, help="seconds for a run on the map")
    parser.add_argument("--update", type=Path, metavar="PAGE", help="put the tables in this page")
    arguments = parser.parse_args()
    try:
        made = tables(arguments)
        print(*(f"{name}:\n\n{table}" for name, table in made.items()), sep="\n")
        if arguments.update:
            replace_tables(arguments.update, made)
    except (subprocess.CalledProcessError, LogError, OSError, ValueError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
