"""What the board shows at one moment: a run in progress, the current result, or the bare problem."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from crpso.dashboard.jobs import Job
from crpso.dashboard.solving import LiveSolve
from crpso.dashboard.state import Workspace
from crpso.model import Plan, Problem
from crpso.solvers import CurvePoint, Settings
from crpso.solvers.result import ReferencePoints


@dataclass(frozen=True)
class Snapshot:
    problem: Problem
    settings: Settings
    plan: Plan | None = None
    curve: Sequence[CurvePoint] = ()
    reference_points: ReferencePoints = field(default_factory=dict)


def snapshot(space: Workspace, running: Job | None) -> Snapshot:
    live: LiveSolve | None = running.partial if running else None
    if live and (best := live.best):
        return Snapshot(live.problem, live.settings, best.plan, list(live.curve), best.reference_points)
    if result := space.result:
        return Snapshot(result.plan.problem, result.settings, result.plan, result.curve, result.reference_points)
    return Snapshot(space.problem, space.settings)
