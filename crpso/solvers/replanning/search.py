"""Searches again from a plan, with the hybrid method."""

import math
import threading
from collections.abc import Callable, Sequence
from dataclasses import replace

from crpso import solvers
from crpso.errors import InputError
from crpso.model import Plan, Problem, Route, check
from crpso.model.ranking import rank
from crpso.model.rules import route_violations
from crpso.solvers.replanning.comparison import numbered_like
from crpso.solvers.replanning.parking import parked_at_best
from crpso.solvers.result import Progress, Result
from crpso.solvers.settings import Settings

OnProgress = Callable[[Progress], None]


class Searches:
    """A known number of searches that report as one, each with a seed of its own."""

    def __init__(
        self, settings: Settings, count: int, on_progress: OnProgress | None, stop: threading.Event | None
    ) -> None:
        self.seconds = 0.0
        self._settings, self._count, self._done = settings, count, 0
        self._on_progress, self._stop = on_progress, stop

    @property
    def stopped(self) -> bool:
        return self._stop is not None and self._stop.is_set()

    def run(self, problem: Problem, start: Sequence[Route]) -> Result:
        """The routes come back under the numbers of their matches in `start`."""
        settings = replace(self._settings, seed=(self._settings.seed + self._done + 1) % 2**32)
        found = solvers.solve(problem, settings, on_progress=self._report, stop=self._stop, start=start)
        self._done += 1
        self.seconds += found.seconds
        routes = numbered_like(problem, start, found.plan.routes)
        return replace(found, plan=check(problem, routes), particle=_renumbered_particle(found, routes))

    def _report(self, progress: Progress) -> None:
        if self._on_progress:
            self._on_progress(replace(progress, fraction=min(1.0, (self._done + progress.fraction) / self._count)))


def keep_searching(
    result: Result,
    settings: Settings | None = None,
    *,
    on_progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> Result:
    """Solve all that is not pinned again, from this plan. Broken rules are mended; a sound plan never gets worse."""
    plan = result.plan
    require_sound_pins(plan)
    found = Searches(settings or usual_effort(result), 1, on_progress, stop).run(plan.problem, plan.routes)
    sentence = "Searched again around the pins." if plan.problem.pins else "Searched again."
    best = found.plan if is_better(found.plan, plan) else plan
    return replace(found, plan=best, changes=(*result.changes, sentence))


def usual_effort(result: Result) -> Settings:
    """The hybrid's default effort for the size of the problem, going on from the result's seed."""
    return Settings(seed=(result.settings.seed + len(result.changes)) % 2**32, threads=result.settings.threads)


def half_effort(result: Result) -> Settings:
    """For each of several searches in a row. They start from a good plan, so they need less."""
    usual = usual_effort(result).for_problem(result.plan.problem)
    return replace(usual, iterations=math.ceil((usual.iterations or 1) / 2))


def is_better(plan: Plan, other: Plan) -> bool:
    """Keeping the rules comes first, then `rank`."""
    return (len(plan.violations), rank(plan)) < (len(other.violations), rank(other))


def require_sound_pins(plan: Plan) -> None:
    """A search may give a pinned route another yard, and can mend nothing else in it."""
    problem = plan.problem
    whole = {pin.vehicle for pin in problem.pins if pin.whole}
    for route in (route for route in plan.routes if route.vehicle in whole):
        for broken in route_violations(problem, parked_at_best(problem, route, ())):
            raise InputError(f"{broken.message} Its route is pinned, so no search can mend that. Change or unpin it.")


def _renumbered_particle(found: Result, routes: Sequence[Route]) -> solvers.Particle | None:
    """Each route takes its reference point and load limit with it to its new number."""
    particle = found.particle
    if particle is None:
        return None
    points, limits = particle.reference_points.copy(), particle.load_limits.copy()
    old, new = ([route.vehicle - 1 for route in side] for side in (found.plan.routes, routes))
    points[new], limits[new] = points[old], limits[old]
    return replace(particle, reference_points=points, load_limits=limits)
