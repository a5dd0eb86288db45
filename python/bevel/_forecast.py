"""How a real needle differs from the ideal one, and what may be expected of a plan for it."""
from dataclasses import dataclass
from typing import NamedTuple

from . import _structs


@dataclass(frozen=True, kw_only=True)
class Uncertainty:
    """Standard deviations for each axis, in mm and radians; see bevel_uncertainty."""
    start_position: float = 0.0
    start_angle: float = 0.0
    curvature: float = 0.0
    drift: float = 0.0
    tracker_position: float = 0.0
    tracker_angle: float = 0.0


class Share(NamedTuple):
    """A probability estimated from simulated insertions, with its 95% confidence interval."""
    value: float
    low: float
    high: float


@dataclass(frozen=True)
class Forecast:
    """An estimate, not a proof, of how insertions along a plan end; see bevel_forecast."""
    trials: int
    hit: Share
    harm: Share
    acceptable: bool
    max_harm: float
    step: float
    risk_budget: float


def uncertainty_from(c: _structs.Uncertainty) -> Uncertainty | None:
    values = {field[0]: getattr(c, field[0]) for field in c._fields_}
    return Uncertainty(**values) if any(values.values()) else None


def share_from(c: _structs.Share) -> Share:
    return Share(c.value, c.low, c.high)


def forecast_from(c: _structs.Forecast) -> Forecast:
    return Forecast(c.trials, share_from(c.hit), share_from(c.harm), bool(c.acceptable), c.max_harm,
                    c.step, c.risk_budget)


def c_forecast(f: Forecast) -> _structs.Forecast:
    return _structs.Forecast(f.trials, _structs.Share(*f.hit), _structs.Share(*f.harm),
                             f.acceptable, f.max_harm, f.step, f.risk_budget)
