"""What a search reports while it runs, and what it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model import Plan, Route
from crpso.model.travel import Floats
from crpso.solvers.settings import Settings

ReferencePoints = dict[int, tuple[float, float]]


@dataclass(frozen=True, eq=False)
class Particle:
    """The paper's n + 2m + m dimensions (§3.4). Row k of the vehicle arrays belongs to vehicle k + 1."""

    priorities: Floats  # (n,), in [0, 1]; the smallest is placed first
    reference_points: Floats  # (m, 2) as (x, y); no rows for plain PSO
    load_limits: Floats  # (m,), in [0, capacity]

    def points_of(self, plan: Plan) -> ReferencePoints:
        """The (x, y) reference point of each vehicle that the plan uses, by vehicle number."""
        points = self.reference_points.tolist()
        return {route.vehicle: tuple(points[route.vehicle - 1]) for route in plan.routes if points}


class CurvePoint(NamedTuple):
    """The state after an iteration, or on the way through a long one. `best` and `mean` are costs.

    `best` can rise when `unserved` falls. `evaluations` counts decodings and ruin-and-recreate steps.
    """

    iteration: int
    evaluations: int
    seconds: float
    best: float
    mean: float
    unserved: int = 0
    lower_bound: float | None = None


@dataclass(frozen=True, eq=False)
class Frame:
    """The swarm at one point of the curve. Its spread (`diversity`) and velocity are shares of the search range."""

    iteration: int
    reference_points: NDArray[np.float32]  # (particles, m, 2); a history keeps a sample of a very large swarm
    best_points: NDArray[np.float32]  # (m, 2), of the best particle so far
    routes: tuple[Route, ...]  # of the best plan so far
    diversity: float
    velocity: float
    inertia: float
    evaluations: int = 0


@dataclass(frozen=True)
class Progress:
    """Passed to `on_progress`. The plan is checked on first use, from any thread, so reports are cheap.

    A swarm that is being recorded also gives its `frame`, with every particle in it.
    """

    point: CurvePoint
    fraction: float
    particle: Particle | None
    make_plan: Callable[[], Plan] = field(repr=False)
    frame: Frame | None = None

    @cached_property
    def plan(self) -> Plan:
        """The best plan so far."""
        return self.make_plan()

    @property
    def reference_points(self) -> ReferencePoints:
        return self.particle.points_of(self.plan) if self.particle else {}


@dataclass(frozen=True, kw_only=True)
class Result:
    """A finished or stopped run. `seconds` is search time, without compilation. `lower_bound` bounds `plan.cost`.

    `changes` has a sentence for each thing done to the plan beyond one search; its settings then do not repeat it.
    """

    plan: Plan
    settings: Settings
    seconds: float
    curve: tuple[CurvePoint, ...] = ()
    stopped: bool = False
    lower_bound: float | None = None
    optimal: bool = False
    particle: Particle | None = None
    history: tuple[Frame, ...] = ()
    changes: tuple[str, ...] = ()

    @property
    def reference_points(self) -> ReferencePoints:
        return self.particle.points_of(self.plan) if self.particle else {}
