"""A particle and each step of its decoding."""

import numpy as np

from crpso.model import Plan
from crpso.solvers import Particle
from crpso.solvers.trace import Decoding
from crpso.views.route_map import Scene
from crpso.views.swarm.plan import indices_of, plan_scene

# The scene is sent again after every move of a drag, so it holds only as much of each matrix as can be read.
MOST_CHOICES = 4
MOST_REFUSALS_TOLD = 25
MOST_REFUSALS_IN_ALL = 25_000


def decoding_scene(particle: Particle, decoding: Decoding, before: Plan | None = None) -> Scene:
    """A refusal is `[vehicle, index into reasons]`. `refused` also counts those that were left out."""
    problem = decoding.plan.problem
    customers, yards = indices_of(problem.customers), indices_of(problem.yards)
    choices = (decoding.vehicle_priority[:, :MOST_CHOICES] + 1).tolist()
    told = min(MOST_REFUSALS_TOLD, MOST_REFUSALS_IN_ALL // len(customers))
    reasons: dict[str, int] = {}
    placements = [
        {
            "customer": step.customer,
            "vehicle": step.vehicle,
            "position": step.position,
            "choices": choices[step.customer],
            "refusals": [[vehicle, reasons.setdefault(why, len(reasons))] for vehicle, why in step.refusals[:told]],
            "refused": len(step.refusals),
        }
        for step in decoding.placements
    ]
    parkings = [
        {
            "vehicle": step.vehicle,
            "passed": [[yards[yard], why] for yard, why in step.passed[:told]],
            "refused": len(step.passed),
            "yard": yards.get(step.yard),
            "dropped": [customers[stop] for stop in step.dropped],
        }
        for step in decoding.parkings
    ]
    return {
        **plan_scene(decoding.plan, before),
        "priorities": particle.priorities.round(4).tolist(),
        "points": particle.reference_points.tolist(),
        "limits": particle.load_limits.tolist(),
        "placements": placements,
        "reasons": list(reasons),
        "parkings": parkings,
        "yardChoices": yard_rankings(decoding, MOST_CHOICES),
        "yardRule": decoding.plan.yard_rule,
    }


def yard_rankings(decoding: Decoding, most: int) -> list[list[int]]:
    """Each vehicle's first yards, in the order in which the yard rule tries them. No last stop gives no order."""
    plan, problem = decoding.plan, decoding.plan.problem
    if plan.yard_rule == "reference":
        return decoding.yard_priority[:, :most].tolist()
    rankings: list[list[int]] = [[] for _ in problem.vehicles]
    if problem.end == "yard" and plan.routes:
        last_stops = [problem.customer_by_id[route.stops[-1]] for route in plan.routes]
        nearest = np.argsort(problem.travel.table(last_stops, problem.yards).distance, axis=1, kind="stable")
        for route, ranking in zip(plan.routes, nearest[:, :most].tolist(), strict=True):
            rankings[route.vehicle - 1] = ranking
    return rankings
