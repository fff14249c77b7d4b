"""How to search. Settings validate themselves."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

from crpso.errors import InputError
from crpso.model import Problem, YardRule
from crpso.solvers.variants import step_slowness

Method = Literal["hybrid", "crpso", "pso", "milp"]

METHOD_NAMES: dict[Method, str] = {
    "hybrid": "CRPSO + local search",
    "crpso": "CRPSO (the paper's)",
    "pso": "Plain PSO (the paper's baseline)",
    "milp": "Exact model (MILP)",
}

PAPER_METHODS = frozenset({"crpso", "pso"})
PAPER_PARTICLES = 100
PAPER_ITERATIONS = 200
PARTICLE_SECONDS = 14_000  # a particle needs about a second for each so many customers squared
MOST_PARTICLES = 1_000
MOST_ITERATIONS = 100_000
MOST_SECONDS = 86_400
MOST_THREADS = 256
STRONGEST_PULL = 10


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`None` means the method's default for the problem's size.

    A `time_limit` without `iterations` means "use this long"; with them it is a cap. `threads` defaults to all cores.
    `pooling` lets `hybrid` recombine the good routes that it has seen.
    """

    method: Method = "hybrid"
    particles: int | None = None
    iterations: int | None = None
    cp: float = 2.0
    cg: float = 2.0
    inertia_start: float = 0.9
    inertia_end: float = 0.4
    seed: int = 1
    time_limit: float | None = None
    threads: int | None = None
    yard_rule: YardRule = "nearest"
    pooling: bool = True

    def __post_init__(self) -> None:
        if self.method not in METHOD_NAMES:
            raise InputError(f"There is no method {self.method}. Choose from {', '.join(METHOD_NAMES)}.")
        if self.yard_rule not in get_args(YardRule):
            raise InputError(f"There is no yard rule {self.yard_rule}. Choose nearest or reference.")
        if self.yard_rule == "reference" and self.method != "crpso":
            raise InputError("The reference yard rule belongs to the method crpso. Choose it, or the nearest rule.")
        self._require_whole("particles", "The swarm size", 1, MOST_PARTICLES)
        self._require_whole("iterations", "The number of iterations", 1, MOST_ITERATIONS)
        self._require_whole("threads", "The number of threads", 1, MOST_THREADS)
        self._require_whole("seed", "The seed", 0, 2**32 - 1)
        for label, value, most in (
            ("Cp", self.cp, STRONGEST_PULL),
            ("Cg", self.cg, STRONGEST_PULL),
            ("The first inertia", self.inertia_start, 2),
            ("The last inertia", self.inertia_end, 2),
        ):
            if not 0 <= value <= most:
                raise InputError(f"{label} must be from 0 to {most}, not {value:g}.")
        if self.time_limit is not None and not 0 < self.time_limit <= MOST_SECONDS:
            raise InputError(f"The time limit must be above 0 and at most {MOST_SECONDS:,} seconds.")

    def for_problem(self, problem: Problem) -> "Settings":
        """With the default swarm size filled in, and the default iterations unless the time limit takes their place."""
        if self.method == "milp":
            return self
        particles, iterations = PAPER_PARTICLES, PAPER_ITERATIONS
        if self.method == "hybrid":
            seconds = self.time_limit / step_slowness(problem) if self.time_limit and not self.iterations else None
            particles, iterations = _hybrid_effort(len(problem.customers), seconds)
        return replace(
            self,
            particles=self.particles or particles,
            iterations=self.iterations or (None if self.time_limit else iterations),
        )

    def _require_whole(self, field: str, label: str, least: int, most: int) -> None:
        value = getattr(self, field)
        if value is None:
            return
        if not (least <= value <= most and value % 1 == 0):
            raise InputError(f"{label} must be a whole number from {least} to {most:,}, not {value}.")
        object.__setattr__(self, field, int(value))


def _hybrid_effort(customers: int, seconds: float | None) -> tuple[int, int]:
    """Particles and iterations. A large problem gains more from one long search than from several short ones."""
    particles = 8 if customers <= 150 else 4 if customers <= 300 else 2 if customers <= 1_000 else 1
    if seconds and customers:
        affordable = round(PARTICLE_SECONDS * seconds / customers**2)
        particles = min(particles, max(2, affordable))
    return particles, 40 if customers <= 200 else 15
