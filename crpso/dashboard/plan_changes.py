"""Changes to a visitor's plan, on whichever page they are made, and their undoing."""

from collections import deque
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import streamlit as st

from crpso.dashboard.change_wording import consequences, new_yards, whereabouts
from crpso.dashboard.notices import notice
from crpso.dashboard.state import Workspace, kept
from crpso.model import Plan, Problem
from crpso.solvers import Result
from crpso.solvers.replanning import carry_over, difference
from crpso.views.text import counted

MOST_UNDONE = 30


class Work(NamedTuple):
    """While edited data lacks something, there is no `result`, and the plan is `set_aside`."""

    problem: Problem
    result: Result | None
    set_aside: Result | None = None


class Step(NamedTuple):
    """One change: the work before it, and what to tell the planner."""

    before: Work
    summary: str
    details: Sequence[str]


@kept("undo")
@dataclass(eq=False)
class _History:
    latest: Work | None = None
    origin: int = 0
    steps: deque[Step] = field(default_factory=lambda: deque(maxlen=MOST_UNDONE))


def change_plan(space: Workspace, base: Result, result: Result, summary: str = "", details: Sequence[str] = ()) -> bool:
    """Show the result everywhere, unless `base`, which it was made from, has been replaced meanwhile."""
    summary = summary or f"{result.changes[-1]} {consequences(base.plan, result.plan)}"
    with space.lock:
        if space.result is not base:
            return False
        _take_step(space, Work(result.plan.problem, result), summary, details)
    return True


def edit_problem(space: Workspace, problem: Problem) -> None:
    """Change the data and keep the plan, if there is one."""
    while True:
        with space.lock:
            work = _current(space)
            base = work.result or work.set_aside
            if base is None or problem.coordinates != base.plan.problem.coordinates:
                space.set_problem(problem)
                return
            if problem.missing:
                summary = "The plan comes back as soon as the data is complete."
                _take_step(space, Work(problem, None, base), summary, list(problem.missing.values()))
                return
        # Placing stops can take seconds, so other threads may go on meanwhile, and a search may bring a newer plan.
        kept = carry_over(base, problem)
        summary = f"The plan follows the change. {consequences(base.plan, kept.plan)}"
        with space.lock:
            if _current(space) is work:
                _take_step(space, Work(kept.plan.problem, kept), summary, what_moved(base.plan, kept.plan))
                return


def what_moved(before: Plan, after: Plan, stops: Collection[str] = ()) -> list[str]:
    """These stops and any that are new or on another route, the routes with another number, and the new yards."""
    change = difference(before, after)
    new = after.problem.customer_by_id.keys() - before.problem.customer_by_id.keys()
    handed_over = {route.vehicle for route in before.routes if route.stops[0] in stops}
    renumbered = [
        f"The route of vehicle {old} now has the number {now}."
        for now, old in change.matches.items()
        if now != old and old not in handed_over
    ]
    placed = whereabouts(after, {*stops, *new, *(move.stop for move in change.moves)})
    return [*renumbered, *placed, *([] if renumbered else new_yards(before, after))]


def last_step(space: Workspace) -> Step | None:
    with space.lock:
        _current(space)
        steps = space.page_state(_History).steps
        return steps[-1] if steps else None


def origin(space: Workspace) -> int:
    """A number that stays the same through changes and their undoing, and is new for work that came another way."""
    with space.lock:
        _current(space)
        return space.page_state(_History).origin


def undo(space: Workspace) -> None:
    with space.lock:
        if last_step(space):
            _show(space, space.page_state(_History).steps.pop().before)


def show_last_change(space: Workspace) -> None:
    """What the last change did, with Undo. Nothing if there is none."""
    with space.lock:
        step, result = last_step(space), space.result
    if step:
        show_step(space, step, result.plan if result else None)


def show_step(space: Workspace, step: Step, plan: Plan | None, *, disabled: bool = False) -> None:
    """In one box with the broken rules, so that both stay in sight."""
    broken = [violation.message for violation in plan.violations] if plan else []
    with st.container(horizontal=True, wrap=False, key="last-change"):
        if broken:
            heading = f"{step.summary} This plan breaks {counted(len(broken), 'rule')}:"
            notice("error", heading, [*broken, *step.details])
        else:
            notice("info", step.summary, step.details)
        st.button("Undo", icon=":material/undo:", on_click=undo, args=(space,), key="undo", disabled=disabled)


def _current(space: Workspace) -> Work:
    """Work that came by another way, such as a fresh solve or another file, has nothing to undo."""
    history = space.page_state(_History)
    latest = history.latest
    if latest is None or latest.result is not space.result or latest.problem is not space.problem:
        latest = history.latest = Work(space.problem, space.result)
        history.steps.clear()
        history.origin += 1
    return latest


def _take_step(space: Workspace, work: Work, summary: str, details: Sequence[str]) -> None:
    step = Step(_current(space), summary, details)
    space.page_state(_History).steps.append(step)
    _show(space, work)


def _show(space: Workspace, work: Work) -> None:
    space.page_state(_History).latest = work
    if work.result:
        space.set_result(work.result)
    else:
        space.set_problem(work.problem)
