"""Beam search for routes that serve every customer once, steered by the reduced costs of the linear relaxation.

Partial covers compete with those that serve as many customers, and of two that serve the same ones the cheaper stays.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.solvers.kernels.compiling import inlined, kernel, signed
from crpso.solvers.kernels.instance import Indices, Records
from crpso.solvers.kernels.randomness import scramble

Bits = NDArray[np.uint64]

COLUMN = np.dtype(
    [
        ("cost", "f8"),
        ("reduced_cost", "f8"),
        ("share", "f8"),  # of the reduced cost, for each stop
        ("start", "u4"),
        ("size", "u4"),
        ("yard", "u4"),  # rows of the limits
        ("kind", "u4"),
    ]
)
PARTIAL_COVER = np.dtype(
    [
        # The least reduced cost of a cover that completes it. A whole cover has its cost, and a free place infinity.
        ("outlook", "f8"),
        ("reduced_cost", "f8"),
        ("cost", "f8"),
        ("key", "u8"),  # of its set of customers
        ("column", "i4"),  # the last
        ("parent", "i4"),  # the place in the beam of the cover without that column
    ]
)


class Columns(NamedTuple):
    """In the order of their shares."""

    records: Records
    stops: Indices
    served: Bits  # (columns, words): a bit for each customer
    limits: NDArray[np.int64]  # how often each row may be used


class Beam(NamedTuple):
    covers: Records  # (customers served, width)
    worst: Indices  # the place that a newcomer takes, for each number of customers served
    # Of the partial cover that is being extended:
    room: NDArray[np.int64]  # what is left of the limits
    choices: NDArray[np.int64]  # how many columns can still serve each customer
    fitting: Indices  # those columns
    served: Bits
    priced: Bits  # scratch space


def new_beam(columns: Columns, customers: int, width: int) -> Beam:
    covers = np.zeros((customers + 1, width), PARTIAL_COVER)
    covers["outlook"] = np.inf
    covers["outlook"][0, 0] = 0.0
    served, priced = np.zeros((2, columns.served.shape[1]), np.uint64)
    worst, fitting = np.zeros(customers + 1, np.uint32), np.zeros(len(columns.records), np.uint32)
    return Beam(covers, worst, columns.limits.copy(), np.zeros(customers, np.int64), fitting, served, priced)


def chosen_columns(columns: Columns, beam: Beam) -> list[int]:
    """Those of the cheapest whole cover. None are chosen if the beam holds no such cover."""
    served, place, chosen = len(beam.choices), 0, []
    while served and beam.covers["outlook"][served, place] < np.inf:
        column, place = beam.covers[["column", "parent"]][served, place].tolist()
        chosen.append(column)
        served -= int(columns.records["size"][column])
    return chosen


@kernel
def extend_covers(columns: Columns, beam: Beam, first: int, last: int, to_beat: float, gap: float) -> None:
    """Extend those that serve from `first` to before `last` customers. `gap` is from the relaxation up to `to_beat`."""
    customers = len(beam.choices)
    for served in range(first, last):
        for place in range(beam.covers.shape[1]):
            cover = beam.covers[served, place]
            if cover["outlook"] == np.inf:
                continue
            _retrace(columns, beam, served, place)
            fitting = _list_fitting(columns, beam, gap - cover["reduced_cost"])
            hardest = _hardest_to_serve(beam)
            for index in beam.fitting[:fitting]:
                if not columns.served[index, hardest // 64] >> np.uint64(hardest % 64) & np.uint64(1):
                    continue
                column = columns.records[index]
                level, reduced_cost = served + column["size"], cover["reduced_cost"] + column["reduced_cost"]
                if level == customers:
                    if cover["cost"] + column["cost"] < min(to_beat, beam.covers[level, 0]["outlook"]):
                        _write(columns, beam, level, 0, place, index, cover["cost"] + column["cost"], np.uint64(0))
                    continue
                limit = min(gap, beam.covers[level, beam.worst[level]]["outlook"]) - reduced_cost
                rest = _least_for_the_rest(columns, beam, fitting, index, customers - level, gap - reduced_cost, limit)
                if rest < limit:
                    _admit(columns, beam, level, place, index, reduced_cost + rest)


@inlined
def _retrace(columns: Columns, beam: Beam, served: int, place: int) -> None:
    for row in range(len(beam.room)):
        beam.room[row] = columns.limits[row]
    for word in range(len(beam.served)):
        beam.served[word] = 0
    while served:
        cover = beam.covers[served, place]
        column = columns.records[cover["column"]]
        beam.room[column["yard"]] -= 1
        beam.room[column["kind"]] -= 1
        for word in range(len(beam.served)):
            beam.served[word] |= columns.served[cover["column"], word]
        served, place = served - column["size"], cover["parent"]


@inlined
def _list_fitting(columns: Columns, beam: Beam, dearest: float) -> int:
    for customer in range(len(beam.choices)):
        beam.choices[customer] = 0
    fitting = 0
    for index in range(len(columns.records)):
        twice, column = np.uint64(0), columns.records[index]
        for word in range(len(beam.served)):
            twice |= columns.served[index, word] & beam.served[word]
        if twice or column["reduced_cost"] >= dearest or min(beam.room[column["yard"]], beam.room[column["kind"]]) < 1:
            continue
        beam.fitting[fitting] = index
        fitting += 1
        for position in range(column["size"]):
            beam.choices[columns.stops[column["start"] + position]] += 1
    return fitting


@inlined
def _hardest_to_serve(beam: Beam) -> int:
    hardest, fewest = 0, len(beam.fitting) + 1
    for customer in range(len(beam.choices)):
        if 0 < beam.choices[customer] < fewest:
            hardest, fewest = customer, beam.choices[customer]
    return hardest


@inlined
def _least_for_the_rest(
    columns: Columns, beam: Beam, fitting: int, added: int, left: int, dearest: float, limit: float
) -> float:
    """Each customer that is left counts with the least share of a column that fits. It gives up at the limit."""
    for word in range(len(beam.priced)):
        beam.priced[word] = 0
    least = 0.0
    for index in beam.fitting[:fitting]:
        twice, unpriced, column = np.uint64(0), np.uint64(0), columns.records[index]
        for word in range(len(beam.priced)):
            twice |= columns.served[index, word] & columns.served[added, word]
            unpriced |= columns.served[index, word] & ~beam.priced[word]
        if twice or not unpriced or column["reduced_cost"] >= dearest:
            continue
        if least + left * column["share"] >= limit:
            break
        for word in range(len(beam.priced)):
            count = _count_bits(columns.served[index, word] & ~beam.priced[word])
            beam.priced[word] |= columns.served[index, word]
            least, left = least + count * column["share"], left - count
        if not left:
            return least
    return np.inf


@inlined
def _count_bits(bits: np.uint64) -> int:
    count = 0
    while bits:
        bits, count = bits & (bits - np.uint64(1)), count + 1
    return count


@inlined
def _admit(columns: Columns, beam: Beam, level: int, parent: int, index: int, outlook: float) -> None:
    column, place = columns.records[index], signed(beam.worst[level])
    key = beam.covers[level - column["size"], parent]["key"]
    for position in range(column["size"]):
        key += scramble(np.uint64(columns.stops[column["start"] + position] + 1))
    for other in range(beam.covers.shape[1]):
        if beam.covers[level, other]["key"] == key:
            place = other
    if outlook < beam.covers[level, place]["outlook"]:
        _write(columns, beam, level, place, parent, index, outlook, key)
        for other in range(beam.covers.shape[1]):
            if beam.covers[level, other]["outlook"] > beam.covers[level, beam.worst[level]]["outlook"]:
                beam.worst[level] = other


@inlined
def _write(
    columns: Columns, beam: Beam, level: int, place: int, parent: int, index: int, outlook: float, key: np.uint64
) -> None:
    column, cover = columns.records[index], beam.covers[level, place]
    before = beam.covers[level - column["size"], parent]
    cover["outlook"], cover["key"], cover["column"], cover["parent"] = outlook, key, index, parent
    cover["reduced_cost"] = before["reduced_cost"] + column["reduced_cost"]
    cover["cost"] = before["cost"] + column["cost"]
