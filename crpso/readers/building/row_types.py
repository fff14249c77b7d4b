"""Sorts rows into the depots, the customers and the yards, and makes each a place."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from crpso.errors import InputError
from crpso.model import Customer, Depot, Window, Yard
from crpso.readers.columns.row_kinds import kind_mentioned, kind_of
from crpso.readers.options import NONE, ReadOptions
from crpso.readers.questions import Question
from crpso.readers.report import Report, listed, quoted, rows_named
from crpso.readers.rows.parsed_rows import Entry


def take_depots(entries: list[Entry], options: ReadOptions, planar: bool, report: Report) -> list[Entry]:
    """Remove the depots' rows from `entries`, and return those that are to be used."""
    marked = [entry for entry in entries if entry.kind == "depot"]
    empty = [entry for entry in marked if not entry.has_load]
    if options.depot_row is not None:
        depots = list(filter(None, [_chosen(entries, options.depot_row)]))
    elif marked and options.depot is not None:
        depots = marked[:1]
    elif marked:
        depots = _without_copies(empty or marked)
    else:
        depots = list(filter(None, [_guessed(entries, planar, options.depot is not None, report)]))

    used = {id(entry) for entry in depots}
    spare = [entry for entry in empty if id(entry) not in used and options.depot_row != NONE]
    last = entries[-1]
    if planar and depots and id(last) not in used and not last.kind and last.demand == 0 and not last.has_load:
        spare += [last] * _same_spot(last, depots[0])  # some models end with a copy of the depot
    if spare:
        report.note(f"These further depots were left out: {listed([entry.label for entry in spare])} (--depot-row).")
    if served := [entry.label for entry in marked if id(entry) not in used and entry.has_load]:
        report.note(f"Though marked as depots, these have a demand and are served as customers: {listed(served)}.")
    if any(depot.has_load or depot.service for depot in depots):
        report.note("The demand and the service time in the depot's row are not used.")
    gone = used | {id(entry) for entry in spare}
    entries[:] = [entry for entry in entries if id(entry) not in gone]
    return depots


def _without_copies(depots: list[Entry]) -> list[Entry]:
    """Lists that say where routes start and where they end name one depot twice."""
    first: dict[tuple[float, float], Entry] = {}
    return [entry for entry in depots if first.setdefault((entry.x, entry.y), entry) is entry]


def _chosen(entries: list[Entry], choice: str) -> Entry | None:
    found = [entry for entry in entries if entry.id == choice] or [entry for entry in entries if entry.name == choice]
    if not found and choice != NONE:
        raise InputError(f"No row has the id or name {quoted(choice)}, so it cannot be the depot (--depot-row).")
    return found[0] if found else None


def _same_spot(one: Entry, other: Entry) -> bool:
    return (one.x, one.y) == (other.x, other.y)


def _guessed(entries: list[Entry], planar: bool, given_apart: bool, report: Report) -> Entry | None:
    unmarked = [entry for entry in entries if entry.kind is None]
    empty = [entry for entry in unmarked if not entry.has_load]
    has_loads = len(empty) < len(unmarked)
    named = [entry for entry in empty if _names_depot(entry.id, has_loads) or _names_depot(entry.name, has_loads)]
    if len(named) == 1 and len(entries) > 1:
        depot, why = named[0], "it is named so and has no demand"
    elif empty and empty[0] is entries[0] and has_loads:
        depot, why = empty[0], "it comes first and has no demand"
        # In a planner's list, the first customer may just have ordered nothing today.
        if not planar and depot.id.strip("0") and (given_apart or len(empty) > 1):
            return None
    elif planar and empty and empty[0] is entries[0] and entries[0].id == "0" and len(entries) > 1:
        depot, why = empty[0], "it comes first and its id is 0"
    else:
        return None
    report.note(f"{depot.label} is taken as the depot, since {why} (--depot-row).")
    return depot


def _names_depot(label: str, loosely: bool) -> bool:
    """Without a demand to tell them apart, a shop called Tool Depot must not pass for one."""
    return kind_of(label) == "depot" or (loosely and kind_mentioned(label) == "depot")


def depots_of(entries: Sequence[Entry], report: Report) -> list[Depot]:
    labels = _distinct_ids(entries, report)
    return [
        Depot(**_place(entry, label), **_hours(entry, report)) for entry, label in zip(entries, labels, strict=True)
    ]


def yards_of(entries: Sequence[Entry], slots: Sequence[int], report: Report) -> list[Yard]:
    if loaded := [entry.label for entry in entries if entry.kind == "yard" and entry.demand]:
        report.note(f"Nothing is delivered to a yard, so the demand is not used for {listed(loaded)}.")
    return [
        Yard(**_place(entry, label), **_hours(entry, report), slots=count)
        for entry, label, count in zip(entries, _distinct_ids(entries, report), slots, strict=True)
    ]


def customers_of(entries: Sequence[Entry], service: float | None, report: Report) -> list[Customer]:
    """`service` is for the stops that give none."""
    blank = [entry.row for entry in entries if entry.demand is None and not entry.has_load]
    if blank and any(entry.demand for entry in entries):
        report.note(f"An empty demand counts as 0, in {rows_named(blank)}.")
    blank = [entry.row for entry in entries if entry.service is None]
    if service is None and blank and any(entry.service for entry in entries):
        report.ask(
            Question("service", f"An empty service time counts as 0, in {rows_named(blank)} (--service MINUTES).")
        )
    return [
        Customer(
            **_place(entry, label),
            **entry.rules,
            demand=entry.demand or 0.0,
            volume=entry.volume or 0.0,
            service=(service or 0.0) if entry.service is None else entry.service,
            windows=entry.windows,
        )
        for entry, label in zip(entries, _distinct_ids(entries, report), strict=True)
    ]


def _place(entry: Entry, label: str) -> dict[str, Any]:
    return {"id": label, "name": entry.name, "x": entry.x, "y": entry.y, "extra": entry.extra}


def _hours(entry: Entry, report: Report) -> dict[str, Any]:
    if len(entry.windows) > 1:
        report.note(f"A depot or yard has one span of hours, so only the first is used for {entry.label}.")
    opens, closes = entry.windows[0] if entry.windows else Window(0.0, math.inf)
    return {"open": opens, "close": closes}


def _distinct_ids(entries: Sequence[Entry], report: Report) -> list[str]:
    taken = {entry.id for entry in entries}
    copies: Counter[str] = Counter()
    ids, renamed = [], []
    for entry in entries:
        copies[entry.id] += 1
        label = entry.id
        if copies[entry.id] > 1:
            while (label := f"{entry.id} ({copies[entry.id]})") in taken:
                copies[entry.id] += 1
            taken.add(label)
            renamed.append(f"{quoted(label)} in row {entry.row}")
        ids.append(label)
    if renamed:
        report.note(f"Some ids are repeated. Each row is its own stop, numbered apart: {listed(renamed)}.")
    return ids
