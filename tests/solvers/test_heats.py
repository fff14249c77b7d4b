import pytest

from crpso.solvers.arrays import build_instance
from crpso.solvers.hybrid.heats import HOTTEST_REHEATED, WARMING, Heats
from crpso.solvers.kernels.anneal import Stretch
from crpso.solvers.solution import solution_from
from tests.samples import four_customers

COMMON = Stretch(steps=100, first=1.0, last=0.1)


def plan(*routes):
    return solution_from(
        build_instance(four_customers()), [(vehicle, stops, 4) for vehicle, stops in enumerate(routes)]
    )


def test_a_particle_that_lands_on_anothers_plan_is_reheated_until_it_finds_a_new_one():
    heats = Heats(particles=2, typical=1.0)
    usual = [heats.stretch(particle, COMMON).first for particle in range(2)]
    heats.land(0, plan([0, 1], [2, 3]))
    heats.land(1, plan([3, 2], [0, 1]))  # the same legs, on other vehicles
    assert [heats.stretch(particle, COMMON).first for particle in range(2)] == [usual[0], WARMING * usual[1]]
    heats.land(1, plan([0, 2], [1, 3]))
    assert usual[1] < heats.stretch(1, COMMON).first < WARMING * usual[1]


def test_reheating_has_a_ceiling():
    heats = Heats(particles=1, typical=2.0)
    for _ in range(2_000):
        heats.land(0, plan([0, 1], [2, 3]))
    assert heats.stretch(0, COMMON).first == pytest.approx(2 * HOTTEST_REHEATED)
