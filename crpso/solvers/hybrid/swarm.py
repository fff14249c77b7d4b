"""The swarm together with its plans: how a particle's move changes its routes, and its routes its position."""

import numpy as np

from crpso.model.travel import Floats
from crpso.solvers.hybrid.candidate import Candidate, Integers, in_use, numbering_like
from crpso.solvers.hybrid.decomposition import is_large
from crpso.solvers.kernels.flight import Pulls, Swarm, move
from crpso.solvers.kernels.instance import Instance
from crpso.solvers.kernels.takeover import claim_routes, write_position
from crpso.solvers.particle_space import ParticleSpace
from crpso.solvers.solution import Solution

CLOSE = 0.4  # of the distance before the move; at 1 the swarm soon becomes copies of its leader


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

    def fly(self, particle: int, pulls: Pulls) -> tuple[Solution, Integers]:
        """Move a particle. Returns its new routes, and the order in which to place the stops that they miss.

        A vehicle whose reference point lands close to that of the leader, or of the particle's own best, takes
        over that route. On a large problem, a particle whose points go over halfway there takes over the whole plan.
        """
        swarm, space, n = self.swarm, self.space, self.instance.customers
        numbers = numbering_like(self.instance, self.plans[particle].solution, self.leader.solution)
        own = self.plans[particle].renumbered(numbers)
        best = self.bests[particle]
        best = (
            own
            if best.cost == own.cost
            else best.renumbered(numbering_like(self.instance, best.solution, self.leader.solution))
        )
        by_vehicle = swarm.velocity[particle, n:].reshape(3, -1)
        by_vehicle[:] = by_vehicle[:, numbers]
        self._write(own, swarm.position[particle])
        self._write(best, swarm.best_position[particle])
        before = space.points(swarm.position[particle]).copy()
        move(swarm, particle, pulls)
        after = space.points(swarm.position[particle])

        guides = ((self.leader, space.points(swarm.leader)), (best, space.points(swarm.best_position[particle])))
        order = np.argsort(swarm.position[particle, :n], kind="stable")
        # A stop that this particle skips at a penalty stays out, unless it comes with a route.
        order = order[(self.instance.places["priority"][order] >= 0) | (own.solution.following[order] != order)]
        for guide, target in guides if is_large(n) else ():
            if ((after - before) * (target - before)).sum() > ((target - before) ** 2).sum() / 2:
                return guide.solution, order[self.instance.places["priority"][order] >= 0]

        following, yards = np.arange(len(own.solution.following), dtype=np.uint32), own.solution.yards.copy()
        undecided, reloads = np.ones(len(yards), bool), np.zeros(n, bool)
        pinned = self.instance.vehicles["pinned"]
        for guide, target in guides:
            was, now = np.hypot(*(before - target).T), np.hypot(*(after - target).T)
            taken = np.flatnonzero(undecided & ~pinned & (now < CLOSE * was))
            claim_routes(guide.solution.following, guide.solution.reloads, taken, following, reloads)
            yards[taken], undecided[taken] = guide.solution.yards[taken], False
        kept = np.flatnonzero(undecided & in_use(own.solution))
        claim_routes(own.solution.following, own.solution.reloads, kept, following, reloads)
        return Solution(following, yards, reloads), order

    def land(self, particle: int, plan: Candidate, best_seen: Candidate) -> None:
        """Keep the plan that local search ended on, and the best that it passed."""
        self.plans[particle] = plan
        self.swarm.cost[particle], self.swarm.unserved[particle] = plan.plan_cost, plan.unserved
        self._write(plan, self.swarm.position[particle])
        if best_seen.beats(self.bests[particle]):
            self.bests[particle] = best_seen

    def _write(self, plan: Candidate, position: Floats) -> None:
        write_position(self.instance, self.space.encoding.positions, plan.solution.following, position)
        position[-self.space.vehicles :] = self.space.highest[
            -self.space.vehicles :
        ]  # local search may fill any vehicle
