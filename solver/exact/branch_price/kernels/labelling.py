"""What Python calls: grow paths from one end, in order of progress, for a slice of work."""

from solver.compiled.compiling import entry_point, inlined, kernel
from solver.compiled.tables import copy_row
from solver.exact.branch_price.kernels.labels import (
    completion,
    delay_cost,
    extend,
    fill_sieve,
    is_dominated,
    joining_cost,
    progress,
)
from solver.exact.branch_price.kernels.queue import pop, push
from solver.exact.branch_price.kernels.state import (
    BACKWARD,
    BLOCK,
    LISTING,
    NEVER,
    SCRATCH,
    Labelling,
    open_labelling,
)

GO_ON = -1


@inlined
def _store(s: Labelling, slot: int) -> None:
    copy_row(s.labels[slot], s.labels[SCRATCH])
    for word in range(s.words):
        s.marks[slot * s.words + word].value = s.marks[word].value
    s.settled += 1


@kernel
def _settle_at_node(s: Labelling) -> int:
    label = s.labels[SCRATCH]
    node = s.nodes[label.node]
    if not node.newest or s.blocks[node.newest].count == BLOCK:
        block = s.blocks[s.label_count // BLOCK]
        block.count, block.older, block.least_cost, block.least_progress = 0, node.newest, NEVER, progress(s, label)
        node.newest = s.label_count // BLOCK
        s.label_count += BLOCK
    block = s.blocks[node.newest]
    slot = node.newest * BLOCK + block.count
    block.count += 1
    block.least_cost, node.least_cost = min(block.least_cost, label.cost), min(node.least_cost, label.cost)
    copy_row(s.sieve[slot], fill_sieve(s))
    _store(s, slot)
    return slot


@kernel
def _settle_among_twins(s: Labelling) -> int:
    """Returns 0 if a path through the same sites, with the same effect on every row, is as good."""
    label = s.labels[SCRATCH]
    bucket = s.twins[(label.fingerprint + 7919 * label.node) & s.twin_mask]
    slot = bucket.value
    while slot:
        twin = s.labels[slot]
        if twin.fingerprint == label.fingerprint and twin.node == label.node:
            delay = 0.0 if label.node == s.sink else delay_cost(s, twin, label)
            if twin.true_cost + delay <= label.true_cost:
                return 0
        slot = twin.twin
    slot, label.twin = s.label_count, bucket.value
    bucket.value = slot
    s.label_count += 1
    _store(s, slot)
    return slot


@inlined
def _note_route(s: Labelling) -> None:
    """Paths compete for a place only with those of some other parents, which keeps the routes varied."""
    label = s.labels[SCRATCH]
    route = s.routes[(label.parent if s.labels[label.parent].parent != label.parent else label.arc) % s.route_count]
    slot = completion(s, route.cost)
    if slot:
        rest = s.labels[slot]
        route.cost, route.true_cost = s.joined_cost, label.true_cost + rest.true_cost + joining_cost(s, label, rest)
        route.parent, route.arc, route.completion = label.parent, label.arc, slot


@kernel
def _grow(s: Labelling, parent: int) -> None:
    node, label = s.nodes[s.labels[parent].node], s.labels[SCRATCH]
    s.work += node.last - node.first
    for place in range(node.first, node.last):
        if not extend(s, parent, s.leaving[place].value):
            continue
        if s.task == LISTING:
            if completion(s, s.ceiling):
                push(s)
        elif s.task == BACKWARD:
            if progress(s, label) <= s.reach and label.node != s.node_count and not is_dominated(s, 0):
                push(s)
        elif not is_dominated(s, 0):
            if label.node == s.sink or progress(s, label) > s.reach:
                _note_route(s)
            else:
                push(s)


@kernel
def _begin(s: Labelling, node: int) -> None:
    """The first label is its own parent."""
    label = s.labels[SCRATCH]
    label.cost = label.true_cost = label.load_kg = label.drops = label.soonest_min = 0.0
    label.latest_min, label.pairs, label.fingerprint, label.node, label.arc = s.horizon_min, 0, 0, node, -1
    for word in range(s.words):
        s.marks[word].value = 0
    s.queue_count = 0
    slot = _settle_at_node(s)
    s.labels[slot].parent = slot
    _grow(s, slot)


@entry_point
def run(header_address: int, first_node: int, work: int) -> None:
    """Done when the queue is empty, failed when `is_full`. Otherwise call it again, with GO_ON for the node."""
    s = open_labelling(header_address)
    enough = s.work + work
    if first_node != GO_ON:
        _begin(s, first_node)
    while s.queue_count and s.work < enough and not s.is_full:
        pop(s)
        entry = s.queue[0]
        extend(s, entry.parent, entry.arc)
        s.work += 8
        if s.label_count + 2 * BLOCK > s.label_room:
            s.is_full = True
        elif s.task == LISTING:
            slot = _settle_among_twins(s)
            if slot:
                _grow(s, slot)
        elif not is_dominated(s, entry.checked_to):
            _grow(s, _settle_at_node(s))
