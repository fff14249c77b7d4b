"""What the Runs page remembers, and what it does to the history."""

from dataclasses import dataclass, field

from crpso.dashboard.state import Workspace
from crpso.exports.codec import finite
from crpso.solvers import Result
from crpso.store import History, SavedRun, StoreError


@dataclass
class Shelf:
    """`chosen` holds ids. Only the chosen runs are kept open, so memory does not grow with the history."""

    chosen: list[int] = field(default_factory=list)
    newest: int | None = None
    opened: dict[int, Result] = field(default_factory=dict)
    saved_revision: int = -1  # the workspace's, when its plan was last known to be in the history

    def follow(self, runs: list[SavedRun]) -> None:
        """Forget deleted runs, and turn to the newest if it is new or the chosen ones are gone."""
        ids, had_chosen = [run.id for run in runs], bool(self.chosen)
        self.chosen = [number for number in self.chosen if number in ids]
        if (had_chosen and not self.chosen) or (ids and ids[0] != self.newest and len(self.chosen) < 2):
            self.chosen = ids[:1]
        self.newest = ids[0] if ids else None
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
            saved = space.page_state(Shelf).open(history, run)
        except StoreError:
            continue
        if (saved.plan.routes, saved.plan.problem.pins) == (result.plan.routes, result.plan.problem.pins):
            space.page_state(Shelf).saved_revision = revision
            return None
    return result
