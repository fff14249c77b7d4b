"""The exact length of a shift where there is a choice to make: the break, second windows, or a margin at a price.

It follows the route once, and keeps each way of driving it so far that no other way beats.
"""

from typing import Any

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import inlined, inner, signed, unsigned
from crpso.solvers.kernels.instance import HORIZON, Instance, Records, Rules
from crpso.solvers.kernels.segments import RELOAD_AFTER, RELOAD_BEFORE
from crpso.solvers.kernels.tours import MOST_WAYS, Tours, closing_time

# The columns of the scratch rows: two lists of ways, and then the calls.
WORK, SOONEST, LATEST, UNHURRIED, SHORTFALL, OWES_BREAK = range(6)
DRIVE, OPEN, FIRST_CLOSE, SECOND_OPEN, CLOSE, SERVICE, MARGIN = range(7)
FIRST_CALL = 2 * MOST_WAYS


@inlined
def walk(
    rules: Rules, instance: Instance, tours: Tours, vehicle: int, customer: int, after: int, reloads: int, yard: int
) -> tuple[float, float]:
    """The shift (infinite if none keeps the rules) and the shortfall, with the customer put after a link, if any."""
    limits, rows = instance.vehicles[vehicle], tours.scratch
    start, closes = signed(instance.customers + vehicle), closing_time(rules, instance, limits, yard)
    route = instance.places, tours.links, instance.duration, start, instance.customers
    calls, leave = _list_calls(route, limits, rows, (customer, after, reloads), signed(yard), closes)
    return _shortest_shift(rows, calls, leave, limits)


@inner
def _list_calls(
    route: tuple[Records, Records, Floats, int, int],
    limits: Any,
    rows: Floats,
    insertion: tuple[int, int, int],
    yard: int,
    closes: float,
) -> tuple[int, float]:
    """Returns the row behind the last call, and the earliest departure."""
    (places, links, duration, link, customers), (customer, after, reloads) = route, insertion
    origin = depot = signed(links[link]["place"])
    row, leaving_row, leave, pace = FIRST_CALL, 0, limits["earliest_start"], limits["pace"]
    while True:
        if link == after and origin != customer:
            stop, reloading = customer, reloads & RELOAD_BEFORE > 0
        else:
            link = stop = signed(links[link]["next"])
            if stop >= customers:
                break
            reloading = reloads & RELOAD_AFTER > 0 if origin == customer else links[stop]["reloads"]
        if reloading:
            _one_window(rows[row], duration[origin, depot] * pace, -HORIZON, places[depot]["close"], limits["reload"])
            _one_window(rows[row + 1], 0.0, -HORIZON, HORIZON, 0.0)
            origin, leaving_row, row = depot, row + 1, row + 2
        place, call = places[stop], rows[row]
        if leaving_row:
            rows[leaving_row, OPEN] = rows[leaving_row, SECOND_OPEN] = max(rows[leaving_row, OPEN], place["ready"])
        else:
            leave = max(leave, place["ready"])
        _one_window(call, duration[origin, stop] * pace, place["open"], place["close"], place["service"])
        call[FIRST_CLOSE], call[SECOND_OPEN], call[MARGIN] = place["first_close"], place["second_open"], place["margin"]
        origin, row = stop, row + 1
    _one_window(rows[row], duration[origin, yard] * pace, places[yard]["open"], closes, 0.0)
    return row + 1, leave


@inlined
def _one_window(call: Floats, drive: float, opens: float, closes: float, service: float) -> None:
    call[DRIVE], call[SERVICE], call[MARGIN] = drive, service, 0.0
    call[OPEN], call[FIRST_CLOSE], call[SECOND_OPEN], call[CLOSE] = opens, closes, opens, closes


@inner
def _shortest_shift(rows: Floats, calls: int, leave: float, limits: Any) -> tuple[float, float]:
    since, until, length = limits["break_from"], limits["break_until"], limits["break_length"]
    old, new = 0, MOST_WAYS
    count = _keep(rows, old, 0, (0.0, max(leave, since), HORIZON, HORIZON, 0.0, 0.0))
    if leave < since:
        count = _keep(rows, old, count, (0.0, leave, HORIZON, HORIZON, 0.0, 1.0))
    for row in range(FIRST_CALL, calls):
        call, kept = rows[row], 0
        for index in range(old, old + count):
            way = rows[index]
            if way[OWES_BREAK] and way[SOONEST] > until:
                continue
            for rests in range(2 if way[OWES_BREAK] else 1):
                work, arrival, by = way[WORK] + call[DRIVE], way[SOONEST] + call[DRIVE], HORIZON
                if rests:
                    work, arrival, by = work + length, max(arrival, since) + length, until - way[WORK]
                for second in range(2 if call[FIRST_CLOSE] < call[CLOSE] else 1):
                    opens, closes = (call[SECOND_OPEN], call[CLOSE]) if second else (call[OPEN], call[FIRST_CLOSE])
                    if arrival <= closes:
                        start = max(arrival, opens)
                        lacking = max(0.0, start - closes + call[MARGIN])
                        longer = (
                            work + call[SERVICE], start + call[SERVICE], min(way[LATEST], by, closes - work),
                            min(way[UNHURRIED], by, closes - call[MARGIN] + lacking - work),
                            way[SHORTFALL] + lacking, way[OWES_BREAK] - rests,
                        )  # fmt: skip
                        kept = _keep(rows, new, kept, longer)
        old, new, count = new, old, kept
        if not count:
            break

    shift, shortfall = np.inf, np.inf
    for index in range(old, old + count):
        way = rows[index]
        finish = way[SOONEST]
        if max(way[WORK], finish - way[LATEST]) <= limits["max_shift"] and not (way[OWES_BREAK] and finish > until):
            leave = min(max(way[UNHURRIED], finish - limits["max_shift"]), way[LATEST], finish - way[WORK])
            lacking = way[SHORTFALL] + max(0.0, leave - way[UNHURRIED])
            if lacking < shortfall - 1e-9 or (lacking < shortfall + 1e-9 and finish - leave < shift):
                shift, shortfall = finish - leave, lacking
    return shift, shortfall


@inlined
def _keep(rows: Floats, first: int, count: int, way: tuple[float, float, float, float, float, float]) -> int:
    """Add a way to a list unless one there is as good, and drop those that it beats. Returns the new count."""
    index = first
    while index < first + count:
        other = rows[unsigned(index)]
        gains = (
            other[WORK] - way[WORK], other[SOONEST] - way[SOONEST], way[LATEST] - other[LATEST],
            way[UNHURRIED] - other[UNHURRIED], other[SHORTFALL] - way[SHORTFALL],
        )  # fmt: skip
        if other[OWES_BREAK] == way[OWES_BREAK] and max(gains) <= 0:
            return count
        if other[OWES_BREAK] == way[OWES_BREAK] and min(gains) >= 0:
            count -= 1
            for column in range(6):
                other[column] = rows[first + count, column]
        else:
            index += 1
    if count == MOST_WAYS:
        return count
    for column in range(6):
        rows[first + count, column] = way[column]
    return count + 1
