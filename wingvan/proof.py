"""What is known about how good a plan is."""

import math
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from solver.exact.ledger import Standing
from wingvan.result import Result
from wingvan.units import counted

_FINEST_STEP = 0.02  # of the time so far; keeps the history of a long proof to a few hundred steps


class Step(NamedTuple):
    seconds: float
    objective: float
    lower_bound: float


@dataclass(frozen=True)
class Proof:
    """A plan, and a bound that holds for every plan of its mode that serves at least as many customers."""

    result: Result
    standing: Standing
    history: tuple[Step, ...]

    @classmethod
    def of(cls, result: Result, standing: Standing, before: tuple[Step, ...] = ()) -> "Proof":
        """`result` is the plan of `standing`, or a better one. It is given its status and bound."""
        standing = replace(standing, plan=result.plan)
        stated = standing.stated_plan
        if len(before) > 2 and standing.seconds - before[-2].seconds <= _FINEST_STEP * standing.seconds:
            before = before[:-1]
        step = Step(standing.seconds, standing.value, stated.lower_bound or 0.0)
        return cls(replace(result, plan=stated), standing, (*before, step))

    @property
    def objective(self) -> float:
        return self.result.figures.objective

    @property
    def lower_bound(self) -> float:
        return self.result.plan.lower_bound or 0.0

    @property
    def method(self) -> str:
        return self.standing.method

    @property
    def seconds(self) -> float:
        return self.standing.seconds

    @property
    def is_optimal(self) -> bool:
        return self.standing.is_proved

    @property
    def most_left_to_serve(self) -> int:
        """How many more customers another plan might serve. 0 once it is proved that none serves more."""
        return max(0, self.result.figures.unserved - self.standing.fewest_unserved)

    @property
    def gap(self) -> float | None:
        """How far the plan lies above the bound, as a share of the bound. None while there is no bound."""
        if self.lower_bound >= self.standing.cutoff:
            return 0.0
        return self.objective / self.lower_bound - 1 if self.lower_bound else None

    @property
    def verdict(self) -> str:
        if self.is_optimal:
            return "proved optimal"
        if self.gap is None:
            words = "no bound found yet"
        elif self.most_left_to_serve and not self.gap:
            words = "no plan that serves as many customers has a lower value"
        else:
            words = f"at most {_rounded_up(100 * self.gap)}% above the best possible"
            words += " for as many customers" if self.most_left_to_serve else ""
        if self.most_left_to_serve:
            words += f"; another plan might serve up to {counted(self.most_left_to_serve, 'more customer')}"
        return words

    def summary(self) -> dict[str, Any]:
        """What `wingvan bound` prints."""
        return {
            "lower_bound": self.lower_bound,
            "objective": self.objective,
            "gap": self.gap,
            "status": self.result.plan.status,
            "method": self.method or None,
            "seconds": round(self.seconds, 3),
            "unserved": self.result.figures.unserved,
            "fewest_unserved": self.standing.fewest_unserved,
        }


def _rounded_up(percent: float) -> str:
    """Rounding down would make "at most" untrue."""
    decimals = 2 if percent < 1 else 1
    return f"{math.ceil(round(percent * 10**decimals, 6)) / 10**decimals:,.{decimals}f}"
