"""Picks vehicles out of a fleet."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import groupby

from crpso.model import Problem, Route, VehicleType


def with_only(problem: Problem, kinds: Mapping[int, VehicleType]) -> tuple[Problem, dict[int, int]]:
    """The problem with just these vehicles, each of the type given, and their new numbers by their old."""
    numbers = {old: new for new, old in enumerate(sorted(kinds), 1)}
    fleet = (replace(kind, count=len(list(equal))) for kind, equal in groupby(kinds[old] for old in numbers))
    pins = (replace(pin, vehicle=numbers[pin.vehicle]) for pin in problem.pins if pin.vehicle in numbers)
    return replace(problem, fleet=tuple(fleet), pins=tuple(pins)), numbers


def renumbered(routes: Iterable[Route], numbers: Mapping[int, int]) -> list[Route]:
    """Routes whose vehicle has no new number are left out."""
    return [replace(route, vehicle=numbers[route.vehicle]) for route in routes if route.vehicle in numbers]


def spare_vehicles(problem: Problem, used: Collection[int]) -> list[int]:
    """The first unused vehicle of each type."""
    numbered = reversed(list(enumerate(problem.vehicles, 1)))
    return sorted({kind: number for number, kind in numbered if number not in used}.values())
