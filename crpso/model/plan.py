"""Routes as they are proposed, and the plan that the checker makes of them."""

import math
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import groupby
from typing import NamedTuple

from crpso.model.fleet import VehicleType
from crpso.model.places import Customer, Depot, Place, Yard
from crpso.model.problem import Problem, YardRule


@dataclass(frozen=True)
class Route:
    """A vehicle's number (from 1, in fleet order), its customers' ids in order, and its yard's id.

    The vehicle reloads at its depot before each stop in `reloads`.
    """

    vehicle: int
    stops: tuple[str, ...]
    yard: str | None = None
    reloads: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "stops", tuple(self.stops))
        reloads = set(self.reloads)
        object.__setattr__(
            self, "reloads", tuple(stop for stop in self.stops[1:] if stop in reloads) if reloads else ()
        )

    @property
    def trips(self) -> tuple[tuple[str, ...], ...]:
        """The stops, split where the vehicle reloads."""
        firsts = [index for index, stop in enumerate(self.stops) if index == 0 or stop in self.reloads]
        return tuple(self.stops[first:last] for first, last in zip(firsts, [*firsts[1:], None], strict=False))

    def without(self, stops: Collection[str]) -> "Route":
        """Every other stop stays on its trip."""
        trips = [kept for trip in self.trips if (kept := [stop for stop in trip if stop not in stops])]
        remaining = tuple(stop for trip in trips for stop in trip)
        return replace(self, stops=remaining, reloads=tuple(trip[0] for trip in trips))


@dataclass(frozen=True)
class Visit:
    """One stop of a schedule. `leg` is the distance driven to it; `load` is what is on board on leaving.

    `spare` is the time from the start of service until that window closes.
    """

    customer: Customer
    leg: float
    arrival: float
    start: float
    departure: float
    load: float
    spare: float = math.inf

    @property
    def wait(self) -> float:
        return self.start - self.arrival


class Reload(NamedTuple):
    """A call at the depot between two trips. `leg` is the distance driven back to it."""

    leg: float
    arrival: float
    start: float
    end: float


class Trip(NamedTuple):
    """From the depot to the next reload or the route's end. `loads` is what is loaded, by the problem's measures."""

    reload: Reload | None  # the one before it
    leave: float
    visits: tuple[Visit, ...]
    loads: tuple[float, ...]


class Break(NamedTuple):
    """Taken on the way to `Schedule.places[before]`, or while waiting there."""

    start: float
    end: float
    before: int


@dataclass(frozen=True)
class Schedule:
    """A route with its times. The vehicle reaches `end` at `arrival`, and is parked at `finish`.

    `load` and `volume` are the most that is ever on board. `shortfall` adds up what its stops lack of the margin.
    """

    route: Route
    vehicle_type: VehicleType
    depot: Depot
    leave: float
    visits: tuple[Visit, ...]
    end: Yard | Depot | None
    last_leg: float
    arrival: float
    finish: float
    distance: float
    load: float
    volume: float
    trips: tuple[Trip, ...] = ()
    rest: Break | None = None
    shortfall: float = 0.0

    @property
    def shift(self) -> float:
        return self.finish - self.leave

    @property
    def places(self) -> tuple[Place, ...]:
        """Everywhere that the vehicle goes, in order, with the depot at the start of each trip."""
        on_trips = (place for trip in self.trips for place in (self.depot, *(v.customer for v in trip.visits)))
        return (*on_trips, *([self.end] if self.end else []))

    @property
    def calls(self) -> tuple[tuple[Visit, ...], ...]:
        """The visits, with orders that follow each other at one position taken together."""
        return tuple(
            tuple(call)
            for trip in self.trips
            for _, call in groupby(trip.visits, lambda visit: (visit.customer.x, visit.customer.y))
        )

    @property
    def distance_cost(self) -> float:
        return self.vehicle_type.cost_per_km and self.vehicle_type.cost_per_km * self.distance

    @property
    def time_cost(self) -> float:
        return self.vehicle_type.cost_per_hour and self.vehicle_type.cost_per_hour * self.shift / 60

    @property
    def cost(self) -> float:
        return self.vehicle_type.fixed_cost + self.distance_cost + self.time_cost


@dataclass(frozen=True)
class Unserved:
    """A customer left out. It is `impossible` if no plan could serve it."""

    id: str
    reason: str
    impossible: bool


@dataclass(frozen=True)
class Violation:
    """A broken rule, with the vehicle, the stop or the yard that breaks it."""

    rule: str
    message: str
    vehicle: int | None = None
    stop: str | None = None
    yard: str | None = None


@dataclass(frozen=True)
class Plan:
    """Checked routes. Only `check` makes one; a plan changed by hand may have `violations`."""

    problem: Problem
    schedules: tuple[Schedule, ...]
    unserved: tuple[Unserved, ...]
    violations: tuple[Violation, ...]
    yard_rule: YardRule

    @property
    def routes(self) -> tuple[Route, ...]:
        return tuple(schedule.route for schedule in self.schedules)

    @property
    def distance(self) -> float:
        return sum((schedule.distance for schedule in self.schedules), 0.0)

    @property
    def penalties(self) -> float:
        return sum((self.problem.customer_by_id[stop.id].penalty or 0.0 for stop in self.unserved), 0.0)

    @property
    def cost(self) -> float:
        """What the vehicles cost, and the penalties of the stops left out. Without any costs, it is the distance."""
        return sum((schedule.cost for schedule in self.schedules), 0.0) + self.penalties

    @property
    def served(self) -> int:
        return len(self.problem.customers) - len(self.unserved)

    @property
    def parked(self) -> Counter[str]:
        """The number of vehicles at each yard, by id."""
        return Counter(route.yard for route in self.routes if route.yard is not None)
