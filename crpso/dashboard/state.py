"""Each visitor's work. It lives outside Streamlit's session, so that it survives a reload."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from crpso.dashboard.examples import FIRST_EXAMPLE, example
from crpso.dashboard.job_queue import Job
from crpso.dashboard.operator import operator
from crpso.dashboard.visitor import Visitor, visitor_key
from crpso.model import Problem
from crpso.solvers import Result, Settings
from crpso.store import LOCAL_OWNER

SOLVE = "solve"
MOST_ABSENT_WORKSPACES = 20
KEPT_SECONDS = 24 * 3600

PageState = TypeVar("PageState")


@dataclass(eq=False)
class Workspace:
    """Change `problem` and `result` through the setters, which any thread may call. Each raises `revision`."""

    owner: str
    problem: Problem
    settings: Settings = field(default_factory=Settings)
    result: Result | None = None
    revision: int = 0
    jobs: dict[str, Job] = field(default_factory=dict)
    visitor: Visitor = field(default_factory=Visitor)
    lock: threading.RLock = field(default_factory=threading.RLock)
    _page_states: dict[Callable[[], Any], Any] = field(default_factory=dict)

    def set_problem(self, problem: Problem) -> None:
        """Drop the plan, and stop a solve of the old problem, which still goes to the saved runs."""
        self._replace(problem, None)

    def set_result(self, result: Result) -> None:
        """Show this plan everywhere, with its problem. It is not saved, and `settings` stay as they are."""
        self._replace(result.plan.problem, result)

    def adopt(self, job: Job, result: Result) -> None:
        """Show a solve's result, unless the work has changed since it began."""
        with self.lock:
            if self.jobs.get(SOLVE) is job:
                self.problem, self.result = result.plan.problem, result
                self.revision += 1

    def page_state(self, kind: Callable[[], PageState]) -> PageState:
        """This visitor's one instance of a page's own class, which must be defined in a module, not in pages/."""
        with self.lock:
            if kind not in self._page_states:
                self._page_states[kind] = kind()
            return self._page_states[kind]

    def _replace(self, problem: Problem, result: Result | None) -> None:
        with self.lock:
            self.problem, self.result = problem, result
            self.revision += 1
            if overtaken := self.jobs.pop(SOLVE, None):
                overtaken.stop.set()


_workspaces: dict[tuple[str, str], Workspace] = {}
_lock = threading.Lock()


def workspace() -> Workspace:
    """The work of the browser that this script runs for. A job must be handed it, as it has no browser."""
    key = visitor_key()
    owner = key if operator().shared else LOCAL_OWNER
    with _lock:
        if (owner, key) not in _workspaces:
            _forget_absent()
            _workspaces[owner, key] = Workspace(owner, example(FIRST_EXAMPLE))
        space = _workspaces[owner, key]
        space.visitor.note_visit()
    return space


def _forget_absent() -> None:
    absent = [
        (space.visitor.last_seen, key)
        for key, space in _workspaces.items()
        if not space.visitor.is_present() and not any(job.active for job in list(space.jobs.values()))
    ]
    # Untouched workspaces go first, so that passers-by do not push out someone's work.
    absent.sort(key=lambda entry: (_workspaces[entry[1]].revision > 0, entry[0]), reverse=True)
    for rank, (last_seen, key) in enumerate(absent):
        if rank >= MOST_ABSENT_WORKSPACES or time.monotonic() - last_seen > KEPT_SECONDS:
            del _workspaces[key]
