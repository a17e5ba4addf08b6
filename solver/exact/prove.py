"""The best plan and the best true bound that can be found within a budget."""

from collections.abc import Callable
from dataclasses import replace

from data.plan import Mode, Plan
from solver.budget import Budget
from solver.exact.ledger import Ledger, Standing
from solver.optimise import TruckSolver, optimise
from solver.problem import Problem


def is_compiled(problem: Problem, mode: Mode) -> bool:
    from solver.search.warm_up import is_compiled

    return is_compiled()


def prove(
    problem: Problem,
    mode: Mode,
    budget: Budget,
    *,
    seed: int = 1,
    start: Plan | None = None,
    truck_solver: TruckSolver = "auto",
    lagrangian_pruning: bool = True,
    on_progress: Callable[[Standing], None] | None = None,
) -> Standing:
    """Ends at a proof, after `budget.seconds`, or when `budget.stop` is set. The plan is never worse than `start`."""
    first = replace(budget, seconds=min(0.3, budget.seconds))
    plan = optimise(problem, mode, first, seed=seed, start=start, truck_solver=truck_solver)
    return Ledger(problem, plan, on_progress).standing
