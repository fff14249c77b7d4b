"""The problem in a saved plan, and the oldest format that can hold it. Its fields come from their declarations."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from crpso.errors import InputError
from crpso.exports.codec import Codec, Special
from crpso.model import Customer, Depot, Place, Plan, Problem, Travel, VehicleType, Yard, check
from crpso.model.fields import beyond_format_1, fields_of
from crpso.model.problem import MOST_STOPS
from crpso.model.rules import rules_used
from crpso.travel import travel_from_dict, travel_to_dict

NEWEST_FORMAT = max(
    field.since for kind in (Problem, Depot, Customer, Yard, VehicleType) for field in fields_of(kind).values()
)
_TRAVEL_OF_FORMAT_1 = ("straight_lines", "great_circles", "matrices", "roads")


def problem_to_dict(problem: Problem, paths: Iterable[Sequence[Place]] = ()) -> dict[str, Any]:
    """With the streets along `paths`."""
    codec = Codec({Travel: Special(lambda travel: travel_to_dict(travel, paths), travel_from_dict)})
    return codec.write_fields(problem, Problem) | _departure(problem)


def problem_from(saved: Any, path: str = "problem") -> Problem:
    fields = Codec().read_fields(saved, Problem, path, but=("travel",))
    places = sum(len(fields.get(name, ())) for name in ("customers", "yards", "other_depots")) + 1
    travel = Codec().read_key(saved, "travel", dict[str, Any], path)
    # Matrices deflate a thousandfold, so a small file can ask for any amount of memory.
    if isinstance(listed := travel.get("places"), list) and len(listed) > places + MOST_STOPS:
        raise InputError(f"its matrices list {len(listed):,} places, but its problem has {places:,}.")
    if "departure" not in fields and any(len(stop.windows) > 1 for stop in fields["customers"]):
        fields["departure"] = "soonest"
    return Problem(**fields, travel=travel_from_dict(travel))


def format_needed(plan: Plan, saved_travel: dict[str, Any]) -> int:
    """An older release must refuse a plan that it would open without one of its rules, and should open any other."""
    problem = plan.problem
    formats = [
        fields_of(type(thing))[name].since
        for thing in (problem, *problem.places, *problem.fleet)
        for name in beyond_format_1(thing)
        if name != "departure"
    ]
    newer_travel = saved_travel["kind"] not in _TRAVEL_OF_FORMAT_1
    if formats or newer_travel or any(route.reloads for route in plan.routes):
        return max([2, *formats])
    return 2 if _needs_shortest_shift(plan) else 1


def _departure(problem: Problem) -> dict[str, str]:
    """Always said where it matters, since a file that is silent on it was timed for the soonest finish."""
    return {"departure": problem.departure} if "second_windows" in rules_used(problem) else {}


def _needs_shortest_shift(plan: Plan) -> bool:
    """Format 1 takes the windows that finish soonest, which may make a shift too long."""
    problem = plan.problem
    if problem.departure == "soonest" or not {"second_windows", "max_shift"} <= set(rules_used(problem)):
        return False
    soonest = check(replace(problem, departure="soonest"), plan.routes, plan.yard_rule)
    return len(soonest.violations) != len(plan.violations)
