"""A result as versioned JSON that can be opened again. docs/saved-work.md lists the fields."""

import json
import math
import re
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from crpso.errors import InputError
from crpso.exports import saved_search
from crpso.exports.fields import Field, finite
from crpso.exports.saved_problem import problem_from, problem_to_dict
from crpso.model import Plan, Route, Schedule, check
from crpso.solvers import Result

KIND = "crpso plan"
FORMAT = 1
_DIFFERS = "Checked again on opening, and found to differ from its saved figures."


def result_to_dict(result: Result) -> dict[str, Any]:
    """Plain data that is strict JSON. The replay `history` is left out."""
    plan = result.plan
    return {
        "kind": KIND,
        "format": FORMAT,
        "distance": finite(plan.distance),
        "cost": finite(plan.cost),
        "distance_source": plan.problem.travel.description,
        "seconds": float(result.seconds),
        "stopped": bool(result.stopped),
        "optimal": bool(result.optimal),
        "lower_bound": finite(result.lower_bound),
        "changes": list(result.changes),
        "yard_rule": plan.yard_rule,
        "violations": [
            {
                "rule": broken.rule,
                "message": broken.message,
                "vehicle": broken.vehicle,
                "stop": broken.stop,
                "yard": broken.yard,
            }
            for broken in plan.violations
        ],
        "unserved": [{"id": left.id, "reason": left.reason, "impossible": left.impossible} for left in plan.unserved],
        "routes": [_route_to_dict(trip) for trip in plan.schedules],
        "settings": saved_search.settings_to_dict(result.settings),
        "curve": [saved_search.point_to_dict(point) for point in result.curve],
        "particle": saved_search.particle_to_dict(result.particle) if result.particle else None,
        "problem": problem_to_dict(plan),
    }


def result_from_dict(document: Any, name: str) -> Result:
    """Times, distances and broken rules come from the checker, never from the document."""
    if not isinstance(document, dict) or document.get("kind") != KIND:
        raise InputError(f"{name} is not a plan saved by crpso. Choose a .json file from its downloads or --output.")
    if type(written := document.get("format")) is int and written > FORMAT:
        raise InputError(
            f"{name} was saved by a newer crpso (format {written}; this one reads up to {FORMAT}). Upgrade crpso."
        )
    try:
        return _result(Field(document))
    except InputError as error:
        raise _damaged(name, str(error)) from None


def load(source: str | PathLike[str] | bytes, name: str = "") -> Result:
    """Open a saved plan from its path or its content. `name` is what messages call it."""
    if not isinstance(source, bytes):
        name = name or Path(source).name
        try:
            source = Path(source).read_bytes()
        except OSError as error:
            raise InputError(f"Cannot read {name}: {error.strerror}. Check the path.") from None
    name = name or "The file"
    try:
        document = json.loads(source)
    except (ValueError, RecursionError) as error:
        if not is_saved_plan(source):
            return result_from_dict(None, name)
        where = f" at line {error.lineno}, column {error.colno}" if isinstance(error, json.JSONDecodeError) else ""
        raise _damaged(name, f"its JSON breaks off{where}.") from None
    return result_from_dict(document, name)


def is_saved_plan(content: bytes) -> bool:
    """Tells a saved plan, even a damaged one, from a list of stops."""
    # PowerShell saves redirected output as UTF-16, which is ASCII with zero bytes between.
    return re.search(rb'"kind"\s*:\s*"%s"' % KIND.encode(), content.replace(b"\0", b"")) is not None


def to_json(document: Any) -> bytes:
    text = json.dumps(document, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return text.encode("utf-8", "backslashreplace")


def render(result: Result) -> bytes:
    return to_json(result_to_dict(result)) + b"\n"


def _damaged(name: str, fault: str) -> InputError:
    return InputError(f"{name} is damaged: {fault} Use another copy, or save the plan again.")


def _route_to_dict(trip: Schedule) -> dict[str, Any]:
    return {
        "vehicle": int(trip.route.vehicle),
        "stops": list(trip.route.stops),
        "yard": trip.route.yard,
        "distance": finite(trip.distance),
        "load": float(trip.load),
        "leave": finite(trip.leave),
        "finish": finite(trip.finish),
        "visits": [
            {"arrival": finite(visit.arrival), "start": finite(visit.start), "departure": finite(visit.departure)}
            for visit in trip.visits
        ],
    }


def _route(saved: Field) -> Route:
    return Route(saved["vehicle"].whole(), saved["stops"].each(Field.text), saved["yard"].optional(Field.text))


def _result(saved: Field) -> Result:
    saved["format"].choice(FORMAT)
    problem = problem_from(saved["problem"])
    plan = check(problem, saved["routes"].each(_route), saved["yard_rule"].choice("nearest", "reference"))
    particle = saved["particle"].optional(saved_search.particle_from)
    result = Result(
        plan=plan,
        settings=saved_search.settings_from(saved["settings"]),
        seconds=saved["seconds"].number(),
        curve=saved["curve"].each(saved_search.point_from),
        stopped=saved["stopped"].flag(),
        lower_bound=saved["lower_bound"].optional(Field.number),
        optimal=saved["optimal"].flag(),
        particle=particle if particle and saved_search.fits(particle, problem) else None,
        changes=saved["changes"].each(Field.text),
    )
    if _is_as_saved(plan, saved):
        return result
    # What the search proved was about another plan.
    return replace(result, optimal=False, lower_bound=None, changes=(*result.changes, _DIFFERS))


def _is_as_saved(plan: Plan, saved: Field) -> bool:
    same_counts = all(len(saved[key].each(id)) == len(getattr(plan, key)) for key in ("unserved", "violations"))
    return same_counts and math.isclose(saved["cost"].limit(), plan.cost, rel_tol=1e-9)
