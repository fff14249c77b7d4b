"""Adds the rules that a solver's own file states to the problem made from its table. The user's options come first."""

from dataclasses import replace

import numpy as np

from crpso.errors import InputError
from crpso.model import Problem, VehicleType
from crpso.readers.building.fleet_size import enough_vehicles
from crpso.readers.building.problem_warnings import ASSUMED_VEHICLES
from crpso.readers.formats.stated import StatedMatrices, StatedRules
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report
from crpso.travel import Matrices


def with_stated_rules(problem: Problem, stated: StatedRules | None, options: ReadOptions, report: Report) -> Problem:
    if stated is None:
        return problem
    problem = replace(
        problem,
        customers=tuple(
            replace(stop, **stated.stops[stop.id]) if stop.id in stated.stops else stop for stop in problem.customers
        ),
        other_depots=(*problem.other_depots, *stated.other_depots),
        deliveries_first=stated.deliveries_first,
        end=options.end or (None if problem.yards else stated.end) or problem.end,
        aim="vehicles" if stated.aim_is_vehicles else problem.aim,
    )
    if stated.matrices:
        problem = replace(problem, travel=_matrices(problem, stated.matrices, options, report))
    if options.fleet is None and problem.fleet and stated.fleet:
        problem = replace(problem, fleet=_fleet(problem, stated, options, report))
    return problem


def _matrices(problem: Problem, given: StatedMatrices, options: ReadOptions, report: Report) -> Matrices:
    if options.depot is not None or (not isinstance(options.yards, int | None) and not str(options.yards).isdecimal()):
        raise InputError("This file has its own distances, so no depot or yard can be added to it. Leave that out.")
    if options.rounding not in (None, "none"):
        report.note("The file's own distances are used as they are, and not rounded.")
    rows = [given.rows[place.id] for place in problem.places]
    distance = given.distance[np.ix_(rows, rows)]
    duration = distance if given.duration is given.distance else given.duration[np.ix_(rows, rows)]
    return Matrices(problem.places, distance, duration, given.source)


def _fleet(problem: Problem, stated: StatedRules, options: ReadOptions, report: Report) -> tuple[VehicleType, ...]:
    fleet = [
        replace(
            kind,
            capacity=options.capacity or kind.capacity,
            max_shift=min(kind.max_shift, options.max_shift or kind.max_shift),
        )
        for kind in stated.fleet
    ]
    if options.vehicles:
        return _resized(fleet, options.vehicles, report)
    if not stated.any_number:
        return tuple(fleet)
    # The table's own estimate knew nothing of pickups or of a limit on the route, and may leave none to spare.
    stops = tuple(replace(stop, demand=max(stop.demand, stop.pickup)) for stop in problem.customers)
    strictest = replace(fleet[0], max_shift=min(fleet[0].max_shift, fleet[0].max_distance))
    needed = enough_vehicles(replace(problem, customers=stops), strictest, Report()).count
    count = max(needed, len(problem.vehicles))
    report.notes[:] = [note for note in report.notes if not note.startswith(ASSUMED_VEHICLES)]
    where = " at each depot" * (len(fleet) > 1)
    report.note(f"{ASSUMED_VEHICLES}, so there are {count}{where}, which leaves some to spare (--vehicles).")
    return tuple(replace(kind, count=count) for kind in fleet)


def _resized(fleet: list[VehicleType], count: int, report: Report) -> tuple[VehicleType, ...]:
    if len(fleet) > 1 and count != sum(kind.count for kind in fleet):
        report.note(f"The {count} vehicles are the file's first ones, and any beyond those are like its last.")
    kept = []
    for kind in fleet:
        kept.append(replace(kind, count=count if kind is fleet[-1] else min(kind.count, count)))
        count -= kept[-1].count
    return tuple(kind for kind in kept if kind.count)
