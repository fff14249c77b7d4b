"""A planner's own distance and duration matrices, from CSV files or a workbook."""

import math
import re
from collections.abc import Mapping

import numpy as np

from crpso.errors import InputError
from crpso.model import Problem
from crpso.model.travel import Floats
from crpso.readers.formats.cells import Grid
from crpso.readers.formats.grids import content_of, grids_of
from crpso.readers.matrices.leg_lists import MEASURE_WORDS, MOST_LEGS, leg_list
from crpso.readers.matrices.matrix_tables import matrix_from, table_rows
from crpso.readers.options import Source
from crpso.readers.report import Report, listed, quoted
from crpso.travel import GreatCircles, Matrices, with_travel

DISTANCE_UNITS = {"km": 1.0, "metres": 0.001, "miles": 1.609344}
DURATION_UNITS = {"minutes": 1.0, "seconds": 1 / 60, "hours": 60.0}
_UNITS_IN_HEADERS = {
    "km": r"km|kilomet\w*", "metres": "m|meters?|metres?", "miles": "mi|miles?",
    "minutes": "min|mins|minutes?", "seconds": "s|sec|secs|seconds?", "hours": "h|hrs?|hours?",
}  # fmt: skip
USUAL_KMH = 30
SAMPLE_PLACES = 200


def with_matrices(
    problem: Problem,
    distances: Source,
    durations: Source | None = None,
    *,
    distance_unit: str | None = None,
    duration_unit: str | None = None,
) -> Problem:
    """The problem with travel from these tables, and with a note on each thing that was assumed.

    Without `durations` they come from a sheet or column of that name in `distances`, or else the estimate's speed.
    Units, which only geographic data has, are worked out from the positions unless they are given.
    """
    if problem.depot is None:
        raise InputError("Set the depot first: the matrices need a row and a column for it.")
    if not problem.geographic and (distance_unit or duration_unit):
        raise InputError("Planar data has no units, so its matrices are used as they are. Leave the units out.")
    report, sheets = Report(), _sheets(distances, "distance")
    distance = _matrix(problem, sheets, "distance", report)
    if problem.geographic:
        distance *= _kilometres(problem, distance, distance_unit or _headed(sheets, "distance", DISTANCE_UNITS), report)

    legs = leg_list(table_rows(sheets[0]))
    if durations is not None or (_named(sheets, "duration") if len(sheets) > 1 else legs and legs.has_both):
        sheets = sheets if durations is None else _sheets(durations, "duration")
        duration, source = _matrix(problem, sheets, "duration", report), "Own distance and duration matrices"
        if problem.geographic:
            duration *= _minutes(
                distance, duration, duration_unit or _headed(sheets, "duration", DURATION_UNITS), report
            )
    elif problem.geographic:
        speed = (problem.travel if isinstance(problem.travel, GreatCircles) else GreatCircles()).speed
        duration, source = distance * (60 / speed), f"Own distance matrix, at {speed:g} km/h"
    else:
        duration, source = distance, "Own distance matrix, with time equal to distance"
    return with_travel(problem, Matrices(problem.places, distance, duration, source), report.notes)


def _sheets(source: Source, what: str) -> list[Grid]:
    try:
        return [grid for grid in grids_of(content_of(source), None, MOST_LEGS) if grid.rows and not grid.hidden]
    except InputError as error:
        raise InputError(f"The {what} matrix cannot be used. {error}") from None


def _named(sheets: list[Grid], what: str) -> list[Grid]:
    return [sheet for sheet in sheets if MEASURE_WORDS[what].search(sheet.name.lower())]


def _matrix(problem: Problem, sheets: list[Grid], what: str, report: Report) -> Floats:
    try:
        fitting = _named(sheets, what) if len(sheets) > 1 else sheets or [Grid([])]
        if len(fitting) != 1:
            names = listed([quoted(sheet.name) for sheet in sheets])
            raise InputError(f"It has the sheets {names}. Name just one of them {what.capitalize()}s.")
        return matrix_from(fitting[0], problem, what, report)
    except InputError as error:
        raise InputError(f"The {what} matrix cannot be used. {error}") from None


def _headed(sheets: list[Grid], what: str, units: Mapping[str, float]) -> str | None:
    """The unit that a list of legs names in its header, such as distance_m."""
    legs = leg_list(table_rows(sheets[0] if len(sheets) == 1 else _named(sheets, what)[0]))
    header = "".join(legs.headers[legs.column_for(what) :][:1]) if legs else ""
    words = re.findall(r"[a-z]+", header.lower())
    return next((unit for unit in units if any(re.fullmatch(_UNITS_IN_HEADERS[unit], word) for word in words)), None)


def _kilometres(problem: Problem, distance: Floats, unit: str | None, report: Report) -> float:
    """The size of the unit. No road is shorter than the straight line, nor a hundred times as long."""
    step = math.ceil(len(distance) / SAMPLE_PLACES)
    places = problem.places[::step]
    given, straight = distance[::step, ::step], GreatCircles(detour=1).table(places, places).distance
    telling = np.isfinite(given) & (given > 0) & (straight > 0)
    given, straight = given[telling], straight[telling]
    detour = float(np.median(given / straight)) if len(given) else 1.0
    if unit is None:
        unit = "metres" if detour > 100 else "miles" if 0.6 < detour < 0.97 else "km"
        report.note(f"distances are read as {unit}, judging by the straight lines (--distance-unit).")
    size = _size(DISTANCE_UNITS, unit)
    if not 0.97 <= detour * size < 5:
        report.note(f"distances are about {detour * size:.2g} times the straight lines. Check their unit.")
    if len(given) > 20 and np.std(np.log(given / straight)) > 0.6:
        report.note("the distances have little to do with the positions. Check the order of the rows and columns.")
    return size


def _minutes(distance: Floats, duration: Floats, unit: str | None, report: Report) -> float:
    """The size of the unit. The three are 60 times apart, so only one gives a speed that a vehicle drives."""
    telling = np.isfinite(distance + duration) & (distance > 0) & (duration > 0)
    speed = 60 * float(np.median(distance[telling] / duration[telling])) if telling.any() else USUAL_KMH
    if unit is None:
        unit = min(DURATION_UNITS, key=lambda unit: abs(math.log(speed / DURATION_UNITS[unit] / USUAL_KMH)))
        usual = f"{speed / DURATION_UNITS[unit]:.0f} km/h"
        report.note(f"durations are read as {unit}, which makes the usual speed {usual} (--duration-unit).")
    return _size(DURATION_UNITS, unit)


def _size(units: Mapping[str, float], unit: str) -> float:
    if unit not in units:
        raise InputError(f"There is no unit {unit}. Choose from {', '.join(units)}.")
    return units[unit]
