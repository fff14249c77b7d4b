"""The curves of the last few runs on the same problem, so that a changed setting shows at once."""

from dataclasses import dataclass, field

from crpso.model import Problem
from crpso.solvers import METHOD_NAMES, CurvePoint, Result
from crpso.views.curves import thinned

MOST_EARLIER_RUNS = 5


@dataclass
class EarlierRuns:
    problem: Problem | None = None
    curves: list[tuple[str, list[CurvePoint]]] = field(default_factory=list)

    def remember(self, result: Result | None) -> None:
        if result is None or not result.curve or result.settings.method == "milp":
            return
        settings, curve = result.settings, thinned(result.curve)
        swarm = f"swarm {settings.particles}, Cp {settings.cp:g}, Cg {settings.cg:g}, seed {settings.seed}"
        others = [run for run in self.of(result.plan.problem) if run[1] != curve]
        self.curves = [*others, (f"{METHOD_NAMES[settings.method]}, {swarm}", curve)][-MOST_EARLIER_RUNS:]

    def of(self, problem: Problem) -> list[tuple[str, list[CurvePoint]]]:
        if problem is not self.problem and problem != self.problem:
            self.curves = []
        self.problem = problem
        return self.curves

    def clear(self) -> None:
        self.curves = []
