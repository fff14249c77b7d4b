"""Every route that one vehicle could drive, and its times, for the brute force."""

import math
from itertools import accumulate, pairwise, product
from typing import NamedTuple

SLACK = 1e-6
ALWAYS = (-math.inf, math.inf)


class Day(NamedTuple):
    leave: float
    finish: float
    shortfall: float


class Candidate(NamedTuple):
    least_cost: float
    trips: tuple
    end: object
    distance: float


class _Step(NamedTuple):
    drive: float
    first: float
    last: float
    stay: float = 0.0
    margin: float = 0.0


class Driver:
    """One vehicle type's view of a problem. Trips are tuples of customers, and an open end is None."""

    def __init__(self, problem, kind):
        self.problem, self.kind, self.range = problem, kind, min(kind.max_distance + SLACK, 1e300)
        self.depot = {depot.id: depot for depot in problem.other_depots}.get(kind.depot, problem.depot)
        self.opens = self.depot.open if kind.earliest_start is None else max(self.depot.open, kind.earliest_start)
        self.ends = {"yard": [y for y in problem.yards if y.slots], "depot": [self.depot], "open": [None]}[problem.end]
        distance, duration = (matrix.tolist() for matrix in problem.travel.table(problem.places, problem.places))
        self._legs = {(id(place), id(None)): (0.0, 0.0) for place in problem.places}
        for (i, a), (j, b) in product(enumerate(problem.places), repeat=2):
            self._legs[id(a), id(b)] = distance[i][j], duration[i][j] / kind.speed_factor

    def leg(self, origin, destination):
        return self._legs[id(origin), id(destination)]

    def distance(self, trips, end):
        path = [place for trip in trips for place in (self.depot, *trip)]
        return sum(self.leg(a, b)[0] for a, b in pairwise([*path, end]))

    def can_carry(self, trips):
        kind = self.kind
        within = len(trips) <= kind.max_trips and sum(map(len, trips)) <= (kind.max_stops or math.inf)
        return within and all(self._can_load(trip) for trip in trips)

    def candidates(self):
        """Every route that fits the vehicle, less some that are plainly late."""
        kind, found = self.kind, []

        def grow(trips, waiting, distance, work, clock):
            for end in self.ends if trips else ():
                far, drive = self.leg(trips[-1][-1], end)
                if distance + far <= self.range and self._could_be_on_time(work + drive, clock + drive, end):
                    least = kind.cost_per_km * (distance + far) + kind.cost_per_hour * (work + drive) / 60
                    found.append(Candidate(kind.fixed_cost + least, trips, end, distance + far))
            for stop in waiting:
                ways = [((*trips, (stop,)), *self._by_way_of_the_depot(trips, stop))]
                ways += [((*trips[:-1], (*trips[-1], stop)), *self.leg(trips[-1][-1], stop))] if trips else []
                for longer, far, drive in ways:
                    starts = [max(clock + drive, a) for a, b in stop.windows or [ALWAYS] if clock + drive <= b + SLACK]
                    if starts and distance + far <= self.range and self.can_carry(longer):
                        others = [other for other in waiting if other is not stop]
                        grow(longer, others, distance + far, work + drive + stop.service, min(starts) + stop.service)

        grow((), self.problem.customers, 0.0, 0.0, self.opens)
        return found

    def day(self, trips, end):
        """Try every choice of one window for each stop, with the break in every gap, or not owed."""
        kind, choices, here = self.kind, [], self.depot
        ready = [max((stop.ready for stop in trip if stop.ready is not None), default=-math.inf) for trip in trips]
        for number, trip in enumerate(trips):
            if number:
                choices.append([_Step(self.leg(here, self.depot)[1], -math.inf, self.depot.close, kind.reload_minutes)])
                choices.append([_Step(0.0, ready[number], math.inf)])
            for here, stop in pairwise((self.depot, *trip)):
                drive, windows = self.leg(here, stop)[1], stop.windows or [ALWAYS]
                choices.append([_Step(drive, *window, stop.service, self.problem.margin) for window in windows])
            here = trip[-1]
        first, last = (end.open, end.close) if end else ALWAYS
        choices.append([_Step(self.leg(here, end)[1], first, min(last, kind.latest_end))])
        opens = max(self.opens, ready[0])
        days = [
            _day_along(*rested, kind.max_shift)
            for steps in product(*choices)
            if not kind.break_minutes or _starts(steps, opens)
            for rested in self._ways_to_rest(steps, opens)
        ]

        def order(day):
            shift, finish = round(day.finish - day.leave, 7), round(day.finish, 7)
            return round(day.shortfall, 7), (shift, finish) if self.problem.departure == "shortest" else (finish, shift)

        return min(filter(None, days), key=order, default=None)

    def nearer_open_yards(self, trips, end, day):
        """Those where the route could end, keep every rule and lose none of the margin."""
        return frozenset(
            yard.id
            for yard in self.ends
            if self.leg(trips[-1][-1], yard)[0] < self.leg(trips[-1][-1], end)[0] - SLACK
            and (other := self.day(trips, yard))
            and other.shortfall <= day.shortfall + SLACK
        )

    def _by_way_of_the_depot(self, trips, stop):
        far, drive = self.leg(self.depot, stop)
        if not trips:
            return far, drive
        back, drive_back = self.leg(trips[-1][-1], self.depot)
        return back + far, drive_back + self.kind.reload_minutes + drive

    def _could_be_on_time(self, work, arrival, end):
        closes = min(self.kind.latest_end, end.close if end else math.inf)
        return work <= self.kind.max_shift + SLACK and arrival <= closes + SLACK

    def _can_load(self, trip):
        kind = self.kind
        if not all(stop.skills <= kind.skills and stop.depot in (None, self.depot.id) for stop in trip):
            return False
        if self.problem.deliveries_first and (
            trip[0].pickup or any(a.pickup and not b.pickup for a, b in pairwise(trip))
        ):
            return False
        on_board = accumulate((stop.pickup - stop.demand for stop in trip), initial=sum(stop.demand for stop in trip))
        return (
            max(on_board) <= kind.capacity + SLACK
            and sum(stop.volume for stop in trip) <= kind.volume + SLACK
            and all(sum(stop.loads.get(name, 0) for stop in trip) <= most + SLACK for name, most in kind.loads.items())
        )

    def _ways_to_rest(self, steps, opens):
        kind = self.kind
        if not kind.break_minutes:
            yield steps, opens
            return
        in_time = _Step(0.0, -math.inf, kind.break_until)
        yield steps, max(opens, kind.break_from)
        yield (*steps, in_time), opens
        for gap, step in enumerate(steps):
            # It rests as soon as it may; on the road, that delays the arrival just as a break on arrival would.
            rest = _Step(step.drive, kind.break_from, math.inf, kind.break_minutes)
            yield (*steps[:gap], in_time, rest, step._replace(drive=0.0), *steps[gap + 1 :]), opens


def _starts(steps, clock):
    starts = []
    for drive, first, last, stay, _ in steps:
        clock = max(clock + drive, first)
        if clock > last + SLACK or clock == math.inf:
            return None
        starts.append(clock)
        clock += stay
    return starts


def _day_along(steps, opens, max_shift):
    """Leave as early as the longest shift allows, for the margin; then put off leaving while that is free."""
    starts = _starts(steps, opens)
    if starts and starts[-1] - opens > max_shift:
        opens = starts[-1] - max_shift
        starts = _starts(steps, opens)
    if not starts or starts[-1] - opens > max_shift + SLACK:
        return None
    latest = starts[-1]
    for step, start in zip(steps[::-1], starts[::-1], strict=True):
        latest = min(latest - step.stay, max(start, step.last - step.margin)) - step.drive
    shortfall = sum(max(0.0, start - step.last + step.margin) for step, start in zip(steps, starts, strict=True))
    return Day(latest, starts[-1], shortfall)
