"""When a vehicle leaves, which window it takes at each call, and where it has its break.

Once those are chosen, leaving at t finishes at max(t + work, soonest), so a few numbers describe each way of driving
the calls so far. All the ways that no other beats are followed to the end.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crpso.model.fleet import VehicleType
from crpso.model.places import Window
from crpso.model.problem import Departure

TOLERANCE = 1e-6
ANY_TIME = (Window(-math.inf, math.inf),)
_OWED, _NOT_OWED = -2, -1


class Call(NamedTuple):
    """A drive, then a stay that must start inside a window. Reloads and the route's end are calls too."""

    drive: float
    windows: Sequence[Window]
    service: float
    margin: float = 0.0


class Timetable(NamedTuple):
    leave: float
    times: list[tuple[float, float, float]]  # each call's arrival, start, and the close of its window
    rest: tuple[float, int] | None  # the break's start, and the call that follows it
    shortfall: float


class _Way(NamedTuple):
    work: float
    soonest: float
    latest: float  # the last departure that is on time
    unhurried: float  # the last that also gives up none of the margin
    shortfall: float
    break_before: int  # a call's index, or one of _OWED and _NOT_OWED
    second_windows: int  # a bit for each call
    opens: float


def timetable(calls: Sequence[Call], opens: float, kind: VehicleType, departure: Departure) -> Timetable:
    """The most of the margin, then the shortest shift. Calls that cannot all be kept are driven as soon as possible."""
    ways = _ways(calls, opens, kind, bool(kind.break_minutes))
    if not ways and kind.break_minutes:
        ways = _ways(calls, opens, kind, False)
    if not ways:
        return _drive(calls, opens, kind, None, None)
    options = [_drive(calls, _departure(way, kind), kind, way.break_before, way.second_windows) for way in ways]

    def rank(option: Timetable) -> tuple[float, ...]:
        finish = round(option.times[-1][1], 7)
        shift = round(option.times[-1][1] - option.leave, 7)
        lengths = (shift, finish) if departure == "shortest" else (finish, shift)
        return max(0.0, shift - kind.max_shift - TOLERANCE), round(option.shortfall, 7), *lengths, bool(option.rest)

    return min(options, key=rank) if len(options) > 1 else options[0]


def _departure(way: _Way, kind: VehicleType) -> float:
    """As late as saves any waiting. The margin gives way to the longest shift."""
    leave = min(max(way.unhurried, way.soonest - kind.max_shift), way.latest, way.soonest - way.work)
    return leave if leave > way.opens + 1e-9 else way.opens


def _ways(calls: Sequence[Call], opens: float, kind: VehicleType, rests: bool) -> list[_Way]:
    since, until = (kind.break_from or 0.0, kind.break_until or 0.0) if rests else (-math.inf, math.inf)
    late = max(opens, since)
    ways = [_Way(0.0, late, math.inf, math.inf, 0.0, _NOT_OWED, 0, late)]
    if opens < since:
        ways.append(_Way(0.0, opens, math.inf, math.inf, 0.0, _OWED, 0, opens))
    for index, call in enumerate(calls):
        ways = [longer for way in ways for longer in _through(way, index, call, kind.break_minutes, since, until)]
        if len(ways) > 1:
            ways = _unbeaten(ways)
    return [
        way if way.break_before != _OWED else _leaving_by(way, until - way.work)
        for way in ways
        if way.break_before != _OWED or way.soonest <= until + TOLERANCE
    ]


def _leaving_by(way: _Way, latest: float) -> _Way:
    return way._replace(latest=min(way.latest, latest), unhurried=min(way.unhurried, latest))


def _through(way: _Way, index: int, call: Call, minutes: float, since: float, until: float) -> Iterator[_Way]:
    arrivals = [(way, way.work + call.drive, way.soonest + call.drive)]
    if way.break_before == _OWED:
        if way.soonest > until + TOLERANCE:
            return
        rested = _leaving_by(way, until - way.work)._replace(break_before=index)
        arrivals.append((rested, way.work + call.drive + minutes, max(way.soonest + call.drive, since) + minutes))
    for (_, _, latest, unhurried, shortfall, break_before, chosen, opens), work, arrival in arrivals:
        for second, (first, last) in enumerate(call.windows):
            if arrival <= last + TOLERANCE and arrival < math.inf:
                start = max(arrival, first)
                lacking = max(0.0, start - last + call.margin) if call.margin else 0.0
                yield _Way(
                    work + call.service, start + call.service, min(latest, last - work),
                    min(unhurried, last - call.margin + lacking - work), shortfall + lacking, break_before,
                    chosen | second << index, opens,
                )  # fmt: skip


def _unbeaten(ways: list[_Way]) -> list[_Way]:
    kept: list[_Way] = []
    for way in sorted(ways, key=lambda way: (way.soonest, way.work, -way.latest, -way.unhurried, way.shortfall)):
        if not any(
            (other.break_before == _OWED) == (way.break_before == _OWED)
            and other.work <= way.work
            and other.latest >= way.latest
            and other.unhurried >= way.unhurried
            and other.shortfall <= way.shortfall
            for other in kept
        ):
            kept.append(way)
    return kept


def _drive(
    calls: Sequence[Call], leave: float, kind: VehicleType, break_before: int | None, second_windows: int | None
) -> Timetable:
    """Where nothing is chosen, the first window that is still open is taken, and the break at its last chance."""
    since, until = kind.break_from or 0.0, kind.break_until or 0.0
    owed = break_before is None and kind.break_minutes > 0 and leave < since
    times, clock, rest, shortfall = [], leave, None, 0.0
    for index, (drive, windows, service, margin) in enumerate(calls):
        arrival = free = clock + drive
        if index == break_before or (owed and not rest and max(arrival, windows[0].open) + service > until):
            on_arrival = arrival <= until
            rest = max(arrival if on_arrival else clock, since), index
            free = max(arrival, since) + kind.break_minutes
            arrival = arrival if on_arrival else free
        second = free > windows[0].close + TOLERANCE if second_windows is None else second_windows >> index & 1
        first, last = windows[-1 if second else 0]
        start = max(free, first)
        if margin and start - last + margin > TOLERANCE:
            shortfall += start - last + margin
        times.append((arrival, start, last))
        clock = start + service
    return Timetable(leave, times, rest, shortfall)
