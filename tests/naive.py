"""Slow and obvious twins of the compiled decoder and swarm update. The decoder reads like §3.5 of the paper."""

import math
from itertools import pairwise

from crpso.model import Route

TOLERANCE = 1e-7


class NaiveDecoder:
    def __init__(self, problem):
        self.problem = problem
        table = problem.travel.table(problem.places, problem.places)
        self.distance, self.duration = table.distance.tolist(), table.duration.tolist()
        self.customers = range(1, 1 + len(problem.customers))  # indices into problem.places; the depot is 0
        self.yards = range(self.customers.stop, len(problem.places)) if problem.end == "yard" else range(0)
        latitudes = [problem.places[index].y for index in (0, *self.customers, *self.yards)]
        self.x_scale = math.cos(math.radians((min(latitudes) + max(latitudes)) / 2)) if problem.geographic else 1.0

    def decode(self, particle, yard_rule="nearest"):
        places, vehicles = self.problem.places, range(len(self.problem.vehicles))
        points, limits = particle.reference_points.tolist(), particle.load_limits.tolist()
        priorities = particle.priorities.tolist()
        slots = {yard: places[yard].slots for yard in self.yards}

        # Step 1: the priority list of customers.
        priority_list = sorted(self.customers, key=lambda customer: priorities[customer - 1])

        # Step 2: the vehicle and yard priority matrices. Plain PSO has no points, and keeps the index order.
        def apart(place, vehicle):
            east, north = (places[place].x - points[vehicle][0]) * self.x_scale, places[place].y - points[vehicle][1]
            return east * east + north * north

        vehicle_priority = {c: sorted(vehicles, key=lambda v: apart(c, v) if points else v) for c in self.customers}

        # Steps 3a to 3c: add customers one by one.
        routes = [[] for _ in vehicles]
        for customer in priority_list:
            for vehicle in vehicle_priority[customer]:
                no_slot = self.yards and not routes[vehicle] and sum(map(bool, routes)) == sum(slots.values())
                candidate = (
                    None if no_slot else self.best_insertion(routes[vehicle], customer, vehicle, limits[vehicle])
                )
                if candidate:
                    routes[vehicle] = candidate
                    break

        # Steps 3d and 3e: give each vehicle a yard.
        plan = []
        for vehicle, stops in enumerate(routes):
            yard = None
            while self.yards and stops and yard is None:
                by_reference = yard_rule == "reference"
                ranking = sorted(
                    self.yards, key=lambda y: apart(y, vehicle) if by_reference else self.distance[stops[-1]][y]
                )
                yard = next((y for y in ranking if slots[y] and self.in_time(stops, vehicle, y)), None)
                if yard is None:
                    stops.pop()
                else:
                    slots[yard] -= 1
            if stops:
                plan.append(Route(vehicle + 1, [places[stop].id for stop in stops], yard and places[yard].id))
        return tuple(plan)

    def best_insertion(self, route, customer, vehicle, load_limit):
        kind, orders = self.problem.vehicles[vehicle], [self.problem.places[stop] for stop in (*route, customer)]
        if (
            sum(order.demand for order in orders) > load_limit + 1e-9
            or sum(order.volume for order in orders) > kind.volume + TOLERANCE
            or len(orders) > (kind.max_stops or math.inf)
        ):
            return None
        last = 0 if self.problem.end == "depot" else None
        ends = [yard for yard in self.yards if self.problem.places[yard].slots] or [last]
        path, best, least = [0, *route, last], None, math.inf
        for position in range(len(route) + 1):
            before, after = path[position], path[position + 1]
            added = self.leg(before, customer) + self.leg(customer, after) - self.leg(before, after)
            candidate = [*route[:position], customer, *route[position:]]
            if added < least and any(self.in_time(candidate, vehicle, end) for end in ends):
                best, least = candidate, added
        return best

    def leg(self, origin, destination):
        return 0.0 if destination is None else self.distance[origin][destination]

    def in_time(self, stops, vehicle, end):
        max_shift, opens = self.problem.vehicles[vehicle].max_shift, self.problem.depot.open
        path = [0, *stops] if end is None else [0, *stops, end]
        if max_shift == math.inf:
            return self.finish(path, opens) < math.inf
        # The shortest shift leaves either when the depot opens or just in time for some window to close.
        departures, elapsed = [opens], 0.0
        for origin, place in pairwise(path):
            elapsed += self.duration[origin][place]
            departures += [min(close, 1e6) - elapsed for _, close in self.windows(place)]
            elapsed += getattr(self.problem.places[place], "service", 0.0)
        return any(self.finish(path, t) - t <= max_shift + TOLERANCE for t in departures if t >= opens)

    def windows(self, index):
        place = self.problem.places[index]
        return (place.windows or [(0, math.inf)]) if index in self.customers else [(place.open, place.close)]

    def finish(self, path, clock):
        for origin, place in pairwise(path):
            clock += self.duration[origin][place]
            starts = [max(clock, opens) for opens, closes in self.windows(place) if clock <= closes + TOLERANCE]
            if not starts:
                return math.inf
            clock = starts[0] + getattr(self.problem.places[place], "service", 0.0)
        return clock


def uniform_numbers(state):
    """SplitMix64, in Python's own integers."""
    while True:
        state = bits = (state + 0x9E3779B97F4A7C15) % 2**64
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9 % 2**64
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB % 2**64
        yield ((bits ^ bits >> 31) >> 11) / 2**53


def move(x, v, own_best, leader, lowest, highest, inertia, cp, cg, u):
    """Equations 24 to 29, for one dimension."""
    v = inertia * v + cp * next(u) * (own_best - x) + cg * next(u) * (leader - x)
    x += v
    if x > highest:
        return highest, 0.0
    if x < lowest:
        return lowest, 0.0
    return x, v
