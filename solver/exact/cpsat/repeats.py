"""Round trips that one drone flies one after another: the loops at a stop, or a cargo drone's day."""

from itertools import permutations

from solver.exact.cpsat.sorties import Sorties


class Repeats:
    """`again[a, b]`: the drone that comes back from customer a flies out to b next."""

    def __init__(self, sorties: Sorties, most_trips: int | None = None) -> None:
        board, customers = sorties.board, sorties.customers
        most_trips = min(most_trips or len(customers), len(customers))
        self.again = {pair: board.flag() for pair in permutations(customers, 2) if most_trips > 1}
        self.opens = {customer: board.flag() for customer in customers}
        self.closes = {customer: board.flag() for customer in customers}
        for customer in customers:
            after = sum(self.again.get((other, customer), 0) for other in customers)
            before = sum(self.again.get((customer, other), 0) for other in customers)
            board.require(self.opens[customer] + after == sorties.first[customer])
            board.require(self.closes[customer] + before == sorties.last[customer])
        trip = {customer: board.number(most_trips - 1) for customer in customers}
        sorties.share(trip)
        for (here, there), again in self.again.items():
            board.require(trip[there] > trip[here], [again])
            board.require(sorties.origin[there] == sorties.origin[here], [again])
