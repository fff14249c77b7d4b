"""What a planner has in hand on the Routes page: the chosen vehicle and stop, and the changes that can be undone."""

from collections import deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from crpso.dashboard.frame import require_result
from crpso.dashboard.routes.wording import consequences
from crpso.dashboard.state import Workspace
from crpso.model import Plan, Problem
from crpso.solvers import Result
from crpso.solvers.replanning.comparison import vehicle_of

JOB = "routes"
TOOL = "routes-tool"
MOST_UNDONE = 30


class Step(NamedTuple):
    """One change: the result before it, and what to tell the planner."""

    before: Result
    summary: str
    details: Sequence[str]


@dataclass(eq=False)
class Memory:
    result: Result | None = None
    vehicle: int | None = None
    stop: str | None = None
    steps: deque[Step] = field(default_factory=lambda: deque(maxlen=MOST_UNDONE))
    job_revision: int = -1  # a job's failure or warning is shown until the plan next changes


@dataclass(frozen=True)
class Desk:
    """One result as this run of the page shows it. Its methods may be called later, and from any thread."""

    space: Workspace
    result: Result
    revision: int
    memory: Memory

    @property
    def plan(self) -> Plan:
        return self.result.plan

    @property
    def problem(self) -> Problem:
        return self.result.plan.problem

    @property
    def vehicle(self) -> int | None:
        return self.memory.vehicle if any(route.vehicle == self.memory.vehicle for route in self.plan.routes) else None

    @property
    def stop(self) -> str | None:
        return self.memory.stop if self.memory.stop in self.problem.customer_by_id else None

    def key(self, name: str) -> str:
        """For a widget that starts afresh with each new plan."""
        return f"routes-{name}-{self.revision}"

    def choose(self, vehicle: int | None = None, stop: str | None = None) -> None:
        """A stop brings its own vehicle with it."""
        self.memory.vehicle = vehicle_of(self.plan.routes).get(stop) if stop else vehicle
        self.memory.stop = stop

    def change(self, result: Result, summary: str = "", details: Sequence[str] = ()) -> bool:
        """Show the result everywhere, unless the plan that it came from has been replaced meanwhile."""
        summary = summary or f"{result.changes[-1]} {consequences(self.plan, result.plan)}"
        with self.space.lock:
            if self.space.result is not self.result:
                return False
            self.memory.steps.append(Step(self.result, summary, details))
            self._show(result)
        return True

    def undo(self) -> None:
        with self.space.lock:
            if self.space.result is self.memory.result and self.memory.steps:
                self._show(self.memory.steps.pop().before)

    def _show(self, result: Result) -> None:
        self.memory.result = result
        self.memory.vehicle = vehicle_of(result.plan.routes).get(self.memory.stop or "", self.memory.vehicle)
        self.space.set_result(result)


def open_desk(space: Workspace) -> Desk:
    """The page ends here if there is no plan. One that came from another page has nothing to undo."""
    memory = space.page_state(Memory)
    with space.lock:
        if memory.result is not space.result:
            memory.result, memory.vehicle, memory.stop = space.result, None, None
            memory.steps.clear()
        return Desk(space, require_result(), space.revision, memory)
