"""The tables that labelling works on.

The graph is held twice: as it is, and mirrored, with its arcs and its clock reversed. So the same code grows paths
from the source and from the sink.

A *label* is a path's figures. The truck can be at its node at any minute from `soonest_min` to `latest_min` for the
same cost. Its *marks* are bits, each set by one visit and cleared by the next, which pays the mark's toll. A site's
own mark has an endless toll, which forbids a second visit for as long as it is remembered.
"""

from typing import Any

import numpy as np

from solver.compiled.tables import header_dtype, header_opener, record

Labelling = Any  # the header, as kernels see it
Row = Any  # one record of a table

NEVER = 1e30
SCRATCH = 0  # the label that is being tried; 0 is also the end of every list
BLOCK = 16  # a node's labels are kept in blocks, so that one look at the cheapest passes over them all
BACKWARD, FORWARD, LISTING = range(3)
BY_COST, BY_RESOURCES, EXACTLY = range(3)  # how labels are compared

_INDEX = record(integers="value", small=True)
_WORD = record(integers="value")
TABLES: dict[str, np.dtype] = {
    "nodes": record("earliest_min latest_min least_cost", "site first last newest"),
    "arcs": record(
        "cost true_cost load_kg drops minutes earliest_min latest_min", "head first_visit last_visit pairs fingerprint"
    ),
    "leaving": _INDEX,  # the arcs in use, by their tails
    "visits": _INDEX,
    "effects": record(integers="keeps flips"),  # by site and word: what a visit does to the marks
    "remembered": _WORD,  # by site and word: the marks that outlast a stop there
    "tolls": record("value"),
    "labels": record("cost true_cost load_kg drops soonest_min latest_min", "pairs fingerprint node parent arc twin"),
    "marks": _WORD,
    # Enough of each label to rule most of a block out without a jump: the first 128 marks with endless tolls
    "sieve": record("cost load_kg", "low high"),
    "blocks": record("least_cost least_progress", "count older", small=True),
    "queue": record("progress tie", "parent arc checked_to", small=True),
    "twins": _INDEX,  # a hash table of the labels that visit the same sites
    "routes": record("cost true_cost", "parent arc completion"),
}
_SCALARS = record(
    "capacity_kg most_drops horizon_min waiting_cost slack "
    "per_kg per_drop per_minute whole reach "  # progress is measured in one resource, of which there is `whole`
    "strict_until_min ceiling joined_cost",
    "node_count sink words low_sites high_sites task comparison twin_mask route_count "
    "label_room queue_room label_count queue_count settled work is_full",
)
HEADER = header_dtype(_SCALARS, TABLES)
open_labelling = header_opener(HEADER, TABLES)
