"""A grid of two swarm settings, each cell run with the same seeds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

from crpso.errors import InputError
from crpso.experiments.trial import Trial, seeds_from
from crpso.model import Problem
from crpso.model.rules import require_support
from crpso.solvers import METHOD_NAMES, Method, Settings
from crpso.solvers.support import supported_rules

PARAMETERS = {
    "cp": "Cp",
    "cg": "Cg",
    "particles": "Swarm size",
    "iterations": "Iterations",
    "inertia_start": "First inertia",
    "inertia_end": "Last inertia",
}
DEFAULT_VALUES: dict[str, tuple[float, ...]] = {
    "cp": (0.5, 1, 2, 3),
    "cg": (0.5, 1, 2, 3),
    "inertia_start": (0.5, 0.7, 0.9),
    "inertia_end": (0.2, 0.4, 0.6),
}
MOST_VALUES = 12
MOST_RUNS = 2_000

Point = tuple[float, float]


class Axis(NamedTuple):
    parameter: str
    values: tuple[float, ...]

    @property
    def label(self) -> str:
        return PARAMETERS[self.parameter]

    def applied(self, settings: Settings, value: float) -> Settings:
        change: dict[str, Any] = {self.parameter: value}
        return replace(settings, **change)


def parse_axis(parameter: str, text: str) -> Axis:
    """From numbers with commas, semicolons or spaces between them."""
    label, values = PARAMETERS[parameter], set()
    for word in text.replace(",", " ").replace(";", " ").split():
        try:
            values.add(float(word))
        except ValueError:
            raise InputError(f"{label}: {word} is not a number. Write values such as 1, 1.5, 2.") from None
    return Axis(parameter, tuple(sorted(values)))


def suggested_axis(parameter: str, problem: Problem, method: Method) -> Axis:
    """Values on both sides of the default."""
    if parameter in DEFAULT_VALUES:
        return Axis(parameter, DEFAULT_VALUES[parameter])
    usual = getattr(Settings(method=method).for_problem(problem), parameter)
    return Axis(parameter, tuple(sorted({math.ceil(usual * share) for share in (0.25, 0.5, 1, 2)})))


@dataclass(frozen=True)
class Sweep:
    """`settings` holds whatever the axes do not vary, and the first seed.

    `further` are runs beyond the grid's `seeds`, each a cell and the number of a seed, counted from 0.
    """

    problem: Problem
    settings: Settings
    across: Axis
    down: Axis
    seeds: int
    further: tuple[tuple[Point, int], ...] = ()

    def __post_init__(self) -> None:
        if self.settings.method == "milp":
            raise InputError("The exact model has no swarm to tune. Choose another method.")
        if self.problem.pins and self.settings.method != "hybrid":
            raise InputError(f"Only {METHOD_NAMES['hybrid']} keeps pinned stops. Choose it, or unpin them.")
        require_support(f"The method {self.settings.method}", self.problem, supported_rules(self.settings.method))
        if self.across.parameter == self.down.parameter:
            raise InputError(f"{self.across.label} is on both axes. Choose two different settings.")
        for axis in (self.across, self.down):
            if not 1 <= len(axis.values) <= MOST_VALUES:
                raise InputError(f"Give {axis.label} from 1 to {MOST_VALUES} values, not {len(axis.values)}.")
        if len(self.trials) > MOST_RUNS:
            raise InputError(
                f"That is {len(self.trials):,} runs, and a sweep may have {MOST_RUNS:,}. Use fewer values or seeds."
            )

    @cached_property
    def points(self) -> list[Point]:
        """The (across, down) values of each cell."""
        return list(product(self.across.values, self.down.values))

    @cached_property
    def runs(self) -> list[tuple[Point, int]]:
        """The cell and the seed's number of each trial. Seed by seed, so that stopping early still covers the grid."""
        return [*((point, seed) for seed in seeds_from(0, self.seeds) for point in self.points), *self.further]

    @cached_property
    def trials(self) -> list[Trial]:
        grid = {point: self.settings_at(point).for_problem(self.problem) for point in self.points}
        first, threads = self.settings.seed, self.settings.threads or 1
        return [
            Trial(self.problem, replace(grid[point], seed=first + seed, threads=threads)) for point, seed in self.runs
        ]

    def settings_at(self, point: Sequence[float]) -> Settings:
        return self.down.applied(self.across.applied(self.settings, point[0]), point[1])

    def label_at(self, point: Sequence[float]) -> str:
        return f"{self.across.label} {point[0]:g}, {self.down.label} {point[1]:g}"
