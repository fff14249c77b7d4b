"""One visitor's work: the problem, the settings, the plan, the jobs, and what each page remembers."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from crpso.dashboard.examples import EXAMPLES, example
from crpso.dashboard.job_queue import Job
from crpso.dashboard.kept_states import CODEC, PageStates
from crpso.dashboard.visitor import Visitor
from crpso.model import Problem
from crpso.solvers import Result, Settings
from crpso.store.kept_work import KeptWork
from crpso.views.text import counted

SOLVE = "solve"
PageState = TypeVar("PageState")
Snapshot = dict[str, Any]

something_changed = threading.Event()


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
    states: PageStates = field(default_factory=PageStates)
    disk: KeptWork | None = None
    aside: dict[int, Snapshot] = field(default_factory=dict)  # earlier work that is not on disk yet, by revision
    changed_at: float = 0.0
    news: list[str] = field(default_factory=list)  # to tell the visitor once
    trouble: str = ""  # why the work is not reaching the disk

    def set_problem(self, problem: Problem) -> None:
        """Drop the plan, and stop a solve of the old problem, which still goes to the saved runs."""
        self._replace(problem, None)

    def set_result(self, result: Result) -> None:
        """Show this plan everywhere, with its problem. It joins no saved runs, and `settings` stay as they are."""
        self._replace(result.plan.problem, result)

    def adopt(self, job: Job, result: Result) -> None:
        """Show a solve's result, unless the work has changed since it began."""
        with self.lock:
            job.checkpoint = None
            if self.jobs.get(SOLVE) is job:
                self._show(result.plan.problem, result)

    def page_state(self, kind: Callable[[], PageState]) -> PageState:
        """This visitor's one instance of a page's own class, which must be defined in a module, not in pages/.

        It outlives the server if the class is marked with `kept`.
        """
        with self.lock:
            return self.states.of(kind)

    def set_aside(self) -> None:
        """Keep the work on screen as earlier work, just before another list takes its place.

        The setters do this by themselves for a problem of another name, and for an example chosen afresh.
        """
        with self.lock:
            if self.disk and self.revision not in self.aside and not self._is_plain_example():
                self.aside[self.revision] = self.snapshot()
                self.news.append(f"Your work on {self.name} is kept. Find it under Your work, at the top right.")

    @property
    def name(self) -> str:
        return self.problem.name or "your stops"

    def snapshot(self) -> Snapshot:
        """Quick, since problems, results and files never change and so stay as they are."""
        with self.lock:
            result, details = self.result, [counted(len(self.problem.customers), "stop")]
            details.append(f"a plan for {counted(len(result.plan.routes), 'vehicle')}" if result else "no plan")
            details += [counted(len(result.changes), "change")] if result and result.changes else []
            return {
                "name": self.name,
                "summary": ", ".join(details),
                "revision": self.revision,
                "problem": self.problem,
                "result": result,
                "settings": CODEC.write(self.settings, Settings),
                "states": self.states.saved(),
            }

    def go_back_to(self, snapshot: Snapshot) -> None:
        """Raises InputError for one that is damaged, and then changes nothing."""
        problem, result, settings, revision, states = (
            CODEC.read_key(snapshot, key, hint)
            for key, hint in (
                ("problem", Problem), ("result", Result | None), ("settings", Settings), ("revision", int),
                ("states", dict[str, dict[str, Any]]),
            )
        )  # fmt: skip
        with self.lock:
            self.set_aside()
            self._replace(problem, result)
            self.settings = settings
            self.states.go_back_to(states)
            # A tab that outlived the server still holds widgets that are keyed by the revisions before.
            self.revision = max(self.revision, revision + 1)

    def _replace(self, problem: Problem, result: Result | None) -> None:
        with self.lock:
            if problem.name != self.problem.name or (result is None and _is_example(problem)):
                self.set_aside()
            self._show(problem, result)
            if overtaken := self.jobs.pop(SOLVE, None):
                overtaken.stop.set()

    def _show(self, problem: Problem, result: Result | None) -> None:
        self.problem, self.result = problem, result
        self.revision += 1
        self.changed_at = time.monotonic()
        something_changed.set()

    def _is_plain_example(self) -> bool:
        """Its searches are among the saved runs, so nothing of it would be lost."""
        return _is_example(self.problem) and not (self.result and self.result.changes)


def _is_example(problem: Problem) -> bool:
    return any(problem.name.startswith(name) and problem == example(name) for name in EXAMPLES)
