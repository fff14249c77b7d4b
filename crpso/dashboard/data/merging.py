"""What the planner changed by hand outlives a new reading of the same file."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

from crpso.errors import InputError
from crpso.model import Customer, Problem
from crpso.readers.building.night_shifts import across_midnight
from crpso.readers.building.problem_warnings import ASSUMED_VEHICLES, after_edit
from crpso.readers.report import Report
from crpso.travel.fetching import NOTE_START

_SUPPLIED_BY_HAND = ("depot", "other_depots", "yards", "fleet", "end")
_STOPS_UNDONE = "The file was read again with other ids, which undid the stops that were changed or added by hand."


def keeping_edits(fresh: Problem, as_read: Problem, current: Problem, renewed: Collection[str] = ()) -> Problem:
    """`current` is `as_read` with the edits. The parts in `renewed` are taken from `fresh`, edited or not."""
    if fresh.coordinates != current.coordinates:
        return fresh
    own = {
        part: getattr(current, part) for part in _SUPPLIED_BY_HAND if getattr(current, part) != getattr(as_read, part)
    }
    if len(fresh.yards) != len(as_read.yards):  # other rows are yards now
        own.pop("yards", None)
    if fresh.depot and _depot_ids(fresh) != _depot_ids(as_read):  # other rows are depots now
        own.pop("depot", None)
        own.pop("other_depots", None)
    own |= {"aim": current.aim, "margin": current.margin}
    own |= {"travel": current.travel} if current.travel != as_read.travel else {}
    own = {part: value for part, value in own.items() if part not in renewed}
    report = Report()
    try:
        merged = replace(fresh, customers=_stops(fresh, as_read, current, report), **own)
    except InputError as error:
        raise InputError(f"That does not fit what you changed by hand. {error}") from None
    merged = across_midnight(merged, report)
    about = tuple(start for part, start in (("travel", NOTE_START), ("fleet", ASSUMED_VEHICLES)) if part in own)
    still_true = [note for note in current.notes if note.startswith(about)]
    return after_edit(fresh, replace(merged, notes=(*merged.notes, *report.notes, *still_true)))


def _depot_ids(problem: Problem) -> list[str]:
    return [depot.id for depot in problem.depots]


def _stops(fresh: Problem, as_read: Problem, current: Problem, report: Report) -> tuple[Customer, ...]:
    old, now = as_read.customer_by_id, current.customer_by_id
    if current.customers == as_read.customers:
        return fresh.customers
    if len(old.keys() & fresh.customer_by_id.keys()) < min(len(old), len(fresh.customers)) - 1:
        report.note(_STOPS_UNDONE)
        return fresh.customers

    def edits(stop: str) -> dict[str, Any]:
        return {name: value for name, value in vars(now[stop]).items() if value != getattr(old[stop], name)}

    kept = [stop for stop in fresh.customers if stop.id in now or stop.id not in old]
    listed = [replace(stop, **edits(stop.id)) if stop.id in old else stop for stop in kept]
    return (
        *listed,
        *(stop for stop in current.customers if stop.id not in old and stop.id not in fresh.customer_by_id),
    )
