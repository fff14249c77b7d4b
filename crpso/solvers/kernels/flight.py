"""Moves particles by equations 24 to 29 of the paper."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from crpso.model.travel import Floats
from crpso.solvers.kernels.compiling import allocating_kernel, kernel
from crpso.solvers.kernels.decoder import Encoding, Log, decode
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.randomness import RandomState, uniform
from crpso.solvers.kernels.tours import Tours


class Swarm(NamedTuple):
    """One row for each particle. Fitness is the customers left out first, and then the cost."""

    position: Floats
    velocity: Floats
    best_position: Floats
    unserved: NDArray[np.int64]
    cost: Floats
    best_unserved: NDArray[np.int64]
    best_cost: Floats
    random: RandomState
    lowest: Floats  # X_min and X_max, for each dimension
    highest: Floats
    leader: Floats  # P_g


class Pulls(NamedTuple):
    inertia: float
    cp: float
    cg: float


@kernel
def move(swarm: Swarm, particle: int, pulls: Pulls) -> None:
    x, v, own_best = swarm.position[particle], swarm.velocity[particle], swarm.best_position[particle]
    random = swarm.random[particle]
    for d in range(len(x)):
        towards_own = pulls.cp * uniform(random) * (own_best[d] - x[d])
        towards_leader = pulls.cg * uniform(random) * (swarm.leader[d] - x[d])
        speed = pulls.inertia * v[d] + towards_own + towards_leader  # (24)
        unclamped = x[d] + speed  # (25)
        x[d] = min(max(unclamped, swarm.lowest[d]), swarm.highest[d])  # (26), (28)
        v[d] = speed * (x[d] == unclamped)  # (27), (29)


@allocating_kernel
def advance(
    instance: Instance, encoding: Encoding, swarm: Swarm, pulls: Pulls, tours: Tours, log: Log, first: int, last: int
) -> None:
    """Steps 6, 2, 3 and 4 of §3.3 for some particles. One that was never decoded stays where it started."""
    for particle in range(first, last):
        if swarm.best_cost[particle] < np.inf:
            move(swarm, particle, pulls)
        unserved, cost = decode(instance, encoding, swarm.position[particle], tours, log)
        swarm.unserved[particle], swarm.cost[particle] = unserved, cost
        if (unserved, cost) < (swarm.best_unserved[particle], swarm.best_cost[particle]):
            swarm.best_unserved[particle], swarm.best_cost[particle] = unserved, cost
            for d in range(len(swarm.leader)):
                swarm.best_position[particle, d] = swarm.position[particle, d]
