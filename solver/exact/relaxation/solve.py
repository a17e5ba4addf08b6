"""Raises a ledger's bound in any mode and for any objective."""

import math

from solver.allowance import Allowance
from solver.exact.ledger import Ledger
from solver.exact.relaxation.floor import fewest_unserved, floor
from solver.exact.relaxation.reach import Reach

_ROUNDING = 1 - 1e-9


def raise_floor(ledger: Ledger) -> None:
    """A simple bound, in time proportional to the size of the matrices."""
    reach = Reach(ledger.problem, ledger.mode)
    ledger.raise_unserved(fewest_unserved(reach))
    bound = floor(reach, len(ledger.standing.plan.unserved))
    if math.isfinite(bound):
        ledger.raise_bound(bound * _ROUNDING, "shortest legs")


def relax(ledger: Ledger, allowance: Allowance) -> None:
    raise_floor(ledger)
