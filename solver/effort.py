"""How much searching a plan took."""

from dataclasses import dataclass


@dataclass
class Effort:
    """Filled in by the search. Rounds and threads are those of Wingvan's own, not of PyVRP or OR-Tools."""

    rounds: int = 0
    threads: int = 1
    seconds: float = 0.0
    first_plan_seconds: float = 0.0
