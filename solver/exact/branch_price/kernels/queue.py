"""The labels that wait to be settled, as a binary heap. Row 0 holds the one that is being moved."""

from solver.compiled.compiling import inlined, kernel
from solver.compiled.tables import copy_row
from solver.exact.branch_price.kernels.labels import progress
from solver.exact.branch_price.kernels.state import LISTING, SCRATCH, Labelling, Row


@inlined
def _precedes(one: Row, other: Row) -> bool:
    return one.progress < other.progress or (one.progress == other.progress and one.tie < other.tie)


@kernel
def push(s: Labelling) -> None:
    """Only the scratch label's parent and arc are kept, since most are dominated before their turn."""
    if s.queue_count + 1 >= s.queue_room:
        s.is_full = True
        return
    label, entry = s.labels[SCRATCH], s.queue[0]
    entry.progress, entry.tie = progress(s, label), label.true_cost if s.task == LISTING else label.cost
    entry.parent, entry.arc, entry.checked_to = label.parent, label.arc, s.nodes[label.node].newest
    s.queue_count += 1
    place = s.queue_count
    while place > 1 and _precedes(entry, s.queue[place // 2]):
        copy_row(s.queue[place], s.queue[place // 2])
        place //= 2
    copy_row(s.queue[place], entry)


@kernel
def pop(s: Labelling) -> None:
    """Move the first entry to row 0."""
    copy_row(s.queue[0], s.queue[1])
    last, place = s.queue[s.queue_count], 1
    s.queue_count -= 1
    while 2 * place <= s.queue_count:
        child = 2 * place
        if child < s.queue_count and _precedes(s.queue[child + 1], s.queue[child]):
            child += 1
        if not _precedes(s.queue[child], last):
            break
        copy_row(s.queue[place], s.queue[child])
        place = child
    if s.queue_count:
        copy_row(s.queue[place], last)
