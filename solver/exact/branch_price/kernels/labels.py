"""Extending, comparing and joining labels. Each works on the scratch label."""

from typing import Any

from numba.cpython.unsafe import numbers

from solver.compiled.compiling import inlined, kernel
from solver.exact.branch_price.kernels.state import (
    BACKWARD,
    BLOCK,
    BY_COST,
    EXACTLY,
    LISTING,
    NEVER,
    SCRATCH,
    Labelling,
    Row,
)

trailing_zeros: Any = numbers.trailing_zeros


@inlined
def progress(s: Labelling, label: Row) -> float:
    return s.per_minute * label.soonest_min + s.per_kg * label.load_kg + s.per_drop * label.drops


@inlined
def _with_tolls(s: Labelling, cost: float, word: int, marks: int, ceiling: float) -> float:
    """Stops adding once the ceiling is passed."""
    while marks and cost <= ceiling:
        cost += s.tolls[64 * word + trailing_zeros(marks)].value
        marks &= marks - 1
    return cost


@inlined
def _keep_time(s: Labelling, old: Row, arc: Row, new: Row) -> float:
    """The minutes of waiting that the arc adds; negative if it cannot be taken in time."""
    node = s.nodes[arc.head]
    waiting_min = max(arc.earliest_min - old.latest_min, 0.0)
    if waiting_min > s.slack and s.task != BACKWARD:  # the mirror lets trucks wait anywhere, which is a relaxation
        return -1.0
    soonest_min = max(old.soonest_min, arc.earliest_min)
    new.soonest_min = max(soonest_min + arc.minutes, node.earliest_min)
    if soonest_min > arc.latest_min + s.slack or new.soonest_min > node.latest_min + s.slack:
        return -1.0
    latest_min = min(min(old.latest_min + waiting_min, arc.latest_min) + arc.minutes, node.latest_min)
    new.latest_min = max(latest_min, new.soonest_min)
    return waiting_min + max(node.earliest_min - latest_min, 0.0)


@inlined
def extend(s: Labelling, parent: int, number: int) -> bool:
    old, arc, new = s.labels[parent], s.arcs[number], s.labels[SCRATCH]
    new.load_kg, new.drops = old.load_kg + arc.load_kg, old.drops + arc.drops
    if new.load_kg > s.capacity_kg or new.drops > s.most_drops:
        return False
    waiting_min = _keep_time(s, old, arc, new)
    if waiting_min < 0:
        return False
    cost, site = old.cost + arc.cost + s.waiting_cost * waiting_min, s.nodes[arc.head].site
    for word in range(s.words):
        marks = s.marks[parent * s.words + word].value
        for visit in range(arc.first_visit, arc.last_visit):
            effect = s.effects[s.visits[visit].value * s.words + word]
            marks &= effect.keeps
            cost = _with_tolls(s, cost, word, marks & effect.flips, NEVER / 2)
            marks ^= effect.flips
        if cost > NEVER / 2:
            return False
        s.marks[word].value = marks if s.task == LISTING else marks & s.remembered[site * s.words + word].value
    new.cost, new.true_cost = cost, old.true_cost + arc.true_cost + s.waiting_cost * waiting_min
    new.pairs, new.fingerprint = old.pairs ^ arc.pairs, old.fingerprint + arc.fingerprint
    new.node, new.parent, new.arc = arc.head, parent, number
    return True


@inlined
def delay_cost(s: Labelling, old: Row, new: Row) -> float:
    """What it may cost `old` to keep every time that `new` can keep."""
    if old.soonest_min > new.soonest_min or old.latest_min < min(new.latest_min, s.strict_until_min):
        return NEVER
    return s.waiting_cost * max(new.latest_min - old.latest_min, 0.0)


