"""A result as versioned JSON that can be opened again. docs/saved-work.md lists the fields."""

import json
import math
import re
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from crpso.errors import InputError
from crpso.exports.codec import Codec, Special, Unlimited, finite
from crpso.exports.saved_problem import NEWEST_FORMAT, format_needed, problem_from, problem_to_dict
from crpso.exports.saved_routes import SavedRoute, schedule_to_dict
from crpso.exports.summary import road_credit
from crpso.model import Plan, Problem, Unserved, Violation, YardRule, check
from crpso.model.ranking import short_of_margin
from crpso.solvers import Particle, Result

KIND = "crpso plan"
_DIFFERS = "Checked again on opening, and found to differ from its saved figures."
_APART = ("plan", "history")
# Every format has these. A field that a later release adds takes its default where a file lacks it.
_FIRST_FIELDS = ("curve", "stopped", "lower_bound", "optimal", "particle", "changes")
_FIRST_SETTINGS = (
    "method", "particles", "iterations", "cp", "cg", "inertia_start", "inertia_end", "seed", "time_limit", "threads",
    "yard_rule", "pooling",
)  # fmt: skip
_PARTICLE = {"priorities": list[float], "reference_points": list[tuple[float, float]], "load_limits": list[Unlimited]}


def _particle_to_dict(particle: Particle) -> dict[str, Any]:
    return {name: _CODEC.write(getattr(particle, name).tolist(), hint) for name, hint in _PARTICLE.items()}


def _particle_from(saved: Any) -> Particle:
    saved = _CODEC.read(saved, dict[str, Any], "particle")
    priorities, points, limits = (np.array(_CODEC.read_key(saved, *each, "particle")) for each in _PARTICLE.items())
    return Particle(priorities, points.reshape(-1, 2), limits)


_CODEC = Codec({Particle: Special(_particle_to_dict, _particle_from)})


def result_to_dict(result: Result) -> dict[str, Any]:
    """Plain data that is strict JSON, in the oldest format that holds it. The replay `history` is left out."""
    plan = result.plan
    problem = problem_to_dict(plan.problem, [schedule.places for schedule in plan.schedules])
    format_ = format_needed(plan, problem["travel"])
    credit = {"attribution": road_credit(plan)} if road_credit(plan) else {}
    return {"kind": KIND, "format": format_, **credit, **outcome_to_dict(result), "problem": problem}


def outcome_to_dict(result: Result) -> dict[str, Any]:
    """All of a result but its problem."""
    plan = result.plan
    return {
        "distance": finite(plan.distance),
        "cost": finite(plan.cost),
        "penalties": finite(plan.penalties),
        "distance_source": plan.problem.travel.description,
        "yard_rule": plan.yard_rule,
        "violations": _CODEC.write(plan.violations, list[Violation]),
        "unserved": _CODEC.write(plan.unserved, list[Unserved]),
        "short_of_margin": [visit.customer.id for visit in short_of_margin(plan)],
        "routes": [schedule_to_dict(schedule) for schedule in plan.schedules],
        **_CODEC.write_fields(result, Result, but=_APART),
    }


def outcome_from(saved: dict[str, Any], problem: Problem) -> Result:
    """Times, distances and broken rules come from the checker, never from the document."""
    routes = [route.route() for route in _CODEC.read_key(saved, "routes", list[SavedRoute])]
    plan = check(problem, routes, _CODEC.read_key(saved, "yard_rule", YardRule))
    result = Result(plan=plan, **_CODEC.read_fields(saved, Result, "", but=_APART))
    for holder, path, names in ((saved, "", _FIRST_FIELDS), (saved["settings"], "settings", _FIRST_SETTINGS)):
        for name in names:
            _CODEC.read_key(holder, name, Any, path)
    if result.particle and not fits(result.particle, problem):
        result = replace(result, particle=None)
    if _is_as_saved(plan, saved):
        return result
    # What the search proved was about another plan.
    return replace(result, optimal=False, lower_bound=None, changes=(*result.changes, _DIFFERS))


def result_from_dict(document: Any, name: str) -> Result:
    if not isinstance(document, dict) or document.get("kind") != KIND:
        raise InputError(f"{name} is not a plan saved by crpso. Choose a .json file from its downloads or --output.")
    if type(written := document.get("format")) is int and written > NEWEST_FORMAT:
        formats = f"format {written}; this one reads up to {NEWEST_FORMAT}"
        raise InputError(f"{name} was saved by a newer crpso ({formats}). Upgrade crpso.")
    try:
        if _CODEC.read_key(document, "format", int) < 1:
            raise InputError("format should be 1 or more.")
        problem = problem_from(_CODEC.read_key(document, "problem", Any))
        if problem.depot is None:
            raise InputError(problem.missing["depot"])
        return outcome_from(document, problem)
    except InputError as error:
        raise _damaged(name, str(error)) from None
    except MemoryError:
        raise InputError(f"There is not enough memory to open {name}. Use a larger machine.") from None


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


def fits(particle: Particle, problem: Problem) -> bool:
    """A particle no longer fits once stops or vehicles are added to its problem, or taken away."""
    vehicles = len(problem.vehicles)
    return (
        len(particle.priorities) == len(problem.customers)
        and len(particle.load_limits) == vehicles
        and len(particle.reference_points) in (0, vehicles)
    )


def _is_as_saved(plan: Plan, saved: dict[str, Any]) -> bool:
    counts = (len(_CODEC.read_key(saved, key, list[Any])) for key in ("unserved", "violations"))
    same_cost = math.isclose(_CODEC.read_key(saved, "cost", Unlimited), plan.cost, rel_tol=1e-9)
    return tuple(counts) == (len(plan.unserved), len(plan.violations)) and same_cost
