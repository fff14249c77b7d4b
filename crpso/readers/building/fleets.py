"""Joins a listed fleet to a problem: its loads, its depots and its skills must be those of the stops."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from crpso.errors import InputError
from crpso.model import Problem
from crpso.readers.building.depots import depot_ids
from crpso.readers.building.load_matching import measures_of, with_limits
from crpso.readers.columns.load_headers import Measure
from crpso.readers.report import BadCellsError, Report
from crpso.readers.rows.fleet_rows import ListedFleet


def with_fleet(
    problem: Problem, fleet: ListedFleet, report: Report, measures: Mapping[str, Measure] | None = None
) -> Problem:
    """`measures` are those of the list's columns, which say more than the problem's units."""
    kinds = fleet.kinds
    if column := fleet.layout.roles.get("depot"):
        try:
            ids = depot_ids(column, [kind.depot for kind in kinds], problem.depots, "vehicles", report)
        except BadCellsError as error:
            raise InputError(f"{fleet.layout.source}: {error}") from None
        kinds = [replace(kind, depot=ids.get(kind.depot)) for kind in kinds]
    problem = with_limits(problem, measures_of(problem) if measures is None else measures, fleet, kinds, report)
    return _with_comparable_skills(problem)


def _with_comparable_skills(problem: Problem) -> Problem:
    """Tail lift is one skill, but chilled crane is two where chilled is also written elsewhere."""
    phrases = frozenset().union(*(stop.skills for stop in problem.customers), *(kind.skills for kind in problem.fleet))
    uses = Counter(word for phrase in phrases for word in set(phrase.split()))
    apart = {phrase: phrase.split() for phrase in phrases if " " in phrase and any(uses[w] > 1 for w in phrase.split())}
    if not apart:
        return problem

    def split(skills: frozenset[str]) -> frozenset[str]:
        return frozenset(word for skill in skills for word in apart.get(skill, [skill]))

    return replace(
        problem,
        customers=tuple(replace(stop, skills=split(stop.skills)) for stop in problem.customers),
        fleet=tuple(replace(kind, skills=split(kind.skills)) for kind in problem.fleet),
    )
