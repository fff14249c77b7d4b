"""The swarm together with its plans: how a particle's move changes its routes, and its routes its position."""

from itertools import compress
from typing import NamedTuple

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.hybrid.candidate import Candidate, Integers, in_use, numbering_like
from crpso.solvers.hybrid.decomposition import inherits_sectors, is_large
from crpso.solvers.kernels.flight import Pulls, Swarm, move
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.takeover import write_position
from crpso.solvers.particle_space import ParticleSpace

CLOSE = 0.4  # of the distance before the move
GIVING_UP_RATE = 1.1  # of the run is spent on the leader's plan, times the share of the swarm that is ahead


class Offer(NamedTuple):
    """The guide's route through this stop."""

    guide: Candidate
    stop: int


class Flight(NamedTuple):
    plan: Candidate
    offers: list[Offer]
    order: Integers  # all customers, by their priorities in the particle


class PlanSwarm:
    """Every plan's vehicles are numbered like the leader's, so that a dimension means the same in all particles."""

    def __init__(self, instance: Instance, space: ParticleSpace, swarm: Swarm, plans: list[Candidate]) -> None:
        self.instance, self.space, self.swarm = instance, space, swarm
        self.plans, self.bests = list(plans), list(plans)
        swarm.cost[:] = [plan.plan_cost for plan in plans]
        self.lead(min(plans, key=lambda plan: plan[:2]))

    def lead(self, plan: Candidate) -> None:
        self.leader = plan
        self._write(plan, self.swarm.leader)

    def fly(self, particle: int, pulls: Pulls, fraction: float) -> Flight:
        """A vehicle whose reference point lands close to a guide's is offered that guide's route.

        The guides are the leader and the particle's own best. `fraction` is the share of the run that is over.
        """
        swarm, space, n = self.swarm, self.space, self.instance.customers
        numbers = numbering_like(self.instance, self.plans[particle].solution, self.leader.solution)
        own = self.plans[particle].renumbered(numbers)
        best = own if self.bests[particle].cost == own.cost else self._like_the_leader(self.bests[particle])
        by_vehicle = swarm.velocity[particle, n:].reshape(3, -1)
        by_vehicle[:] = by_vehicle[:, numbers]
        self._write(own, swarm.position[particle])
        self._write(best, swarm.best_position[particle])
        before = space.points(swarm.position[particle]).copy()
        move(swarm, particle, pulls)
        after = space.points(swarm.position[particle])

        guides = ((self.leader, space.points(swarm.leader)), (best, space.points(swarm.best_position[particle])))
        offers = []
        for guide, target in guides if inherits_sectors(n) else ():
            was, now = np.hypot(*(before - target).T), np.hypot(*(after - target).T)
            close = (now < CLOSE * was) & in_use(guide.solution) & ~self.instance.vehicles["pinned"]
            offers += [Offer(guide, first) for first in guide.solution.following[n:][close].tolist()]
        # A particle that may take over a guide's whole plan does so if its points go over halfway there.
        for guide, target in compress(guides, (self._gives_up(particle, fraction), is_large(n))):
            if ((after - before) * (target - before)).sum() > ((target - before) ** 2).sum() / 2:
                own = guide
                break
        return Flight(own, offers, np.argsort(swarm.position[particle, :n], kind="stable"))

    def _gives_up(self, particle: int, fraction: float) -> bool:
        """Whether it would rather work on the leader's plan. The further behind it is, the sooner."""
        ahead = sum(other.beats(self.bests[particle]) for other in self.bests) / len(self.bests)
        return not inherits_sectors(self.instance.customers) or fraction > 1 - GIVING_UP_RATE * ahead

    def land(self, particle: int, plan: Candidate, best_seen: Candidate) -> None:
        """Keep the plan that local search ended on, and the best that it passed."""
        self.plans[particle] = plan
        self.swarm.cost[particle], self.swarm.unserved[particle] = plan.plan_cost, plan.unserved
        self._write(self._like_the_leader(plan) if len(self.plans) > 1 else plan, self.swarm.position[particle])
        if best_seen.beats(self.bests[particle]):
            self.bests[particle] = best_seen

    def _like_the_leader(self, plan: Candidate) -> Candidate:
        return plan.renumbered(numbering_like(self.instance, plan.solution, self.leader.solution))

    def _write(self, plan: Candidate, position: Floats) -> None:
        write_position(self.instance, self.space.encoding.positions, plan.solution.following, position)
        load_limits = slice(-self.space.vehicles, None)
        position[load_limits] = self.space.highest[load_limits]  # local search may fill any vehicle
