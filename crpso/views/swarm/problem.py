"""What stays the same under every particle: the places, the fleet and the range of the search."""

from crpso.model import Problem
from crpso.solvers.particle_space import ParticleSpace
from crpso.views.palette import route_colour
from crpso.views.route_map import Scene, route_map
from crpso.views.swarm.plan import indices_of


def problem_scene(problem: Problem) -> Scene:
    space = ParticleSpace(problem)
    low, high = (space.points(corner)[0].tolist() for corner in (space.lowest, space.highest))
    depots = indices_of(problem.depots)
    return {
        "scene": route_map(problem),
        "space": {"low": low, "high": high, "xScale": space.encoding.x_scale},
        "colours": [route_colour(index + 1) for index in range(space.vehicles)],
        "capacities": space.particle(space.highest).load_limits.tolist(),
        "demands": [customer.demand for customer in problem.customers],
        "depots": [depots[problem.depot_of(kind).id] for kind in problem.vehicles],
        "parks": problem.end == "yard",
        "returns": problem.end == "depot",
    }
