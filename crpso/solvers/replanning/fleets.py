"""Picks vehicles out of a fleet."""

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from crpso.model import Problem, Route, VehicleType
from crpso.model.rules import keeps_rules
from crpso.model.schedule import schedule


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


def successors(old: Problem, new: Problem, routes: Sequence[Route]) -> dict[int, int]:
    """The vehicle of an edited fleet that takes over each route, by the route's number. Numbers stay where they can.

    A route stays with its type, even one that was edited. Where too few are left, pinned and long routes come first,
    and the others go to any spare vehicle that can drive them.
    """
    pinned = {pin.vehicle for pin in old.pins}
    waiting = sorted(routes, key=lambda route: (route.vehicle not in pinned, -len(route.stops)))
    was, now = _each_vehicle(old), _each_vehicle(new)
    unchanged = {replace(kind, count=1) for kind in old.fleet}
    edited = {number: kind for number, kind in now.items() if kind not in unchanged}
    likenesses: list[tuple[dict[int, VehicleType], Callable[[VehicleType], Hashable]]] = [
        (now, lambda kind: kind),
        (edited, lambda kind: (kind.name, kind.driver)),
        (edited, lambda kind: kind.name),
        (edited if len(new.fleet) == len(old.fleet) else {}, lambda kind: None),
    ]
    numbers: dict[int, int] = {}
    for offered, trait in likenesses:
        for shared in dict.fromkeys(trait(was[route.vehicle]) for route in waiting):
            taken = set(numbers.values())
            free = [number for number, kind in offered.items() if number not in taken and trait(kind) == shared]
            chosen = [route.vehicle for route in waiting if trait(was[route.vehicle]) == shared][: len(free)]
            numbers |= {number: number for number in chosen if number in free}
            numbers |= zip(sorted(set(chosen) - set(free)), sorted(set(free) - set(chosen)), strict=False)
        waiting = [route for route in waiting if route.vehicle not in numbers]
    for route in waiting:
        spares = spare_vehicles(new, set(numbers.values())) if new.customer_by_id.keys() >= set(route.stops) else []
        options = (schedule(new, replace(route, vehicle=number, yard=None)) for number in spares)
        if able := [driven for driven in options if keeps_rules(new, driven)]:
            numbers[route.vehicle] = min(able, key=lambda driven: (driven.shortfall, driven.cost)).route.vehicle
    return numbers


def _each_vehicle(problem: Problem) -> dict[int, VehicleType]:
    """By number, and without the count, which is no trait of a vehicle."""
    return dict(enumerate((one for kind in problem.fleet for one in [replace(kind, count=1)] * kind.count), 1))
