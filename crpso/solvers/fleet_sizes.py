"""The best plan that can be found for each number of vehicles, from the fewest to the shortest."""

import threading
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from crpso.model import Plan, Problem, Route, check
from crpso.model.ranking import rank
from crpso.solvers.replanning.fleets import renumbered, with_only
from crpso.solvers.result import Result
from crpso.solvers.settings import Settings
from crpso.solvers.solving import solve

MOST_SIZES = 10  # a wider range is sampled evenly


def plans_by_fleet_size(
    problem: Problem,
    settings: Settings,
    *,
    known: Sequence[Result] = (),
    on_progress: Callable[[list[Result], float], object] | None = None,
    stop: threading.Event | None = None,
) -> list[Result]:
    """Plans of `problem`, the fewest vehicles first, that all serve as many stops as any that was found.

    A size is missing where its further vehicles were of no use. `known` plans are kept unless they are beaten.
    `on_progress` gets the plans so far and the share that is done, and setting `stop` returns those.
    """
    stop, found = stop or threading.Event(), [result for result in known if not result.plan.violations]
    for result, share in _searches(problem, settings, stop):
        if not (result.stopped and found):
            found.append(result)
        if on_progress:
            on_progress(_best_of_each_size(found), share)
        if stop.is_set():
            break
    return _best_of_each_size(found)


def _searches(problem: Problem, settings: Settings, stop: threading.Event) -> Iterator[tuple[Result, float]]:
    """First both ends. Then upwards from the fewest, each search going on from the last with more vehicles."""

    def searched(variant: Problem, numbers: dict[int, int], start: Sequence[Route] | None = None) -> Result:
        result = solve(variant, settings, stop=stop, start=None if start is None else renumbered(start, numbers))
        plan = check(problem, renumbered(result.plan.routes, {new: old for old, new in numbers.items()}))
        change = f"The best plan found for a fleet of {len(plan.routes):,}."
        return Result(
            plan=plan,
            settings=replace(result.settings, threads=None),
            seconds=result.seconds,
            stopped=result.stopped,
            changes=(change,),
        )

    everyone = {number: number for number in range(1, len(problem.vehicles) + 1)}
    fewest = searched(replace(problem, aim="vehicles"), everyone)
    yield fewest, 0.15
    shortest = searched(*_already_hired(problem, everyone))
    yield shortest, 0.3
    if any(kind.fixed_cost for kind in problem.fleet):
        yield searched(replace(problem, aim="cost"), everyone), 0.4
    ends = len(fewest.plan.routes), len(shortest.plan.routes)
    sizes = np.unique(np.linspace(*ends, MOST_SIZES).round().astype(int)).tolist()[1:-1] if ends[0] < ends[1] else []
    plan = fewest.plan
    for done, size in enumerate(sizes, 1):
        result = searched(*_already_hired(problem, _with_more(plan, shortest.plan, size)), start=plan.routes)
        yield result, 0.4 + 0.6 * done / len(sizes)
        plan = result.plan


def _already_hired(problem: Problem, vehicles: Collection[int]) -> tuple[Problem, dict[int, int]]:
    """With only these vehicles, and their fixed costs paid, so that the search uses each that shortens the day."""
    kinds = {number: replace(problem.vehicles[number - 1], fixed_cost=0.0) for number in vehicles}
    return with_only(replace(problem, aim="cost"), kinds)


def _with_more(plan: Plan, shortest: Plan, size: int) -> list[int]:
    """The plan's vehicles, and up to `size` those types of which the shortest plan has more, the busiest first."""
    vehicles = [route.vehicle for route in plan.routes]
    unmatched = Counter(schedule.vehicle_type for schedule in plan.schedules)
    for schedule in sorted(shortest.schedules, key=lambda schedule: -len(schedule.visits)):
        kind = schedule.vehicle_type
        unmatched[kind] -= 1
        if unmatched[kind] < 0 and len(vehicles) < size:
            numbered = enumerate(plan.problem.vehicles, 1)
            vehicles.append(next(number for number, other in numbered if other == kind and number not in vehicles))
    return vehicles


def _best_of_each_size(results: Sequence[Result]) -> list[Result]:
    ranked = sorted(((rank(result.plan), result) for result in results), key=lambda pair: pair[0])
    best: dict[int, Result] = {}
    for standing, result in ranked:
        if standing.unserved == ranked[0][0].unserved:
            best.setdefault(standing.vehicles, result)
    return [best[size] for size in sorted(best)]
