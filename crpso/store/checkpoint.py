"""The best plan of a search that is still going, as a result that can be saved in case the process is killed."""

import copy
from dataclasses import replace

from crpso.model import Plan, Problem, check
from crpso.solvers import CurvePoint, Progress, Result, Settings
from crpso.travel import Roads

BRIEF_SECONDS = 2.0  # a search is not worth saving before it has run this long


class Checkpoint:
    """The search's thread calls `note`, which is cheap. Another calls `result`, which checks the plan."""

    def __init__(self, problem: Problem, settings: Settings) -> None:
        self._problem, self._settings = problem, settings.for_problem(problem)
        self._falls: list[CurvePoint] = []
        self._best: Progress | None = None
        self._made: tuple[Progress, Result] | None = None
        self._settled: Result | None = None

    def note(self, progress: Progress) -> None:
        point, last = progress.point, self._best and self._best.point
        if not last or (point.best, point.unserved) != (last.best, last.unserved):
            self._falls.append(point)
            self._best = progress

    def settle(self, result: Result) -> None:
        """The search is over, though other work may follow before its result is saved."""
        self._settled = result

    def result(self) -> Result | None:
        """The same object until the plan improves."""
        if self._settled:
            return self._settled
        best = self._best
        if best and not (self._made and self._made[0] is best):
            result = Result(
                plan=check(self._problem, best.plan.routes, best.plan.yard_rule),
                settings=self._settings,
                seconds=best.point.seconds,
                curve=tuple(point for point in self._falls if point.seconds <= best.point.seconds),
                stopped=True,
                particle=best.particle,
            )
            self._made = best, result
        return self._made[1] if self._made else None


def offline(plan: Plan) -> Plan:
    """The plan with the streets that are at hand, so that saving it asks no server for more."""
    if not isinstance(plan.problem.travel, Roads):
        return plan
    roads = copy.copy(plan.problem.travel)
    roads.server = None
    return replace(plan, problem=replace(plan.problem, travel=roads))
