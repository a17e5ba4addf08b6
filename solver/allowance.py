"""The part of a budget that one piece of work may use, in seconds or in rounds."""

import time
from dataclasses import dataclass, field
from threading import Event

from solver.budget import Budget


@dataclass(frozen=True)
class Allowance:
    seconds: float
    rounds: int | None  # if given, the clock is never consulted
    stop: Event
    began: float = field(default_factory=time.monotonic)

    @classmethod
    def of(cls, budget: Budget) -> "Allowance":
        return cls(budget.seconds, budget.rounds, budget.stop)

    def used(self, rounds_done: int) -> float:
        """The fraction that is spent; 1 or more when it is time to stop."""
        if self.stop.is_set():
            return 1.0
        if self.rounds is not None:
            return rounds_done / self.rounds if self.rounds else 1.0
        return (time.monotonic() - self.began) / self.seconds if self.seconds > 0 else 1.0

    def seconds_left(self) -> float:
        return max(0.0, self.began + self.seconds - time.monotonic())

    def part(self, share: float, still_to_share: float = 1.0) -> "Allowance":
        """`share` of the whole, from now on. In seconds it is cut from what is really left, so delays never add up."""
        rounds = None if self.rounds is None else round(self.rounds * share)
        return Allowance(self.seconds_left() * share / still_to_share, rounds, self.stop)
