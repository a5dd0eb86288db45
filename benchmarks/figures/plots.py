"""The RCS* paper's figures."""

from __future__ import annotations

import math
from pathlib import Path
from statistics import mean, pstdev
from typing import Any, Callable

from matplotlib.figure import Figure  # type: ignore[import]

import measures
from logs import Case

COLOURS = ["#000000", "#d55e00", "#e69f00", "#cc79a7", "#0072b2", "#56b4e9", "#009e73", "#8c6d31",
           "#7f7f7f", "#6a3d9a"]


def style(cases: list[Case], planner: str) -> dict[str, Any]:
    index = measures.planners_of(cases).index(planner)
    own = planner.startswith(("auto", "rcs"))
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": "-" if own else "--",
            "label": planner.replace("$", r"\$")}


def times(cases: list[Case]) -> list[float]:
    """Evenly spaced in the logarithm, from before the first plan to the end."""
    end = measures.horizon(cases)
    first = min((run.history[0][0] for case in cases for run in case.runs.values() if run.history),
                default=end)
    begin = max(min(first / 2, end / 10), 1e-6)
    return [begin * (end / begin) ** (step / 150) for step in range(151)]


def success(axes: Any, cases: list[Case]) -> None:
    seconds = times(cases)
    for planner in measures.planners_of(cases):
        shares = [100 * len(measures.relative_costs(cases, planner, when)) / len(cases)
                  for when in seconds]
        axes.plot(seconds, shares, **style(cases, planner))
    axes.set(title="Success over time", xscale="log", xlabel="time (s)", ylabel="solved (%)",
             ylim=(-2, 102))


def relative_cost(axes: Any, cases: list[Case]) -> None:
    """A curve begins once half of the planner's plans are in: a mean of a few cases jumps about."""
    for planner in measures.planners_of(cases):
        enough = max(len(measures.relative_costs(cases, planner)) / 2, 1)
        costs = {when: values for when in times(cases)
                 if len(values := measures.relative_costs(cases, planner, when)) >= enough}
        means = [mean(values) for values in costs.values()]
        errors = [pstdev(values) / math.sqrt(len(values)) for values in costs.values()]
        look = style(cases, planner)
        axes.plot(list(costs), means, **look)
        axes.fill_between(list(costs), [m - e for m, e in zip(means, errors)],
                          [m + e for m, e in zip(means, errors)],
                          color=look["color"], alpha=0.08, linewidth=0)
    axes.set(title="Relative cost over time", xscale="log", xlabel="time (s)",
             ylabel="cost over the first plan found (mean ± standard error)")


def case_ratios(axes: Any, cases: list[Case]) -> None:
    reference = measures.reference_of(cases)
    for planner in measures.planners_of(cases):
        ratios = sorted(measures.cost_ratios(cases, planner, reference))
        if planner != reference and ratios:
            shares = [100 * rank / len(ratios) for rank in range(len(ratios) + 1)]
            axes.step([ratios[0], *ratios], shares, where="post", **style(cases, planner))
    axes.axvline(1, **{**style(cases, reference), "linewidth": 1})
    axes.set(title="Final cost, case by case", xlabel=f"cost over {reference}'s",
             ylabel="cases at or below (%)")


def node_counts(axes: Any, cases: list[Case]) -> None:
    planners = measures.planners_of(cases)
    counts = [[max(case.runs[planner].nodes, 1) for case in cases] for planner in planners]
    boxes = axes.boxplot(counts, vert=False, patch_artist=True, medianprops={"color": "black"},
                         labels=[style(cases, planner)["label"] for planner in planners])
    for planner, box in zip(planners, boxes["boxes"]):
        box.set(facecolor=style(cases, planner)["color"], alpha=0.5)
    axes.invert_yaxis()
    axes.set(title="Work", xscale="log",
             xlabel="nodes; a sampling planner's iterations; auto's units of work")


PLOTS: dict[str, Callable[[Any, list[Case]], None]] = {
    "success": success, "relative-cost": relative_cost, "ratios": case_ratios, "nodes": node_counts}


def draw(cases: list[Case], names: list[str], title: str, path: Path) -> None:
    columns = min(len(names), 2)
    rows = math.ceil(len(names) / columns)
    figure = Figure(figsize=(6 * columns, 4.6 * rows), layout="constrained")
    for place, name in enumerate(names):
        axes = figure.add_subplot(rows, columns, place + 1)
        PLOTS[name](axes, cases)
        axes.grid(alpha=0.25)
        if place == 0 and name != "nodes":
            axes.legend(fontsize="small")
    if title:
        figure.suptitle(title.replace("$", r"\$"))
    figure.savefig(path, dpi=90)
