"""Ties the workspace's problem to the file that it came from, and carries out changes to either."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from crpso.dashboard.aims import aim_after_edit, with_starting_aims
from crpso.dashboard.data.merging import keeping_edits
from crpso.dashboard.data.set_up_matching import with_last_set_up
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.examples import EXAMPLES, example, example_options
from crpso.dashboard.files import ASSETS
from crpso.dashboard.plan_changes import MOST_UNDONE, edit_problem
from crpso.dashboard.state import Workspace, kept
from crpso.model import Pin, Problem
from crpso.readers.building.night_shifts import across_midnight
from crpso.readers.building.problem_warnings import after_edit
from crpso.readers.report import Report
from crpso.travel import Roads, with_travel


@kept("file", but=("before",))
@dataclass
class Draft:
    """`latest` is the problem as this page last left it. A `waiting` file cannot be read yet.

    `before` holds the file as it was before each new reading, for Undo.
    """

    source: SourceFile | None = None
    latest: Problem | None = None
    waiting: SourceFile | None = None
    waiting_beside: Problem | None = None
    before: list[tuple[Problem, SourceFile]] = field(default_factory=list)


def source_of(space: Workspace) -> SourceFile | None:
    """The file behind the current problem, unless that came from a saved run."""
    draft, problem = space.page_state(Draft), space.problem
    if draft.before and draft.before[-1][0] is problem:
        draft.latest, draft.source = draft.before.pop()
    if draft.latest and _is_descendant(problem, draft.latest):
        return draft.source
    for name, file in EXAMPLES.items():
        if problem.name.startswith(name) and _is_descendant(problem, example(name)):
            draft.source, draft.latest = (
                SourceFile(problem.name, (ASSETS / file).read_bytes(), example_options(name)),
                problem,
            )
            return draft.source
    return None


def waiting_file(space: Workspace) -> SourceFile | None:
    """It is forgotten once the user has gone on with other work."""
    draft = space.page_state(Draft)
    if draft.waiting_beside is not space.problem:
        draft.waiting = draft.waiting_beside = None
    return draft.waiting


def discard_waiting(space: Workspace) -> None:
    space.page_state(Draft).waiting_beside = None


def adopt(space: Workspace, source: SourceFile, *, again: bool = False, renewed: Collection[str] = ()) -> None:
    """Make the file the current problem, or leave it waiting. Reading it `again` keeps what was supplied by hand."""
    draft, problem = space.page_state(Draft), source.outcome
    if not isinstance(problem, Problem):
        draft.waiting, draft.waiting_beside = source, space.problem
        return
    earlier = source_of(space) if again else None
    if earlier and earlier.content is source.content and isinstance(earlier.outcome, Problem):
        current, was, now = space.problem, earlier.options, source.options
        if any(getattr(was, option) != getattr(now, option) for option in ("fleet", "fleet_columns", "fleet_units")):
            renewed = {*renewed, "fleet"}
        problem = keeping_edits(problem, earlier.outcome, current, renewed)
        problem = replace(problem, name=current.name, pins=_pins_that_hold(current, problem))
        if "aim" not in renewed:
            problem = aim_after_edit(current, problem)
        elif not source.set_up:
            problem = with_starting_aims(problem)
        draft.before = [*draft.before[-MOST_UNDONE:], (current, earlier)]
        draft.source, draft.latest, draft.waiting = source, problem, None
        edit_problem(space, problem)
        return
    source = with_last_set_up(space, source)
    problem = source.outcome
    assert isinstance(problem, Problem)
    problem = problem if source.set_up else with_starting_aims(problem)
    space.set_aside()
    draft.source, draft.latest, draft.waiting, draft.before = source, problem, None, []
    space.set_problem(problem)


def edit(space: Workspace, *, notes: tuple[str, ...] = (), **changes: Any) -> None:
    """Change the problem by hand. Raises InputError, and then changes nothing."""
    before, report, linked = space.problem, Report(list(notes)), source_of(space) is not None
    if (depots := changes.pop("depots", None)) is not None:
        changes |= {"depot": depots[0] if depots else None, "other_depots": depots[1:]}
    after = replace(before, pins=(), **changes)
    if bool(after.yards) != bool(before.yards) and "end" not in changes and after.end != "depot":
        after = replace(after, end="yard" if after.yards else "open")
    after = across_midnight(after, report)
    pins = _pins_that_hold(before, after)
    if pins != before.pins:
        report.note("Pins were removed along with their stops or vehicles.")
    after = after_edit(before, replace(after, pins=pins, notes=(*before.notes, *report.notes)))
    after = aim_after_edit(before, after)
    if isinstance(after.travel, Roads):  # its notes may name a place that is gone
        after = with_travel(after, after.travel)
    if linked:
        space.page_state(Draft).latest = after
    edit_problem(space, after)


def has_edited_stops(space: Workspace) -> bool:
    source = source_of(space)
    return not source or not isinstance(source.outcome, Problem) or source.outcome.customers != space.problem.customers


def _is_descendant(problem: Problem, earlier: Problem) -> bool:
    if problem.customers is earlier.customers:
        return problem.name == earlier.name
    return problem.name == earlier.name and not set(problem.customers[:50]).isdisjoint(earlier.customers)


def _pins_that_hold(before: Problem, after: Problem) -> tuple[Pin, ...]:
    pins = (replace(pin, stops=tuple(s for s in pin.stops if s in after.customer_by_id)) for pin in before.pins)
    return tuple(pin for pin in pins if pin.stops and pin.vehicle <= len(after.vehicles))
