"""What the Swarm page remembers for a visitor: for each problem, its open particle and its latest run."""

import json
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal
from uuid import uuid4

from crpso.dashboard.swarm.example import small_particle, small_problem
from crpso.dashboard.swarm.specimen import Specimen
from crpso.errors import InputError
from crpso.model import Problem, YardRule
from crpso.model.units import format_distance
from crpso.solvers import METHOD_NAMES, Particle, Result, Settings
from crpso.solvers.trace import random_particle
from crpso.views.route_map import Scene
from crpso.views.swarm import ground_scene, replay_scene

View = Literal["particle", "replay"]
Subject = Literal["example", "own"]


def as_text(scene: Scene) -> str:
    return json.dumps(scene, separators=(",", ":"), allow_nan=False)


class Study:
    """One complete problem without pins, which the paper's decoder does not know."""

    def __init__(self, problem: Problem, example: Particle | None = None) -> None:
        self.problem, self.example, self.token = problem, example, uuid4().hex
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
    def ground(self) -> str:
        return as_text(ground_scene(self.problem))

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
        if result is None or result is seen or unpinned(result.plan.problem) != self.problem:
            return
        self._seen[source] = result
        if seen and seen.particle is result.particle and seen.history is result.history:
            return
        self.run, self._replay = result, None
        if self.has_best and not self.example and not self.specimen.changed:
            self.open_best()

    def open_example(self) -> None:
        assert self.example is not None
        self.specimen = Specimen(self.problem, self.example, "A made-up particle")

    def open_random(self) -> None:
        self._draws += 1
        remark = "A swarm starts from particles like this, so expect a poor plan."
        self.specimen = Specimen(self.problem, random_particle(self.problem, self._draws), "A random particle", remark)

    def open_best(self) -> None:
        assert self.run is not None and self.run.particle is not None
        self.yard_rule = self.run.settings.yard_rule
        origin = f"Best particle · {METHOD_NAMES[self.run.settings.method]}"
        self.specimen = Specimen(self.problem, self.run.particle, origin, _why_plans_differ(self.run))

    def replay(self) -> str:
        """The run's scene, or nothing if no run of this very problem was recorded."""
        if self._replay is None:
            self._replay = _replay_of(self.problem, self.run) if self.run and self.run.history else ""
        return self._replay


@dataclass
class SwarmState:
    view: View = "particle"
    subject: Subject = "example"
    pulls: dict[str, float] = field(default_factory=lambda: {"Cp": Settings().cp, "Cg": Settings().cg})
    answered_batch: str = ""
    example: Study = field(default_factory=lambda: Study(small_problem(), small_particle()))
    own: Study | None = None

    def study_of(self, problem: Problem) -> Study:
        problem = unpinned(problem)
        if self.own is None or self.own.problem != problem:
            self.own = Study(problem)
        return self.own


def unpinned(problem: Problem) -> Problem:
    return replace(problem, pins=()) if problem.pins else problem


def _why_plans_differ(run: Result) -> str:
    distance = format_distance(run.plan.distance, run.plan.problem.geographic)
    if run.settings.method == "hybrid":
        return f"Local search made that run's plan of {distance}. Decoding alone gives another plan, shown here."
    return "Your plan has been changed since that run, so it differs from this one." if run.changes else ""


def _replay_of(problem: Problem, run: Result) -> str:
    best = run.particle
    if best and (len(best.priorities), len(best.load_limits)) != (len(problem.customers), len(problem.vehicles)):
        return ""
    try:
        return as_text(replay_scene(problem, run.history, run.settings.yard_rule))
    except InputError:  # the run used a stop or a yard that has since been taken away
        return ""
