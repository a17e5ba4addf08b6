"""Runs the search for a proof, and reports each of its standings with a checked plan."""

import time
from collections.abc import Callable
from dataclasses import replace

from data.plan import Mode, Plan, TruckSolver
from solver.budget import Budget
from solver.exact.ledger import Standing
from solver.problem import Problem
from wingvan.proof import Proof
from wingvan.result import checked_result

COMPILING = "Compiling the search for proofs. This happens once and takes under a minute."


def search_for_proof(
    problem: Problem,
    mode: Mode,
    budget: Budget,
    *,
    seed: int = 1,
    start: Plan | None = None,
    earlier: Proof | None = None,
    truck_solver: TruckSolver = "auto",
    lagrangian_pruning: bool = True,
    on_progress: Callable[[Proof], None] | None = None,
    on_notice: Callable[[str], None] | None = None,
) -> Proof:
    """What `earlier` has shown is kept, and its history goes on; `start` must then be at least as good as its plan."""
    from solver.exact.prove import is_compiled, prove

    if on_notice and not is_compiled(problem, mode):
        on_notice(COMPILING)
    reporter = _Reporter(problem, earlier, on_progress)
    standing = prove(
        problem,
        mode,
        budget,
        seed=seed,
        start=start,
        truck_solver=truck_solver,
        lagrangian_pruning=lagrangian_pruning,
        on_progress=reporter.report,
    )
    return reporter.proof_of(standing)


class _Reporter:
    def __init__(self, problem: Problem, earlier: Proof | None, on_progress: Callable[[Proof], None] | None) -> None:
        self._problem, self._on_progress, self._latest = problem, on_progress, earlier
        self._checked: Plan | None = None
        self._began: float | None = None

    def report(self, standing: Standing) -> None:
        proof = self.proof_of(standing)
        if self._on_progress:
            self._on_progress(proof)

    def proof_of(self, standing: Standing) -> Proof:
        latest = self._latest
        if self._began is None:  # not sooner, so that compiling does not count
            self._began = time.monotonic() - standing.seconds - (latest.seconds if latest else 0)
        is_checked = standing.plan is self._checked  # most standings move only the bound
        result = latest.result if latest and is_checked else checked_result(self._problem, standing.plan)
        self._checked = standing.plan
        if latest:
            standing = _strongest(standing, latest.standing)
        standing = replace(standing, seconds=time.monotonic() - self._began)
        self._latest = Proof.of(result, standing, latest.history if latest else ())
        return self._latest


def _strongest(*standings: Standing) -> Standing:
    highest = max(standings, key=lambda standing: standing.lower_bound)
    return replace(highest, fewest_unserved=max(standing.fewest_unserved for standing in standings))
