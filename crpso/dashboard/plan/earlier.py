"""The curves of the runs made on one problem, grouped by setting, so that a changed setting shows at once."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from crpso.dashboard.aims import without_aims
from crpso.dashboard.plan.snapshot import Snapshot
from crpso.model import Problem
from crpso.solvers import CurvePoint, Method, Result
from crpso.views.curves import OTHER_COLOURS, Series
from crpso.views.descents import Descent
from crpso.views.run_labels import Description, described, labels

MOST_UNKEPT = 4  # the latest run's setting and three before it
MOST_KEPT = len(OTHER_COLOURS) - MOST_UNKEPT
_numbers = count()


@dataclass(eq=False)
class Setting:
    """`runs` are by seed, and replaced whole, so that a page may read them while a job adds to them."""

    method: Method
    description: Description
    colour: str
    runs: dict[int, Descent] = field(default_factory=dict)
    kept: bool = False
    number: int = field(default_factory=lambda: next(_numbers))


class Beside(NamedTuple):
    """What is drawn beside the run on the board."""

    series: Sequence[Series] = ()
    methods: Sequence[Method] = ()
    own_label: str = "Best plan"
    seeds: Sequence[Descent] = ()  # the finished runs of its own setting, unless it is the only one


class EarlierRuns:
    """Runs with another aim or margin count as runs on the same problem. `settings` has the latest last."""

    def __init__(self) -> None:
        self.settings: list[Setting] = []
        self._problem: Problem | None = None
        self._noted: Sequence[CurvePoint] = ()
        self._lock = threading.RLock()

    def follow(self, problem: Problem, result: Result | None) -> None:
        """Start afresh for other data, and take in the workspace's result if it is one whole search."""
        with self._lock:
            if not self._holds(problem):
                self.settings, self._noted = [], ()
            self._problem = without_aims(problem)
            if result and result.curve is not self._noted and not result.changes:
                self._noted = result.curve
                self.add(result)

    def add(self, result: Result) -> None:
        settings = result.settings
        with self._lock:
            if not result.curve or settings.method == "milp" or not self._holds(result.plan.problem):
                return
            description = described(settings, result.plan.problem, stopped=result.stopped)
            setting = self._described_as(description)
            others = [other for other in self.settings if other is not setting]
            too_old = [other for other in others if not other.kept][: 1 - MOST_UNKEPT]
            others = [other for other in others if other not in too_old]
            colour = next(colour for colour in OTHER_COLOURS if all(colour != other.colour for other in others))
            setting = setting or Setting(settings.method, description, colour)
            setting.runs = {**setting.runs, settings.seed: Descent.of(result)}
            self.settings = [*others, setting]

    def drop(self, *settings: Setting) -> None:
        with self._lock:
            self.settings = [setting for setting in self.settings if setting not in settings]

    def own(self, now: Snapshot) -> Setting | None:
        """The setting of the run on the board."""
        if now.pacer:
            return self._described_as(described(now.settings, now.problem))
        curve = now.descent and now.descent.curve
        return next((each for each in self.settings if any(run.curve is curve for run in each.runs.values())), None)

    def labelled(self, now: Snapshot) -> tuple[str, dict[Setting, str]]:
        """What sets the run on the board apart, and each other setting."""
        own = self.own(now)
        others = [setting for setting in self.settings if setting is not own]
        first, *rest = labels(
            [own.description if own else described(now.settings, now.problem), *(o.description for o in others)]
        )
        return first, {setting: label or "Earlier" for setting, label in zip(others, rest, strict=True)}

    def beside(self, now: Snapshot) -> Beside:
        if now.settings.method == "milp":
            return Beside()
        own, (label, others) = self.own(now), self.labelled(now)
        return Beside(
            [Series(_with_seeds(name, each), list(each.runs.values()), each.colour) for each, name in others.items()],
            [setting.method for setting in others],
            f"Now: {label}" if label else "Best plan",
            list(own.runs.values()) if own and own.runs.keys() != {now.settings.seed} else (),
        )

    def _holds(self, problem: Problem) -> bool:
        plain = without_aims(problem)
        return plain is self._problem or plain == self._problem

    def _described_as(self, description: Description) -> Setting | None:
        return next((setting for setting in self.settings if setting.description == description), None)


def _with_seeds(label: str, setting: Setting) -> str:
    return f"{label} ({len(setting.runs)} seeds)" if len(setting.runs) > 1 else label
