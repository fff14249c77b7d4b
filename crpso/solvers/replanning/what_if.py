"""What a change to the yards or the fleet would do, kept apart from what merely searching longer does."""

import threading
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from crpso.errors import InputError
from crpso.model import Plan, Problem, Route, check
from crpso.solvers.replanning.comparison import Difference, difference, numbered_like
from crpso.solvers.replanning.fleets import renumbered, with_only
from crpso.solvers.replanning.parking import settle, within_slots
from crpso.solvers.replanning.record import changed
from crpso.solvers.replanning.search import OnProgress, Searches, half_effort, is_better, require_sound_pins
from crpso.solvers.result import Result
from crpso.solvers.settings import Settings

ROUNDS = 2


@dataclass(frozen=True)
class Scenario:
    """Two problems that differ in one thing, and a plan's routes under the vehicle numbers of the first."""

    condition: str  # reads after "What if"
    as_is: Problem
    changed: Problem
    start: Sequence[Route]


@dataclass(frozen=True)
class Answer:
    """`baseline` had as much search as `result`, without the change. After a Stop, neither had its full share."""

    condition: str
    baseline: Plan
    result: Result

    @property
    def difference(self) -> Difference:
        return difference(self.baseline, self.result.plan)


def yard_closes(plan: Plan, yard: str) -> Scenario:
    return _with_slots(plan, f"{_label(plan, yard)} closes", {yard: 0})


def yard_gains_slot(plan: Plan, yard: str) -> Scenario:
    return _with_slots(plan, f"{_label(plan, yard)} gains a slot", {yard: plan.problem.yard_by_id[yard].slots + 1})


def yards_never_fill(plan: Plan) -> Scenario:
    """What this saves is what the full yards cost. A yard without slots stays closed."""
    room = len(plan.problem.vehicles)
    slots = {yard.id: max(room, yard.slots) for yard in plan.problem.yards if yard.slots}
    return _with_slots(plan, "no yard is ever full", slots)


def one_vehicle_fewer(plan: Plan, vehicle: int | None = None) -> Scenario:
    """One fewer than the plan uses, with no spare to step in. By default the unpinned one with fewest stops goes."""
    kinds = {driven.route.vehicle: driven.vehicle_type for driven in plan.schedules}
    pinned = {pin.vehicle for pin in plan.problem.pins}
    free = [route for route in plan.routes if route.vehicle not in pinned and vehicle in (None, route.vehicle)]
    if len(kinds) < 2:
        raise InputError("The plan needs two vehicles or more to do without one.")
    if not free:
        raise InputError("Only a vehicle that is in use and has no pins can be left out. Unpin it, or choose another.")
    gone = min(free, key=lambda route: len(route.stops)).vehicle
    as_is, numbers = with_only(plan.problem, kinds)
    fewer, _ = with_only(plan.problem, {number: kind for number, kind in kinds.items() if number != gone})
    which = "vehicle" if len(set(kinds.values())) == 1 else kinds[gone].name
    return Scenario(f"there is one {which} fewer", as_is, fewer, renumbered(plan.routes, numbers))


def what_if(
    result: Result,
    scenario: Scenario,
    settings: Settings | None = None,
    *,
    on_progress: OnProgress | None = None,
    stop: threading.Event | None = None,
) -> Answer:
    """Search with and without the change by turns, each side starting from the other's best plan.

    What one side finds is offered to the other, so a loss of room never shows a gain, nor more room a loss.
    """
    require_sound_pins(result.plan)
    searches = Searches(settings or half_effort(result), 2 * ROUNDS, on_progress, stop)
    baseline, altered = settle(scenario.as_is, scenario.start), None
    for _ in range(ROUNDS):
        start = _carried_over(altered, scenario.as_is) if altered else baseline.routes
        baseline = _best(baseline, searches.run(scenario.as_is, start).plan)
        found = searches.run(scenario.changed, _carried_over(baseline, scenario.changed))
        altered = _best(altered or found.plan, found.plan)
        if searches.stopped:
            break
    assert altered is not None
    while True:
        baseline = _best(baseline, settle(scenario.as_is, _carried_over(altered, scenario.as_is)))
        offered = settle(scenario.changed, _carried_over(baseline, scenario.changed))
        if not is_better(offered, altered):
            break
        altered = offered
    if scenario.changed.fleet == result.plan.problem.fleet:
        altered = check(scenario.changed, numbered_like(scenario.changed, result.plan.routes, altered.routes))
    outcome = replace(found, particle=None, changes=result.changes, seconds=searches.seconds, stopped=searches.stopped)
    return Answer(scenario.condition, baseline, changed(outcome, altered, f"Solved again as if {scenario.condition}."))


def _best(plan: Plan, other: Plan) -> Plan:
    return other if is_better(other, plan) else plan


def _label(plan: Plan, yard: str) -> str:
    if yard not in plan.problem.yard_by_id:
        raise InputError(f"There is no yard {yard}.")
    return plan.problem.yard_by_id[yard].label


def _with_slots(plan: Plan, condition: str, slots: Mapping[str, int]) -> Scenario:
    problem = plan.problem
    if problem.end != "yard":
        raise InputError("These routes do not end at yards.")
    yards = tuple(replace(yard, slots=slots.get(yard.id, yard.slots)) for yard in problem.yards)
    return Scenario(condition, problem, replace(problem, yards=yards), plan.routes)


def _carried_over(plan: Plan, problem: Problem) -> list[Route]:
    """The plan's routes as far as the other problem has vehicles for them, giving up slots that it lacks."""
    routes = plan.routes if plan.problem.fleet == problem.fleet else _on_equal_vehicles(plan, problem)
    return within_slots(problem, routes)


def _on_equal_vehicles(plan: Plan, problem: Problem) -> Iterator[Route]:
    """Pinned routes go to their pins' vehicles, then the longest routes to the free vehicles of their type."""
    pinned = {stop: pin.vehicle for pin in problem.pins for stop in pin.stops}
    free = {n: replace(kind, count=1) for n, kind in enumerate(problem.vehicles, 1) if n not in set(pinned.values())}
    for driven in sorted(plan.schedules, key=lambda driven: -len(driven.visits)):
        kind = replace(driven.vehicle_type, count=1)
        held = (pinned[stop] for stop in driven.route.stops if stop in pinned)
        number = next(held, None) or next((n for n in free if free[n] == kind), None)
        if number:
            free.pop(number, None)
            yield replace(driven.route, vehicle=number)
