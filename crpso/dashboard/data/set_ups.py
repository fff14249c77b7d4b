"""Makes a set-up from a day's work, and completes another day's list with it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from crpso.errors import InputError
from crpso.model import Problem, VehicleType
from crpso.readers.building.load_matching import measures_of
from crpso.readers.building.night_shifts import across_midnight
from crpso.readers.building.problem_warnings import ASSUMED_VEHICLES, after_edit
from crpso.readers.columns.table import Column
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, listed, quoted
from crpso.readers.values.measures import converted, measure_of
from crpso.store.set_ups import SetUp
from crpso.travel import GreatCircles, Matrices, StraightLines

NOTE_START = "The set-up “"
# These were said of one file, or of a fleet's file whose vehicles the set-up now holds.
_FOR_ONE_FILE = ("yards", "depot", "fleet", "fleet_columns", "fleet_units", "locate", "depot_row", "skip_bad_rows")


def set_up_of(name: str, problem: Problem, columns: Sequence[Column] = (), options: ReadOptions | None = None) -> SetUp:
    """Chosen columns are kept by their headers, so that tomorrow's may stand in another order."""
    plain, titles = ReadOptions(), [column.title for column in columns]
    options = replace(options or plain, **{option: getattr(plain, option) for option in _FOR_ONE_FILE})
    by_number: dict[Any, str] = {c.number: c.title for c in columns if titles.count(c.title) == 1}
    chosen = {role: by_number.get(column, column) for role, column in (options.columns or {}).items()}
    estimate = GreatCircles() if problem.geographic else StraightLines()
    travel = estimate if isinstance(problem.travel, Matrices) else problem.travel
    day = replace(problem, name="", customers=(), pins=(), notes=(), travel=travel)
    return SetUp(name, day, tuple(titles), replace(options, columns=chosen or None))


def with_set_up(problem: Problem, set_up: SetUp, *, overrule: bool) -> Problem:
    """It gives what the list lacks, or with `overrule` all that it holds. A note says what that was."""
    day, report = set_up.day, Report()
    if day.coordinates != problem.coordinates:
        raise InputError(f"The set-up {quoted(set_up.name)} is for {day.coordinates} positions, and these are not.")
    changes: dict[str, Any] = {"aim": day.aim, "margin": day.margin}
    given, notes = [], [note for note in problem.notes if not note.startswith(NOTE_START)]
    if day.depot and (overrule or not problem.depot or problem.depots == day.depots):
        changes |= {"depot": day.depot, "other_depots": day.other_depots}
        given.append("the depots" if day.other_depots else "the depot")
    if overrule or not problem.yards:
        changes |= {"yards": day.yards, "end": day.end}
        given += ["the yards"] * bool(day.yards)
    is_assumed = any(note.startswith(ASSUMED_VEHICLES) for note in notes)
    if day.fleet and (overrule or is_assumed or not problem.fleet):
        try:
            fleet = _fleet_for(problem, day, report)
            known = {depot.id for depot in (day.depots if "depot" in changes else problem.depots)}
            if any(kind.depot and kind.depot not in known for kind in fleet):
                raise InputError("Its vehicles load at depots that this list does not have.")
        except InputError as error:
            report.note(f"{NOTE_START}{set_up.name}” does not give the fleet. {error}")
        else:
            changes |= {"fleet": fleet, "pins": (), "units": {**day.units, **problem.units}}
            notes = [note for note in notes if not note.startswith(ASSUMED_VEHICLES)]
            given.append("the fleet")
    if type(day.travel) is type(problem.travel):
        changes["travel"] = day.travel
        given += ["the speed"] * day.geographic
    after = across_midnight(replace(problem, **changes), report)
    said = f"{NOTE_START}{set_up.name}” gives {listed([*given, 'the aim', 'the margin'], 9)}."
    return after_edit(problem, replace(after, notes=(said, *report.notes, *notes)))


def _fleet_for(problem: Problem, day: Problem, report: Report) -> tuple[VehicleType, ...]:
    """Each limit goes to today's load of the same measure, in today's unit."""
    limits = ["demand", "volume", *dict.fromkeys(name for kind in day.fleet for name in kind.loads)]
    limits = [name for name in limits if any(kind.limit_of(name) < math.inf for kind in day.fleet)]
    by_measure = {measure_of(day.units.get(name, "")) if name == "demand" else name: name for name in limits}
    loads = measures_of(problem)
    pairs = {name: by_measure[load.name] for name, load in loads.items() if load.name in by_measure}
    can_be_told = "demand" in problem.units and "demand" in day.units
    if "demand" in limits and "demand" not in (*pairs, *pairs.values()) and not ("demand" in loads and can_be_told):
        pairs["demand"] = "demand"
        if "demand" in loads:
            unit = problem.units.get("demand") or day.units.get("demand")
            report.note(f"The orders and the set-up's capacities are both taken to be in {unit}.")
    if loads and limits and not pairs:
        ours, theirs = (
            listed([each.units.get(name, name) for name in names]) for each, names in ((problem, loads), (day, limits))
        )
        raise InputError(f"The orders are in {ours}, but its vehicles' limits in {theirs}.")
    pairs |= {name: name for name in limits if name not in (*pairs, *pairs.values(), *loads)}

    def fitted(kind: VehicleType) -> VehicleType:
        own = {
            name: converted(kind.limit_of(limit), day.units.get(limit, ""), problem.units.get(name, ""))
            for name, limit in pairs.items()
        }
        capacity, volume = (own.pop(name, math.inf) or math.ulp(1) for name in ("demand", "volume"))
        return replace(kind, capacity=capacity, volume=volume, loads={n: v for n, v in own.items() if v < math.inf})

    return tuple(map(fitted, day.fleet))
