"""Reads a list as further orders for a problem, which has its depot, its yards and its fleet already."""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import count

from crpso.errors import InputError
from crpso.model import Customer, Problem
from crpso.readers.building import row_types
from crpso.readers.building.depots import with_their_depots
from crpso.readers.building.load_matching import measures_of
from crpso.readers.building.night_shifts import across_midnight
from crpso.readers.columns.layout import Layout
from crpso.readers.columns.load_headers import Measure
from crpso.readers.columns.shared_columns import roles_beside
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, listed
from crpso.readers.rows.parsed_rows import Entry, entries_of
from crpso.readers.values.measures import converted


def orders_of(layout: Layout, options: ReadOptions, problem: Problem) -> Problem:
    """The list's orders, known or new, as the customers of the problem, with the list's own notes."""
    report = Report(list(layout.notes))
    layout = replace(layout, roles=roles_beside(layout, problem, options))
    entries = entries_of(layout, options, report)
    if entries.coordinates != problem.coordinates:
        wanted = "a latitude and a longitude" if problem.geographic else "x and y on a plane"
        raise InputError(f"This plan's stops have {wanted}, and the orders need the same. Check their columns.")
    has_ids = bool(layout.roles.keys() & {"id", "name"})
    others = {row.row: row.label for row in entries.rows if _is_depot_or_yard(row, problem, layout, has_ids)}
    rows = [row for row in entries.rows if row.row not in others]
    if not rows:
        raise InputError("The file has no orders: its rows are all depots or yards.")
    if others:
        report.note(f"The plan keeps its depot and its yards, so these are not added: {listed(list(others.values()))}.")
    with_their_depots(rows, layout, problem.depots, options, report)
    orders = _in_measures_of(problem, row_types.customers_of(rows, options.service, report), entries.measures, report)
    alone = replace(
        problem, customers=_with_skills_of(problem, orders), yards=(), fleet=(), pins=(), end="open", name=""
    )
    orders = across_midnight(alone, report, like=problem).customers
    return replace(alone, customers=_recognised(orders, problem, has_ids), notes=tuple(report.notes))


def _in_measures_of(
    problem: Problem, orders: list[Customer], theirs: dict[str, Measure], report: Report
) -> tuple[Customer, ...]:
    """Each of the list's loads as the problem's load of the same measure, in its unit."""
    if not theirs:
        report.note("No column gives a demand, so every load counts as 0 (--column demand=HEADER).")
    ours = measures_of(problem)
    targets = {}
    for name, measure in theirs.items():
        same = (own for own, other in ours.items() if measure.name and other.name == measure.name)
        targets[name] = next(same, None)
    if "demand" not in targets.values():
        lone_volume = "demand" not in theirs and all(kind.volume == math.inf for kind in problem.fleet)
        name = "volume" if lone_volume else "demand"
        if name in theirs and not targets[name]:
            if theirs[name].name and (wanted := ours.get("demand", Measure())).name:
                unit = theirs[name].unit or theirs[name].name
                raise InputError(f"This plan's loads are in {wanted.unit}, and these in {unit}. Give them alike.")
            targets[name] = "demand"
    for name in theirs:
        targets[name] = targets[name] or (name if name != "demand" else theirs[name].name or "quantity")

    def changed(order: Customer) -> Customer:
        loads = {
            str(own): converted(order.load_of(name), theirs[name].unit, problem.units.get(str(own), ""))
            for name, own in targets.items()
        }
        demand, volume = loads.pop("demand", 0.0), loads.pop("volume", 0.0)
        pickup = converted(order.pickup, theirs.get("demand", Measure()).unit, problem.units.get("demand", ""))
        return replace(order, demand=demand, volume=volume, pickup=pickup, loads={n: a for n, a in loads.items() if a})

    if any(order.pickup for order in orders) and targets["demand"] != "demand":
        raise InputError(f"This plan's pickups are in {problem.units.get('demand')}. Give the orders' in that too.")
    return tuple(map(changed, orders))


def _with_skills_of(problem: Problem, orders: tuple[Customer, ...]) -> tuple[Customer, ...]:
    """Chilled crane is two skills where the fleet has both."""
    offered = {skill for kind in problem.fleet for skill in kind.skills}

    def parts(skill: str) -> list[str]:
        return skill.split() if skill not in offered and offered.issuperset(skill.split()) else [skill]

    return tuple(replace(o, skills=frozenset(part for skill in o.skills for part in parts(skill))) for o in orders)


def _is_depot_or_yard(row: Entry, problem: Problem, layout: Layout, has_ids: bool) -> bool:
    """A row's place in the file says nothing here, unlike in a whole instance."""
    empty = not row.has_load
    if row.kind == "yard" or (
        empty and (row.kind == "depot" or (has_ids and row.id in {depot.id for depot in problem.depots}))
    ):
        return True
    here = [place.id for place in (*problem.depots, *problem.yards) if (place.x, place.y) == (row.x, row.y)]
    # An instance's yards are rows with a demand.
    return bool(here) and (empty or (row.id in here if has_ids else layout.is_benchmark))


def _recognised(orders: tuple[Customer, ...], problem: Problem, has_ids: bool) -> tuple[Customer, ...]:
    """Each order as the problem's own stop, if it is one. Row numbers shift, so they are no ids to go by."""
    unmatched = defaultdict(list)
    for stop in problem.customers:
        unmatched[stop.x, stop.y].append(stop)
    unused = (label for number in count(1) if (label := f"Late {number}") not in problem.customer_by_id)

    def recognised(order: Customer) -> Customer:
        here = unmatched[order.x, order.y]
        for index, stop in enumerate(here):
            if (stop.id == order.id or not has_ids) and _has_same_details(order, stop):
                return here.pop(index)
        return order if has_ids else replace(order, id=next(unused))

    return tuple(map(recognised, orders))


def _has_same_details(order: Customer, stop: Customer) -> bool:
    """Of the user's own columns, only those that both lists have can tell two orders apart."""
    own = {title.casefold(): value for title, value in stop.extra.items()}
    agree = all(own.get(title.casefold(), value) == value for title, value in order.extra.items())
    return agree and replace(order, id=stop.id, extra=stop.extra) == stop
