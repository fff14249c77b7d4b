"""The particle that is open on the page, with the changes made to it by hand."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

import numpy as np

from crpso.model import Plan, Problem, YardRule
from crpso.solvers import Particle
from crpso.solvers.particle_space import ParticleSpace
from crpso.solvers.trace import Decoding, trace


@dataclass(eq=False)
class EditedParticle:
    """`origin` says where the particle came from. Changes are measured from `first_plan`, the first that it gave."""

    problem: Problem
    start: Particle
    origin: str
    remark: str = ""
    token: str = field(default_factory=lambda: uuid4().hex)
    first_plan: Plan | None = None

    def __post_init__(self) -> None:
        self.particle = self.start
        self._decoded: tuple[Particle, Decoding] | None = None

    @property
    def changed(self) -> bool:
        return self.particle is not self.start

    def change(self, changes: Iterable[Mapping[str, Any]]) -> None:
        """Each change sets one `index` of a `part` to a `value`, which is held to its range as in (26) and (28)."""
        space = ParticleSpace(self.problem)
        position = space.position(self.particle)
        parts = {"priorities": position, "points": space.points(position), "limits": position[-space.vehicles :]}
        for change in changes:
            parts[change["part"]][change["index"]] = change["value"]
        self.particle = space.particle(np.clip(position, space.lowest, space.highest))

    def undo(self) -> None:
        self.particle, self.token = self.start, uuid4().hex

    def decode(self, yard_rule: YardRule) -> Decoding:
        particle, known = self.particle, self._decoded
        if known is None or known[0] is not particle or known[1].plan.yard_rule != yard_rule:
            known = self._decoded = particle, trace(self.problem, particle, yard_rule)
        self.first_plan = self.first_plan or known[1].plan
        return known[1]
