"""Routes as they are proposed, and the plan that the checker makes of them."""

from collections import Counter
from dataclasses import dataclass
from typing import Literal

from crpso.model.fleet import VehicleType
from crpso.model.places import Customer, Depot, Place, Yard
from crpso.model.problem import Problem, YardRule

Rule = Literal[
    "once", "vehicle", "window", "capacity", "volume", "stops", "shift", "road",
    "yard", "hours", "slots", "nearer", "pin",
]  # fmt: skip


@dataclass(frozen=True)
class Route:
    """A vehicle's number (from 1, in fleet order), its customers' ids in order, and its yard's id."""

    vehicle: int
    stops: tuple[str, ...]
    yard: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "stops", tuple(self.stops))


@dataclass(frozen=True)
class Visit:
    """One stop of a schedule. `leg` is the distance driven to it; `load` is what is on board on leaving."""

    customer: Customer
    leg: float
    arrival: float
    start: float
    departure: float
    load: float

    @property
    def wait(self) -> float:
        return self.start - self.arrival


@dataclass(frozen=True)
class Schedule:
    """A route with its times. The vehicle reaches `end` at `arrival`, and is parked at `finish`."""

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

    @property
    def shift(self) -> float:
        return self.finish - self.leave

    @property
    def places(self) -> tuple[Place, ...]:
        """Everywhere that the vehicle goes, in order."""
        return (self.depot, *(visit.customer for visit in self.visits), *([self.end] if self.end else []))


@dataclass(frozen=True)
class Unserved:
    """A customer left out. It is `impossible` if a vehicle could not serve it even alone."""

    id: str
    reason: str
    impossible: bool


@dataclass(frozen=True)
class Violation:
    """A broken rule, with the vehicle, the stop or the yard that breaks it."""

    rule: Rule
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
    def cost(self) -> float:
        """What the search minimises once it serves all that it can: distance plus fixed costs."""
        return self.distance + sum(schedule.vehicle_type.fixed_cost for schedule in self.schedules)

    @property
    def served(self) -> int:
        return len(self.problem.customers) - len(self.unserved)

    @property
    def parked(self) -> Counter[str]:
        """The number of vehicles at each yard, by id."""
        return Counter(route.yard for route in self.routes if route.yard is not None)
