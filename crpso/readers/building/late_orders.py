"""Reads a list as further orders for a problem, which has its depot, its yards and its fleet already."""

from collections import defaultdict
from dataclasses import replace
from itertools import count

from crpso.errors import InputError
from crpso.model import Customer, Problem
from crpso.readers.building import row_types
from crpso.readers.building.assembly import with_loads
from crpso.readers.building.night_shifts import across_midnight
from crpso.readers.columns.layout import Layout
from crpso.readers.options import ReadOptions
from crpso.readers.report import Report, listed
from crpso.readers.rows.parsed_rows import Entry, entries_of


def orders_of(layout: Layout, options: ReadOptions, problem: Problem) -> Problem:
    """The list's orders, known or new, as the customers of the problem, with the list's own notes."""
    report = Report(list(layout.notes))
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
    orders = tuple(with_loads(row_types.customers_of(rows, report), layout, problem.fleet, report))
    alone = Problem(coordinates=problem.coordinates, travel=problem.travel, depot=problem.depot, customers=orders)
    orders = across_midnight(alone, report, like=problem).customers
    return replace(alone, customers=_recognised(orders, problem, has_ids), notes=tuple(report.notes))


def _is_depot_or_yard(row: Entry, problem: Problem, layout: Layout, has_ids: bool) -> bool:
    """A row's place in the file says nothing here, unlike in a whole instance."""
    empty = not row.demand and not row.volume
    if row.kind == "yard" or (empty and (row.kind == "depot" or (has_ids and row.id == problem.origin.id))):
        return True
    here = [place.id for place in (problem.origin, *problem.yards) if (place.x, place.y) == (row.x, row.y)]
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
