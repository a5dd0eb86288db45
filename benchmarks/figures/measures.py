"""The RCS* paper's measures, and its table."""

from __future__ import annotations

import math
from statistics import geometric_mean, mean, median

from logs import Case

REFERENCE = "rcs-star"


def planners_of(cases: list[Case]) -> list[str]:
    return list(cases[0].runs)


def reference_of(cases: list[Case]) -> str:
    return REFERENCE if REFERENCE in cases[0].runs else planners_of(cases)[0]


def horizon(cases: list[Case]) -> float:
    """The time limit; under a node limit, the time of the last plan."""
    last = max((run.history[-1][0] for case in cases for run in case.runs.values() if run.history),
               default=1.0)
    limit = max(case.seconds for case in cases)
    return last if limit >= 1e6 else limit


def first_cost(case: Case) -> float:
    """The paper's yardstick: the first plan found, by whichever planner."""
    return min(run.history[0] for run in case.runs.values() if run.history)[1]


def ratio(cost: float, yardstick: float) -> float:
    return cost / yardstick if yardstick > 0 else 1.0  # the start is in the goal


def relative_costs(cases: list[Case], planner: str, seconds: float = math.inf) -> list[float]:
    """One for each case that the planner had solved by then."""
    costs = ((case, case.runs[planner].cost_at(seconds)) for case in cases)
    return [ratio(cost, first_cost(case)) for case, cost in costs if math.isfinite(cost)]


def cost_ratios(cases: list[Case], planner: str, other: str,
                seconds: float = math.inf) -> list[float]:
    """One for each case that both had solved by then."""
    pairs = ((case.runs[planner].cost_at(seconds), case.runs[other].cost_at(seconds))
             for case in cases)
    return [ratio(own, others) for own, others in pairs if math.isfinite(own + others)]


def over_best(cases: list[Case], planner: str, seconds: float = math.inf) -> list[float]:
    """Cost by then over the best that any planner ended with, for each case solved by then."""
    costs = ((case, case.runs[planner].cost_at(seconds)) for case in cases)
    return [ratio(cost, min(run.cost_at() for run in case.runs.values()))
            for case, cost in costs if math.isfinite(cost)]


def markdown(rows: list[list[str]]) -> str:
    widths = [max(len(row[column]) for row in rows) for column in range(len(rows[0]))]
    rule = ["-" * width for width in widths]
    return "".join("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |\n"
                   for row in [rows[0], rule, *rows[1:]])


def final_row(cases: list[Case], planner: str) -> list[str]:
    relative = relative_costs(cases, planner)
    ratios = cost_ratios(cases, planner, reference_of(cases))
    runs = [case.runs[planner] for case in cases]
    return [planner,
            f"{len(relative)}/{len(cases)}",
            f"{mean(relative):.3f}" if relative else "-",
            f"{geometric_mean(ratios):.3f}" if ratios else "-",
            f"{sum(value >= 1.1 for value in ratios) / len(ratios):.0%}" if ratios else "-",
            f"{1e3 * median(run.history[0][0] for run in runs if run.history):.2f}"
            if relative else "-",
            f"{median(run.nodes for run in runs):,.0f}"]


def ranked(cases: list[Case]) -> list[str]:
    """By cases solved, and then by cost."""
    def standing(planner: str) -> tuple[int, float]:
        ratios = over_best(cases, planner)
        return -len(ratios), geometric_mean(ratios or [1])
    return sorted(planners_of(cases), key=standing)


def final_table(cases: list[Case]) -> str:
    header = ["Planner", "Solved", "Relative cost", f"Over {reference_of(cases)}", "10% dearer",
              "First plan, ms", "Units of work"]
    return markdown([header, *(final_row(cases, planner) for planner in ranked(cases))])


def budget_table(cases: list[Case]) -> str:
    """Cost over the race's best, and the number solved, at each power of ten."""
    end = horizon(cases)
    budgets = [10.0 ** power for power in range(-3, 7) if 10.0 ** power < end] + [end]

    def cell(planner: str, seconds: float) -> str:
        ratios = over_best(cases, planner, seconds if seconds < end else math.inf)
        return f"{geometric_mean(ratios):.3f} ({len(ratios)})" if ratios else "- (0)"

    return markdown([["Planner", *(f"{1e3 * seconds:.6g} ms" for seconds in budgets)],
                     *([planner, *(cell(planner, seconds) for seconds in budgets)]
                       for planner in ranked(cases))])
