"""The best plan and the best bound so far, shared by the methods that work on one proof."""

import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from threading import Event, RLock

from data.plan import Plan
from solver.candidates import accepted, rank
from solver.problem import Problem

PROOF_GAP = 1e-5  # relative; a bound this close to a plan's value proves it
_NOTHING = 1e-9


@dataclass(frozen=True)
class Standing:
    """Where a proof stands. `lower_bound` holds for every plan that serves at least as many customers as `plan`."""

    plan: Plan
    lower_bound: float = 0.0
    fewest_unserved: int = 0  # no plan leaves out fewer
    method: str = ""  # what gave the bound
    seconds: float = 0.0

    @property
    def value(self) -> float:
        return self.plan.objective or 0.0

    @property
    def cutoff(self) -> float:
        """A bound at or above this leaves no room for a better value."""
        return self.value * (1 - PROOF_GAP) - _NOTHING

    @property
    def is_proved(self) -> bool:
        return len(self.plan.unserved) <= self.fewest_unserved and self.lower_bound >= self.cutoff

    @property
    def stated_plan(self) -> Plan:
        """The plan with its status and bound filled in."""
        status = "optimal" if self.is_proved else "feasible"
        return self.plan.model_copy(update={"status": status, "lower_bound": min(self.lower_bound, self.value)})


class Ledger:
    """Safe to use from several threads. `on_change` is called with each new standing, in order."""

    def __init__(
        self,
        problem: Problem,
        plan: Plan,
        on_change: Callable[[Standing], None] | None = None,
        began: float | None = None,
    ) -> None:
        """`plan` has been `accepted`. Seconds count from `began`, by the monotonic clock."""
        self.problem, self.mode = problem, plan.mode
        self.standing = Standing(plan)
        self.proved = Event()
        self._on_change, self._lock, self._began = on_change, RLock(), began or time.monotonic()
        self._record(self.standing)

    def offer(self, plan: Plan) -> Plan | None:
        """Keep the plan if it is the best so far. Returns it with its true value, or None if it breaks a rule."""
        checked = accepted(self.problem, plan)
        with self._lock:
            if checked and rank(checked) < rank(self.standing.plan):
                self._record(replace(self.standing, plan=checked))
        return checked

    def raise_bound(self, lower_bound: float, method: str) -> None:
        """The bound must hold for all plans that leave out no more customers than some plan offered so far."""
        with self._lock:
            if lower_bound > self.standing.lower_bound:
                self._record(replace(self.standing, lower_bound=float(lower_bound), method=method))

    def raise_unserved(self, fewest_unserved: int) -> None:
        with self._lock:
            if fewest_unserved > self.standing.fewest_unserved:
                self._record(replace(self.standing, fewest_unserved=fewest_unserved))

    def _record(self, standing: Standing) -> None:
        self.standing = replace(standing, seconds=time.monotonic() - self._began)
        if standing.is_proved:
            self.proved.set()
        if self._on_change:
            self._on_change(self.standing)