@inlined
def fill_sieve(s: Labelling) -> Row:
    new, key = s.labels[SCRATCH], s.sieve[SCRATCH]
    key.cost, key.load_kg, key.low = new.cost, new.load_kg, s.marks[0].value & s.low_sites
    key.high = s.marks[1].value & s.high_sites if s.words > 1 else 0
    return key


@inlined
def _sift(s: Labelling, block: int, cost: float, load_kg: float, low: int, high: int) -> int:
    """A bit for each of the block's labels that is no dearer, no heavier and has none of these marks."""
    passing = 0
    for place in range(BLOCK):
        old = s.sieve[block * BLOCK + place]
        passing |= ((old.cost <= cost) & (old.load_kg <= load_kg) & ((old.low & low) | (old.high & high) == 0)) << place
    s.work += 4
    return passing & ((1 << s.blocks[block].count) - 1)


@inlined
def _dominates(s: Labelling, slot: int) -> bool:
    old, new = s.labels[slot], s.labels[SCRATCH]
    if old.drops > new.drops or old.pairs != new.pairs:
        return False
    cost = old.cost + delay_cost(s, old, new)
    for word in range(s.words if s.comparison == EXACTLY else 0):
        cost = _with_tolls(s, cost, word, s.marks[slot * s.words + word].value & ~s.marks[word].value, new.cost)
    return cost <= new.cost


@kernel
def is_dominated(s: Labelling, checked_to: int) -> bool:
    """By a settled label in block `checked_to` or a newer one."""
    new = s.labels[SCRATCH]
    node = s.nodes[new.node]
    if node.least_cost > new.cost:
        return False
    if s.comparison == BY_COST:
        return True
    key, number = fill_sieve(s), node.newest
    low, high = (~key.low, ~key.high) if s.comparison == EXACTLY else (0, 0)
    while number and number >= checked_to:
        block = s.blocks[number]
        s.work += 1
        passing = _sift(s, number, new.cost, new.load_kg, low, high) if block.least_cost <= new.cost else 0
        while passing:
            if _dominates(s, number * BLOCK + trailing_zeros(passing)):
                return True
            passing &= passing - 1
        number = block.older
    return False


@inlined
def joining_cost(s: Labelling, new: Row, rest: Row) -> float:
    return s.waiting_cost * max(s.horizon_min - rest.latest_min - new.latest_min, 0.0)


@inlined
def _joined(s: Labelling, slot: int, ceiling: float) -> float:
    new, rest = s.labels[SCRATCH], s.labels[slot]
    cost = new.cost + rest.cost
    if cost >= ceiling or new.pairs != rest.pairs or new.soonest_min + rest.soonest_min > s.horizon_min + s.slack:
        return NEVER
    if new.drops + rest.drops > s.most_drops:
        return NEVER
    cost += joining_cost(s, new, rest)
    for word in range(s.words):
        cost = _with_tolls(s, cost, word, s.marks[slot * s.words + word].value & s.marks[word].value, ceiling)
    return cost


@kernel
def completion(s: Labelling, ceiling: float) -> int:
    """The mirrored label that ends the path most cheaply, at `joined_cost`, or 0 if none stays below the ceiling."""
    new = s.labels[SCRATCH]
    node, room, best = s.nodes[new.node + s.node_count], s.whole - progress(s, new) + s.slack, 0
    key, spare_kg = fill_sieve(s), s.capacity_kg - new.load_kg
    number = node.newest if new.cost + node.least_cost < ceiling else 0
    while number:
        block = s.blocks[number]
        s.work += 1
        if block.least_progress <= room and new.cost + block.least_cost < ceiling:
            passing = _sift(s, number, ceiling - new.cost, spare_kg, key.low, key.high)
            while passing:
                slot = number * BLOCK + trailing_zeros(passing)
                passing &= passing - 1
                cost = _joined(s, slot, ceiling)
                if cost < ceiling:
                    if s.task == LISTING:  # any will do
                        return slot
                    s.joined_cost, ceiling, best = cost, cost, slot
        number = block.older
    return best
