"""How long a search may run."""

import os
from dataclasses import dataclass, field
from threading import Event


@dataclass(frozen=True)
class Budget:
    """Seconds of wall clock or, if `rounds` is given, rounds per worker: then the same seed gives the same plan."""

    seconds: float = 5.0
    rounds: int | None = None
    workers: int | None = None
    stop: Event = field(default_factory=Event)  # set it to end early with the best plan so far


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
