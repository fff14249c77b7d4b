"""The notes that follow from a problem as it stands, and so must change when it is edited."""

import math
from dataclasses import replace

from crpso.model import Problem
from crpso.readers.building.position_outliers import position_outliers
from crpso.readers.report import listed, quoted, without_flags

_NO_OPENING = "The depot has no opening time, so vehicles may leave from 00:00."
_NO_YARDS = (
    "There are no yards, so each route ends at its last stop. To come back to the depot, change where routes end "
    "(--end depot, or --yards FILE)."
)
_NO_VOLUME_LIMIT = "The orders have a volume, but no vehicle has a limit on it (--fleet)."
_NO_LIMIT = "The orders also have a load in"
_NO_VEHICLES = "No vehicle loads at"
NO_SERVICE = "No stop has a service time, so the plan allows no time for unloading (--service MINUTES)."
ASSUMED_VEHICLES = "The number of vehicles is not given"
ASSUMED_SLOTS = "No slots are given"


def problem_warnings(problem: Problem) -> list[str]:
    depot, fleet, stops = problem.depot, problem.fleet, problem.customers
    has_volume = any(customer.volume for customer in problem.customers)
    holds = {
        _NO_OPENING: problem.geographic and depot is not None and (depot.open, depot.close) == (0, math.inf),
        _NO_VOLUME_LIMIT: has_volume and all(kind.volume == math.inf for kind in fleet),
        _NO_YARDS: problem.end == "open" and not problem.yards,
        NO_SERVICE: problem.geographic and bool(stops) and not any(customer.service for customer in stops),
    }
    unlimited = [name for name in problem.measures[2:] if all(kind.limit_of(name) == math.inf for kind in fleet)]
    if unlimited:
        holds[f"{_NO_LIMIT} {listed(unlimited)}, but no vehicle has a limit on it (--fleet)."] = True
    if fleet and problem.other_depots:
        based = {problem.depot_of(kind).id for kind in fleet if kind.count}
        idle = [quoted(place.label) for place in problem.depots if place.id not in based]
        holds[f"{_NO_VEHICLES} {listed(idle)}. Give some vehicles that depot."] = bool(idle)
    return [note for note, true in holds.items() if true]


def after_edit(before: Problem, after: Problem) -> Problem:
    """The edited problem, with the notes that still hold, in the dashboard's words."""
    stale = set(map(without_flags, [_NO_OPENING, _NO_YARDS, _NO_VOLUME_LIMIT, NO_SERVICE, *position_outliers(before)]))
    settled = [ASSUMED_VEHICLES] * (before.vehicles != () and len(before.vehicles) != len(after.vehicles))
    settled += [ASSUMED_SLOTS] * (before.yards != () and before.yards != after.yards)
    settled += [_NO_LIMIT, _NO_VEHICLES]
    kept = [
        note
        for note in map(without_flags, after.notes)
        if note not in stale and not (note.startswith(tuple(settled)) and note in before.notes)
    ]
    notes = map(without_flags, [*position_outliers(after), *kept, *problem_warnings(after)])
    return replace(after, notes=tuple(dict.fromkeys(notes)))
