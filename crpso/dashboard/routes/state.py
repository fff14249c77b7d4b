"""What a planner has in hand on the Routes page: the plan, the chosen vehicle and stop, and the open tool."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import streamlit as st

from crpso.dashboard import jobs, plan_changes
from crpso.dashboard.frame import require_result
from crpso.dashboard.state import Workspace
from crpso.model import Plan, Problem, Schedule
from crpso.solvers import Result
from crpso.solvers.replanning.comparison import vehicle_of

JOB = "routes"
TOOL = "routes-tool"

Answer = TypeVar("Answer")


@dataclass(eq=False)
class Selection:
    """It outlasts a reload. A stop that is `held` is being dragged."""

    origin: int = 0
    result: Result | None = None
    vehicle: int | None = None
    stop: str | None = None
    held: bool = False
    job_revision: int = -1  # a job's failure or warning is shown until the plan next changes
    answers: dict[Callable[..., Any], tuple[Hashable, Any]] = field(default_factory=dict)


@dataclass(frozen=True)
class RoutesState:
    """One result as this run of the page shows it. Its methods may be called later, and from any thread.

    While a job keeps the page `busy`, every control stays where it is, and those that change the plan are disabled.
    """

    space: Workspace
    result: Result
    revision: int
    selection: Selection
    last_step: plan_changes.Step | None = None
    busy: bool = False

    @property
    def plan(self) -> Plan:
        return self.result.plan

    @property
    def problem(self) -> Problem:
        return self.result.plan.problem

    @property
    def schedule(self) -> Schedule | None:
        return next((each for each in self.plan.schedules if each.route.vehicle == self.selection.vehicle), None)

    @property
    def vehicle(self) -> int | None:
        return self.selection.vehicle if self.schedule else None

    @property
    def stop(self) -> str | None:
        return self.selection.stop if self.selection.stop in self.problem.customer_by_id else None

    def key(self, name: str) -> str:
        """For a widget that starts afresh with each new plan."""
        return f"routes-{name}-{self.revision}"

    def choose(self, vehicle: int | None = None, stop: str | None = None) -> None:
        """A stop brings its own vehicle with it."""
        self.selection.vehicle = vehicle_of(self.plan.routes).get(stop) if stop else vehicle
        self.selection.stop, self.selection.held = stop, False

    def hold(self, stop: str) -> None:
        """The highlight stays as it is, so that nothing moves under the pointer."""
        self.selection.stop, self.selection.held = stop, True

    def change(self, result: Result, summary: str = "", details: Sequence[str] = ()) -> bool:
        return plan_changes.change_plan(self.space, self.result, result, summary, details)

    def worked_out(self, work: Callable[[Plan, Any], Answer], argument: Hashable) -> Answer:
        """`work(plan, argument)`. The latest answer is kept, since every click draws the page again."""
        answers, question = self.selection.answers, (self.revision, argument)
        if work not in answers or answers[work][0] != question:
            answers[work] = question, work(self.plan, argument)
        return answers[work][1]


def open_state(space: Workspace) -> RoutesState:
    """The page ends here if there is no plan."""
    selection, busy = space.page_state(Selection), jobs.running(JOB) is not None
    with space.lock:
        if space.result is None:
            plan_changes.show_last_change(space)
        result, origin = require_result(), plan_changes.origin(space)
        if selection.origin != origin:
            selection.origin, selection.vehicle, selection.stop = origin, None, None
        if selection.result is not result:
            selection.result, selection.held = result, False
            selection.vehicle = vehicle_of(result.plan.routes).get(selection.stop or "", selection.vehicle)
        return RoutesState(space, result, space.revision, selection, plan_changes.last_step(space), busy)


def is_open(tool: str, *, first: bool = False) -> bool:
    """The `first` tool is open until another is chosen."""
    return st.session_state.get(TOOL, tool if first else None) == tool
