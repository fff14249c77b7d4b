"""What a rule consists of."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from crpso.model.fields import in_use
from crpso.model.fleet import VehicleType
from crpso.model.plan import Schedule, Violation
from crpso.model.problem import Problem


class Stage(IntEnum):
    """A stop's reason for being left out is the first stage that no vehicle gets past."""

    VEHICLE = 0
    CAPACITY = 1
    OTHER_LOADS = 2
    ROAD = 3
    GOODS = 4
    START = 5
    WINDOW = 6
    END = 7
    DAY = 8
    PLAN = 9


class Obstacle(NamedTuple):
    """Why a vehicle cannot serve a stop, with the remedy. The reason shown is that of the least `excess`."""

    reason: str
    excess: float = 0.0


class Total(NamedTuple):
    """Something that the orders add up to, such as "a load of {}", and how much of it a vehicle takes in a day."""

    what: str
    needed: float
    room: Callable[[VehicleType], float]


@dataclass(frozen=True, kw_only=True)
class Rule:
    """`label` completes "cannot keep …". Nothing else is asked of a rule that a problem does not use.

    `keeps_out` is given the schedule of a vehicle that serves one stop alone.
    """

    label: str
    used: Callable[[Problem], bool]
    stage: Stage = Stage.PLAN
    route_violations: Callable[[Problem, Schedule], Iterable[Violation]] = lambda problem, schedule: ()
    plan_violations: Callable[[Problem, Sequence[Schedule]], Iterable[Violation]] = lambda problem, schedules: ()
    keeps_out: Callable[[Problem, Schedule], Obstacle | None] = lambda problem, alone: None
    totals: Callable[[Problem], Iterable[Total]] = lambda problem: ()
    depends_on_end: bool = False


def always(problem: Problem) -> bool:
    return True


def fleet_gives(*names: str) -> Callable[[Problem], bool]:
    return lambda problem: any(in_use((kind for kind in problem.fleet if kind.count), name) for name in names)


def stops_give(name: str) -> Callable[[Problem], bool]:
    return lambda problem: in_use(problem.customers, name)


def broken(rule: str, schedule: Schedule, predicate: str, stop: str | None = None) -> Violation:
    number = schedule.route.vehicle
    return Violation(rule, f"Vehicle {number} {predicate}.", number, stop)


def drivable(schedule: Schedule) -> bool:
    """Times and distances mean nothing once a leg has no road."""
    return math.isfinite(schedule.distance + schedule.finish)
