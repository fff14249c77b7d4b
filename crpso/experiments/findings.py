"""What the finished runs of a sweep show: each cell's mean, the best cell, and which differences are only noise."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Any

import numpy as np

from crpso.experiments.noise import Difference, behind_best
from crpso.experiments.sweep import PARAMETERS, Sweep
from crpso.experiments.trial import Outcome
from crpso.model.objective import objective_of
from crpso.views.text import counted

NEGLIGIBLE = 0.005  # of the best mean
SURE_SEEDS = 5  # fewer can agree by chance, and so hide the noise


@dataclass(frozen=True)
class Cell:
    """One setting's runs that gave a plan. There is at least one."""

    point: tuple[float, float]
    label: str
    runs: Sequence[Outcome]
    unserved: float  # the mean, without the stops that have a penalty: those are in the cost

    @property
    def costs(self) -> list[float]:
        return [run.cost or 0.0 for run in self.runs]

    @property
    def mean(self) -> float:
        return fmean(self.costs)

    @property
    def deviation(self) -> float | None:
        return float(np.std(self.costs, ddof=1)) if len(self.runs) > 1 else None

    @property
    def vehicles(self) -> float:
        return fmean(len(run.routes) for run in self.runs)

    @property
    def seconds(self) -> float:
        return fmean(run.seconds for run in self.runs)


class Findings:
    """`cells` are ranked as plans are: by customers served, by vehicles under that aim, then by cost.

    `outcomes` are by index of the trial.
    """

    def __init__(self, sweep: Sweep, outcomes: Mapping[int, Outcome]) -> None:
        self.sweep = sweep
        self.outcomes = dict(sorted(outcomes.items()))
        runs: dict[tuple[float, float], list[Outcome]] = {}
        for index, outcome in self.outcomes.items():
            if not outcome.failure:
                runs.setdefault(sweep.runs[index][0], []).append(outcome)
        self.objective = objective_of(sweep.problem)
        optional = {stop.id for stop in sweep.problem.customers if stop.penalty is not None}
        cells = (
            Cell(point, sweep.label_at(point), group, fmean(_missed(run, optional) for run in group))
            for point, group in runs.items()
        )
        self.cells = sorted(cells, key=lambda cell: (*self._before_cost(cell), cell.mean))
        # Leaving a customer out saves cost, so only settings that are level on all before it are compared by it.
        rivals = [cell for cell in self.cells if self._before_cost(cell) == self._before_cost(self.cells[0])]
        differences = behind_best([cell.costs for cell in rivals]) if rivals else []
        self._behind = {cell.point: difference for cell, difference in zip(rivals, differences, strict=True)}

    @property
    def measure(self) -> str:
        return self.objective.name

    @property
    def contenders(self) -> list[Cell]:
        """The best, and the settings that have not been shown to be worse."""
        return [cell for cell in self.cells if (behind := self.behind(cell)) and behind.within_noise]

    @property
    def settled(self) -> bool:
        """Whether one setting is left, or those left are known to be too close to matter."""
        if len(contenders := self.contenders) < 2:
            return True
        widest = max(behind.mean + behind.margin for cell in contenders if (behind := self.behind(cell)))
        return widest <= NEGLIGIBLE * contenders[0].mean and min(len(cell.runs) for cell in contenders) >= SURE_SEEDS

    @property
    def failures(self) -> list[str]:
        return [outcome.failure for outcome in self.outcomes.values() if outcome.failure]

    def behind(self, cell: Cell) -> Difference | None:
        """How far it is behind the best, or None if it serves fewer customers or misses the aim."""
        return self._behind.get(cell.point)

    def ties(self, cell: Cell) -> bool:
        """Whether there are seeds enough to tell, and its distance from the best is only noise."""
        behind = self.behind(cell)
        return behind is not None and math.isfinite(behind.margin) and behind.within_noise

    def standing(self, cell: Cell) -> str:
        behind = self.behind(cell)
        if cell is self.cells[0]:
            return "best"
        if behind is None:
            return "serves fewer stops" if cell.unserved > self.cells[0].unserved else "uses more vehicles"
        if not math.isfinite(behind.margin):
            return "too few seeds to tell"
        return "within noise of the best" if behind.within_noise else "worse than the best"

    def verdict(self) -> str:
        if not self.cells:
            return "No run has given a plan."
        best, *others = self.cells
        sentences = [f"Best on average: {best.label}, at {self.objective.text(best.mean)}."]
        if others:
            sentences.append(self._noise(others))
        if best.unserved:
            sentences.append(f"It leaves {best.unserved:.3g} of the stops unserved, on average.")
        if fewer := sum(cell.unserved > best.unserved for cell in others):
            sentences.append(f"Settings that serve fewer stops: {fewer}.")
        if more := sum(self.behind(cell) is None for cell in others) - fewer:
            sentences.append(f"Settings that use more vehicles: {more}.")
        return " ".join(filter(None, sentences))

    def rows(self) -> list[dict[str, Any]]:
        """A row for each finished run, for JSON and CSV."""
        return [
            {
                **{name: getattr(self.sweep.trials[index].settings, name) for name in ("method", *PARAMETERS, "seed")},
                **outcome.figures(),
                "cost": outcome.cost,
                "distances": self.sweep.problem.travel.description,
            }
            for index, outcome in self.outcomes.items()
        ]

    def _noise(self, others: Sequence[Cell]) -> str:
        margins = [behind.margin for cell in others if (behind := self.behind(cell))]
        if not margins:
            return ""
        if not math.isfinite(max(margins)):
            return "With one seed, a real difference cannot be told from luck."
        ties = sum(map(self.ties, others))
        noise = f"the noise between seeds (about {self.objective.text(fmean(margins))})"
        if ties and self.settled:
            return f"Settled: it and {counted(ties, 'other')} differ by under {NEGLIGIBLE:.1%}, so any of them will do."
        if ties == len(margins):
            return f"Every difference is within {noise}, so no setting is shown to be better. More seeds may tell."
        if not ties:
            return f"Its lead over every other setting is larger than {noise}."
        worse = len(margins) - ties
        return f"Of the others, {ties} {_are(ties)} within {noise} and {worse} {_are(worse)} clearly worse."

    def _before_cost(self, cell: Cell) -> tuple[float, float]:
        return cell.unserved, cell.vehicles if self.sweep.problem.aim == "vehicles" else 0


def _missed(run: Outcome, optional: set[str]) -> int:
    return run.unserved - len(optional.difference(*(route.stops for route in run.routes)) if optional else ())


def _are(count: int) -> str:
    return "is" if count == 1 else "are"
