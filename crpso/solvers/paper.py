"""The paper's CRPSO (§3.3) and its plain PSO baseline (§4.2), with nothing added."""

import math
import threading
from functools import partial

from crpso.solvers.arrays import build_instance
from crpso.solvers.kernels.decoder import decode, no_log
from crpso.solvers.kernels.flight import Pulls, advance
from crpso.solvers.kernels.tours import Tours, empty_tours
from crpso.solvers.particle_space import ParticleSpace, leading_particle, pulls_at
from crpso.solvers.result import Result
from crpso.solvers.run import Best, Run
from crpso.solvers.solution import routes_of, solution_of

WORK_BETWEEN_STOP_CHECKS = 10_000_000  # customers times customers and vehicles, summed over particles


def fly_swarm(run: Run) -> Result:
    problem, settings = run.problem, run.settings
    instance, log, particles = build_instance(problem), no_log(), settings.particles or 1
    space = ParticleSpace(problem, settings.yard_rule, has_points=settings.method == "crpso")
    swarm = space.random_swarm(particles, settings.seed)  # step 1
    work = space.customers * (space.customers + space.vehicles)
    batch = max(1, min(math.ceil(particles / run.threads), WORK_BETWEEN_STOP_CHECKS // work))
    scratch = threading.local()

    def own_tours() -> Tours:
        if not hasattr(scratch, "tours"):
            scratch.tours = empty_tours(instance)
        return scratch.tours

    def advance_batch(pulls: Pulls, first: int) -> int:
        last = min(first + batch, particles)
        advance(instance, space.encoding, swarm, pulls, own_tours(), log, first, last)  # steps 6, 2, 3 and 4
        return last - first

    best, evaluations = None, 0
    pulls = pulls_at(settings, 0.0)
    for iteration, fraction in run.iterations():  # step 7
        evaluations += sum(run.map(partial(advance_batch, pulls), range(0, particles, batch)).values())
        leader = leading_particle(swarm)
        if best is None or (swarm.best_unserved[leader], swarm.best_cost[leader]) < best[:2]:  # step 5
            swarm.leader[:] = swarm.best_position[leader]
            unserved, cost = decode(instance, space.encoding, swarm.leader, own_tours(), log)  # step 8
            best = Best(unserved, cost, routes_of(problem, solution_of(own_tours())), space.particle(swarm.leader))
        pulls = pulls_at(settings, fraction)
        run.report(iteration, evaluations, space, swarm, pulls.inertia, best)
    assert best is not None
    return run.result(best)
