"""What the Runs page remembers, and what it does to the history."""

from dataclasses import dataclass, field

from crpso.dashboard.state import Workspace
from crpso.exports.codec import finite
from crpso.solvers import Result
from crpso.store import History, SavedRun, StoreError


@dataclass
class RunsState:
    """The `ticked` runs are shown, or else the `clicked` one, by id. Only those are kept open, which bounds memory."""

    ticked: list[int] = field(default_factory=list)
    clicked: int | None = None
    newest: int | None = None
    opened: dict[int, Result] = field(default_factory=dict)
    saved_revision: int = -1  # the workspace's, when its plan was last known to be in the history

    @property
    def chosen(self) -> list[int]:
        return self.ticked or ([self.clicked] if self.clicked else [])

    def follow(self, runs: list[SavedRun], *, arriving: bool) -> None:
        """Forget deleted runs. A new one is shown on arriving, but never takes the place of one being worked on."""
        ids = [run.id for run in runs]
        newest = ids[0] if ids else None
        self.ticked = [number for number in self.ticked if number in ids]
        if arriving and newest != self.newest and len(self.ticked) < 2:
            self.ticked, self.clicked = [], newest
        self.clicked, self.newest = self.clicked if self.clicked in ids else newest, newest
        self.opened = {number: result for number, result in self.opened.items() if number in self.chosen}

    def open(self, history: History, run: SavedRun) -> Result:
        if run.id not in self.opened:
            self.opened[run.id] = history.open(run.id)
        return self.opened[run.id]


def label(run: SavedRun) -> str:
    return f"#{run.id} {run.name}"


def unsaved_result(space: Workspace, runs: list[SavedRun]) -> Result | None:
    """The plan on screen, if the history lacks it: it was changed by hand, came from a file, or the disk was full."""
    with space.lock:
        result, revision = space.result, space.revision
    if result is None:
        return None
    history, figures = History(space.owner), (result.seconds, len(result.changes), finite(result.plan.distance))
    for run in (run for run in runs if (run.seconds, run.changes, run.distance) == figures):
        try:
            saved = space.page_state(RunsState).open(history, run)
        except StoreError:
            continue
        if (saved.plan.routes, saved.plan.problem.pins) == (result.plan.routes, result.plan.problem.pins):
            space.page_state(RunsState).saved_revision = revision
            return None
    return result
