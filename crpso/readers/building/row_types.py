"""Sorts rows into the depot, the customers and the yards, and makes each a place."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import Any

from crpso.errors import InputError
from crpso.model import Customer, Depot, Window, Yard
from crpso.readers.columns.column_sniffing import kind_of
from crpso.readers.columns.words import meanings_of
from crpso.readers.options import NONE, ReadOptions
from crpso.readers.report import Report, listed, quoted, rows_named
from crpso.readers.rows.parsed_rows import Entry


def take_depot(entries: list[Entry], options: ReadOptions, planar: bool, report: Report) -> Entry | None:
    """Remove the depot's row from `entries` and return it."""
    marked = [entry for entry in entries if entry.kind == "depot"]
    if options.depot_row is not None:
        depot = _chosen(entries, options.depot_row)
    elif len(marked) > 1 and options.depot is None:
        depot = _only_one_without_demand(marked)
    else:
        depot = marked[0] if marked else _guessed(entries, planar, options.depot is not None, report)

    spare = [entry for entry in marked if entry is not depot and not entry.demand and options.depot_row != NONE]
    last = entries[-1]
    if planar and depot and last is not depot and not last.kind and last.demand == 0 and _same_spot(last, depot):
        spare.append(last)  # some models end with a copy of the depot
    if spare:
        report.note(
            f"A plan has one depot, so these depots were left out: {listed([e.label for e in spare])} (--depot-row)."
        )
    if served := [entry.label for entry in marked if entry is not depot and entry.demand]:
        report.note(f"Though marked as depots, these have a demand and are served as customers: {listed(served)}.")
    if depot and (depot.demand or depot.service):
        report.note("The demand and the service time in the depot's row are not used.")
    gone = {id(entry) for entry in [depot, *spare]}
    entries[:] = [entry for entry in entries if id(entry) not in gone]
    return depot


def _chosen(entries: list[Entry], choice: str) -> Entry | None:
    found = [entry for entry in entries if entry.id == choice] or [entry for entry in entries if entry.name == choice]
    if not found and choice != NONE:
        raise InputError(f"No row has the id or name {quoted(choice)}, so it cannot be the depot (--depot-row).")
    return found[0] if found else None


def _only_one_without_demand(marked: list[Entry]) -> Entry:
    empty = [entry for entry in marked if not entry.demand]
    if empty and all(_same_spot(entry, empty[0]) for entry in empty):
        return empty[0]
    raise InputError(
        f"A plan starts from one depot, but the file has {len(marked)}: {listed([entry.label for entry in marked])}. "
        "Choose one by its id (--depot-row ID)."
    )


def _same_spot(one: Entry, other: Entry) -> bool:
    return (one.x, one.y) == (other.x, other.y)


def _guessed(entries: list[Entry], planar: bool, given_apart: bool, report: Report) -> Entry | None:
    unmarked = [entry for entry in entries if entry.kind is None]
    empty = [entry for entry in unmarked if not entry.demand and not entry.volume]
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
    plain = set(meanings_of(label)) <= {"depot", "filler"} or label.lower() in ("start", "origin")
    return kind_of(label) == "depot" and (loosely or plain)


def depot_of(entry: Entry, report: Report) -> Depot:
    return Depot(**_place(entry, entry.id), **_hours(entry, report))


def yards_of(entries: Sequence[Entry], slots: Sequence[int], report: Report) -> list[Yard]:
    if loaded := [entry.label for entry in entries if entry.kind == "yard" and entry.demand]:
        report.note(f"Nothing is delivered to a yard, so the demand is not used for {listed(loaded)}.")
    return [
        Yard(**_place(entry, label), **_hours(entry, report), slots=count)
        for entry, label, count in zip(entries, _distinct_ids(entries, report), slots, strict=True)
    ]


def customers_of(entries: Sequence[Entry], report: Report) -> list[Customer]:
    if any(entry.demand for entry in entries) and (blank := [entry.row for entry in entries if entry.demand is None]):
        report.note(f"An empty demand counts as 0, in {rows_named(blank)}.")
    if any(entry.service for entry in entries) and (blank := [entry.row for entry in entries if entry.service is None]):
        report.note(f"An empty service time counts as 0, in {rows_named(blank)}.")
    return [
        Customer(
            **_place(entry, label),
            demand=entry.demand or 0.0,
            volume=entry.volume or 0.0,
            service=entry.service or 0.0,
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
