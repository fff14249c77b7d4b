"""What the board shows at one moment: a run in progress, the current result, or the bare problem."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from crpso.dashboard.jobs import Job
from crpso.dashboard.pace import Pacer
from crpso.dashboard.solving import LiveSolve
from crpso.dashboard.state import Workspace
from crpso.model import Plan, Problem
from crpso.solvers import Result, Settings
from crpso.solvers.result import ReferencePoints
from crpso.views.descents import Descent

MOST_CLOUD_POINTS = 10_000  # beyond that the map gets a sample of the particles


@dataclass(frozen=True)
class Snapshot:
    """`result` is the workspace's, also while a run goes on. Only a run in progress has a `pacer`."""

    problem: Problem
    settings: Settings
    plan: Plan | None = None
    descent: Descent | None = None
    reference_points: ReferencePoints = field(default_factory=dict)
    cloud: NDArray[np.float32] | None = None
    lower_bound: float | None = None
    result: Result | None = None
    pacer: Pacer | None = None


def snapshot(space: Workspace, running: Job | None) -> Snapshot:
    live: LiveSolve | None = running.partial if running else None
    result = space.result
    if live:
        latest, best, descent = live.latest, live.best, Descent(list(live.curve), list(live.spread))
        if live.pacer:
            live.pacer.seen(latest)
        if latest and best:
            points = best.reference_points
            cloud = latest.frame.reference_points if latest.frame else None
            if cloud is not None:
                cloud = cloud[: max(2, MOST_CLOUD_POINTS // max(1, cloud.shape[1]))]
            return Snapshot(live.problem, live.settings, best.plan, descent, points, cloud, None, result, live.pacer)
    if result:
        plan, points = result.plan, result.reference_points
        return Snapshot(
            plan.problem, result.settings, plan, Descent.of(result), points, None, result.lower_bound, result
        )
    return Snapshot(space.problem, space.settings)
