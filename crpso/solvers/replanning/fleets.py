"""Narrows a problem to some of its vehicles, which are then numbered afresh."""

from collections.abc import Iterable, Mapping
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
