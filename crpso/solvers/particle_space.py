"""The space that particles fly in: its dimensions, their ranges, and what they mean."""

import math

import numpy as np

from crpso.errors import InputError
from crpso.model import Problem, YardRule
from crpso.model.travel import Floats
from crpso.solvers.kernels.decoder import Encoding
from crpso.solvers.kernels.flight import Pulls, Swarm
from crpso.solvers.kernels.randomness import random_states
from crpso.solvers.result import Particle
from crpso.solvers.settings import Settings
from crpso.travel.estimates import positions

MOST_COORDINATES = 20_000_000  # particles times dimensions: half a gigabyte with velocities and bests


class ParticleSpace:
    """Priorities range over [0, 1], reference points over the bounding box, load limits over [0, capacity]."""

    def __init__(self, problem: Problem, yard_rule: YardRule = "nearest", has_points: bool = True) -> None:
        self.customers, self.vehicles = n, m = len(problem.customers), len(problem.vehicles)
        yards = problem.yards if problem.end == "yard" else ()
        points = positions([*problem.customers, *yards, problem.origin])
        low, high = points.min(axis=0), points.max(axis=0)
        all_demand = sum(customer.demand for customer in problem.customers)
        capacities = [v.capacity if v.capacity < math.inf else all_demand for v in problem.vehicles]
        self.lowest = np.concatenate([np.zeros(n), np.repeat(low, m * has_points), np.zeros(m)])
        self.highest = np.concatenate([np.ones(n), np.repeat(high, m * has_points), capacities])
        self.encoding = Encoding(
            has_points,
            yard_rule == "reference",
            math.cos(math.radians((low[1] + high[1]) / 2)) if problem.geographic else 1.0,
            points,
            min(m, sum(yard.slots for yard in yards)) if yards else m,
        )

    def random_swarm(self, particles: int, seed: int) -> Swarm:
        """Step 1 of §3.3: random positions, at rest."""
        dimensions = len(self.lowest)
        if particles * dimensions > MOST_COORDINATES:
            raise InputError(f"A problem this large allows a swarm of {MOST_COORDINATES // dimensions:,} at most.")
        random = np.random.default_rng(seed)
        position = random.uniform(self.lowest, self.highest, (particles, dimensions))
        unserved, cost = np.full(particles, self.customers, np.int64), np.full(particles, np.inf)
        return Swarm(
            position, np.zeros_like(position), position.copy(), unserved, cost, unserved.copy(), cost.copy(),
            random_states(random, particles), self.lowest, self.highest, position[0].copy(),
        )  # fmt: skip

    def points(self, position: Floats) -> Floats:
        """A view of the reference points of one position or many, with (x, y) as the last axis."""
        flat = position[..., self.customers : position.shape[-1] - self.vehicles]
        return flat.reshape(*position.shape[:-1], 2, flat.shape[-1] // 2).swapaxes(-1, -2)

    def particle(self, position: Floats) -> Particle:
        position = position.copy()
        return Particle(position[: self.customers], self.points(position), position[-self.vehicles :])

    def position(self, particle: Particle) -> Floats:
        position = np.concatenate([particle.priorities, particle.reference_points.T.ravel(), particle.load_limits])
        if len(particle.priorities) != self.customers or position.shape != self.lowest.shape:
            raise InputError("This particle belongs to a problem with other customers or vehicles.")
        if not np.isfinite(position).all():
            raise InputError("Every priority, reference point and load limit must be a number.")
        position[-self.vehicles :] = np.minimum(position[-self.vehicles :], self.highest[-self.vehicles :])
        return position.astype(np.float64)


def pulls_at(settings: Settings, fraction: float) -> Pulls:
    """Inertia falls in a straight line over the run; `fraction` is (t - 1) / (T - 1)."""
    inertia = settings.inertia_end + (1 - fraction) * (settings.inertia_start - settings.inertia_end)  # (23)
    return Pulls(float(inertia), float(settings.cp), float(settings.cg))


def leading_particle(swarm: Swarm) -> int:
    return int(np.lexsort((swarm.best_cost, swarm.best_unserved))[0])
