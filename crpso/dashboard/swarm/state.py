"""What the Swarm page remembers for a visitor: for each problem, its open particle and its latest run."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal
from uuid import uuid4

from crpso.dashboard.swarm.edited_particle import EditedParticle
from crpso.dashboard.swarm.example import small_particle, small_problem
from crpso.dashboard.swarm.paper_problem import as_in_paper, unpinned
from crpso.errors import InputError
from crpso.model import Problem, YardRule
from crpso.model.units import format_distance
from crpso.solvers import METHOD_NAMES, Particle, Result, Settings
from crpso.solvers.trace import random_particle
from crpso.views.swarm import problem_scene, replay_scene
from crpso.views.text import script_json

View = Literal["particle", "replay"]
Subject = Literal["example", "own"]


class ProblemState:
    """`full_problem` is complete and has no pins. `problem` is what the paper's method keeps of it."""

    def __init__(self, problem: Problem, example: Particle | None = None) -> None:
        self.full_problem, self.problem = problem, as_in_paper(problem)
        self.example, self.token = example, uuid4().hex
        self.yard_rule: YardRule = "nearest"
        self.run: Result | None = None
        self._seen: dict[str, Result] = {}
        self._replay: str | None = None
        self._draws = 0
        if example:
            self.open_example()
        else:
            self.open_random()

    @cached_property
    def problem_scene(self) -> str:
        return script_json(problem_scene(self.problem))

    @cached_property
    def full_problem_scene(self) -> str:
        return script_json(problem_scene(self.full_problem))

    @property
    def run_keeps_more(self) -> bool:
        """Whether the run kept rules that the paper's method leaves out."""
        if self.run is None or self.problem is self.full_problem:
            return False
        return unpinned(self.run.plan.problem) != self.problem

    @property
    def has_best(self) -> bool:
        """Plain PSO has no reference points, the exact model no particle, and a later order no priority."""
        best = self.run.particle if self.run else None
        sizes = len(self.problem.customers), len(self.problem.vehicles)
        return best is not None and (len(best.priorities), len(best.reference_points)) == sizes

    @property
    def has_papers_best(self) -> bool:
        return self.run is not None and self.run.settings.method == "crpso" and self.has_best

    def follow(self, source: str, result: Result | None) -> None:
        """Take up a source's result if it is a new run of this problem. A particle changed by hand stays open."""
        seen = self._seen.get(source)
        if result is None or result is seen or unpinned(result.plan.problem) not in (self.full_problem, self.problem):
            return
        self._seen[source] = result
        if seen and seen.particle is result.particle and seen.history is result.history:
            return
        self.run, self._replay = result, None
        if self.has_best and not self.example and not self.edited.changed:
            self.open_best()

    def open_example(self) -> None:
        assert self.example is not None
        self.edited = EditedParticle(self.problem, self.example, "A made-up particle")

    def open_random(self) -> None:
        self._draws += 1
        remark = "A swarm starts from particles like this, so expect a poor plan."
        self.edited = EditedParticle(
            self.problem, random_particle(self.problem, self._draws), "A random particle", remark
        )

    def open_best(self) -> None:
        assert self.run is not None and self.run.particle is not None
        self.yard_rule = self.run.settings.yard_rule
        origin = f"Best particle · {METHOD_NAMES[self.run.settings.method]}"
        self.edited = EditedParticle(self.problem, self.run.particle, origin, _why_plans_differ(self.run))

    def replay(self) -> str:
        """The run's scene, or nothing if no run of this very problem was recorded."""
        if self._replay is None:
            self._replay = _replay_of(self.run) if self.run and self.run.history else ""
        return self._replay


@dataclass
class SwarmState:
    view: View = "particle"
    subject: Subject = "example"
    pulls: dict[str, float] = field(default_factory=lambda: {"Cp": Settings().cp, "Cg": Settings().cg})
    answered_batch: str = ""
    example: ProblemState = field(default_factory=lambda: ProblemState(small_problem(), small_particle()))
    own: ProblemState | None = None

    def state_of(self, problem: Problem) -> ProblemState:
        problem = unpinned(problem)
        if self.own is None or self.own.full_problem != problem:
            self.own = ProblemState(problem)
        return self.own


def _why_plans_differ(run: Result) -> str:
    distance = format_distance(run.plan.distance, run.plan.problem.geographic)
    if run.settings.method == "hybrid":
        return f"Local search made that run's plan of {distance}. Decoding alone gives another plan, shown here."
    return "Your plan has been changed since that run, so it differs from this one." if run.changes else ""


def _replay_of(run: Result) -> str:
    best, problem = run.particle, unpinned(run.plan.problem)
    if best and (len(best.priorities), len(best.load_limits)) != (len(problem.customers), len(problem.vehicles)):
        return ""
    try:
        return script_json(replay_scene(problem, run.history, run.settings.yard_rule))
    except InputError:  # the run used a stop or a yard that has since been taken away
        return ""
