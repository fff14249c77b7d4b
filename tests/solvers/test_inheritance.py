"""What a particle takes from the leader, and when."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crpso import Customer, Depot, Problem, Route, Settings, StraightLines, VehicleType
from crpso.solvers.arrays import Arrays
from crpso.solvers.hybrid import cooling
from crpso.solvers.hybrid.engine import Engine
from crpso.solvers.hybrid.inheritance import changed_stops, with_sector
from crpso.solvers.hybrid.swarm import Flight, Offer, PlanSwarm
from crpso.solvers.kernels.flight import Pulls
from crpso.solvers.kernels.neighbours import find_neighbours
from crpso.solvers.particle_space import ParticleSpace
from crpso.solvers.run import Run
from crpso.solvers.solution import routes_of, solution_for, solution_from, stops_of
from tests.samples import scattered

# Two pairs of neighbours to the east, and two to the west.
POSITIONS = {"a": (50, 10), "b": (51, 10), "c": (50, -10), "d": (51, -10)}
POSITIONS |= {name.upper(): (-x, 2 * y) for name, (x, y) in POSITIONS.items()}
EAST_AND_WEST = Problem(
    coordinates="planar",
    travel=StraightLines(),
    depot=Depot(id="depot", x=0, y=0),
    customers=[Customer(id=name, x=x, y=y, demand=1) for name, (x, y) in POSITIONS.items()],
    fleet=[VehicleType(count=4, capacity=2)],
    end="depot",
)


def inherited(own, guide, monkeypatch):
    """Every route of the guide is offered a few times. Nothing is repaired, so all that is gained is inherited."""
    monkeypatch.setattr(cooling, "REPAIR_STEPS", 0)
    with Run(EAST_AND_WEST, Settings(particles=1, iterations=1, threads=1)) as run:
        space = ParticleSpace(EAST_AND_WEST)
        engine = Engine(run, space, space.random_swarm(1, 1), "kept margin")
        own, guide = (
            engine.annealers[0].load(solution_for(EAST_AND_WEST, engine.instance, routes))
            for routes in ([Route(*route) for route in enumerate(plan.split(), 1)] for plan in (own, guide))
        )
        offers = [Offer(guide, stop) for stop in range(8)] * 3
        plan, _ = engine.inheritance.inherit(0, Flight(own, offers, np.arange(8)), -np.inf)
    return {"".join(sorted(route.stops)) for route in routes_of(EAST_AND_WEST, plan.solution)}


def test_only_the_sector_that_is_better_is_inherited(monkeypatch):
    assert inherited("ab cd AC BD", "ac bd AB CD", monkeypatch) == {"ab", "cd", "AB", "CD"}


def test_a_particle_does_not_become_a_copy_of_its_guide(monkeypatch):
    assert inherited("ab cd AC BD", "ab cd AB CD", monkeypatch) == {"ab", "cd", "AC", "BD"}


@settings(max_examples=100)
@given(st.integers(0, 2**32 - 1))
def test_a_child_serves_no_stop_twice_and_has_only_its_parents_routes_or_parts_of_them(seed):
    random, instance = np.random.default_rng(seed), Arrays(scattered(24), "kept margin").instance()

    def plan():
        routes = np.split(random.permutation(24)[: random.integers(20, 25)], np.sort(random.integers(0, 20, 5)))
        return solution_from(instance, [(vehicle, stops.tolist(), 24) for vehicle, stops in enumerate(routes)])

    own, guide = plan(), plan()
    vehicle, (stop, *_) = next(iter(stops_of(guide).items()))
    child = stops_of(with_sector(instance, own, guide, stop, random))
    served = [stop for stops in child.values() for stop in stops]
    assert len(served) == len(set(served))

    def is_part_of(parent, vehicle):
        stops = child.get(vehicle, [])
        return stops == [stop for stop in stops_of(parent).get(vehicle, []) if stop in stops]

    assert is_part_of(guide, vehicle)
    assert set(stops_of(guide)[vehicle]) <= set(served)
    assert all(is_part_of(own, each) or is_part_of(guide, each) for each in child)


def test_a_route_that_is_driven_backwards_has_not_changed():
    instance = Arrays(EAST_AND_WEST, "kept margin").instance()
    one, turned, swapped = (
        solution_from(instance, [(0, stops, 8), (1, [4, 5, 6, 7], 8)])
        for stops in ([0, 1, 2, 3], [3, 2, 1, 0], [0, 1, 3, 2])
    )
    assert (changed_stops(one, turned).tolist(), changed_stops(one, swapped).tolist()) == ([], [1, 2, 3])


@pytest.mark.parametrize(("cg", "fraction", "gives_up"), [(2, 0.1, False), (2, 0.9, True), (0, 0.9, False)])
def test_late_in_a_run_the_pull_takes_a_particle_that_is_behind_to_the_leaders_plan(cg, fraction, gives_up):
    problem = scattered(80)
    with Run(problem, Settings(particles=2, iterations=1, threads=1)) as run:
        space = ParticleSpace(problem)
        particles = space.random_swarm(2, 1)
        engine = Engine(run, space, particles, "kept margin")
        swarm = PlanSwarm(engine.instance, space, particles, [engine.decoded_plan(particle) for particle in (0, 1)])
    behind = int(swarm.plans[0] is swarm.leader)
    assert (swarm.fly(behind, Pulls(0.5, 2.0, float(cg)), fraction).plan is swarm.leader) == gives_up


@pytest.mark.parametrize("customers", [2, 18, 19, 60])
def test_without_windows_one_ranking_of_neighbours_serves_for_all(customers):
    problem = scattered(customers, end="open", yards=())
    problem = replace(problem, customers=[replace(stop, windows=()) for stop in problem.customers])
    instance = Arrays(problem, "kept margin").instance()
    assert instance.symmetric and not instance.timed
    quick, full = find_neighbours(instance), find_neighbours(instance._replace(symmetric=False))
    assert all(np.array_equal(one, other) for one, other in zip(quick[:4], full[:4], strict=True))
