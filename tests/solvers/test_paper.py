import math

import numpy as np
import pytest

from crpso import InputError, Settings, VehicleType, read, solve
from crpso.solvers.history import MOST_FRAMES, MOST_POINTS
from crpso.solvers.kernels.flight import Pulls, move
from crpso.solvers.particle_space import ParticleSpace
from tests import naive
from tests.samples import four_customers, scattered


def test_particles_have_the_papers_dimensions_and_start_at_rest():
    problem = four_customers()
    swarm = ParticleSpace(problem).random_swarm(5, seed=1)
    assert swarm.position.shape == (5, 4 + 2 * 3 + 3)
    assert ParticleSpace(problem, has_points=False).random_swarm(5, seed=1).position.shape == (5, 4 + 3)
    assert swarm.lowest.tolist() == [0] * 4 + [-9] * 3 + [0] * 3 + [0] * 3
    assert swarm.highest.tolist() == [1] * 4 + [9] * 3 + [12] * 3 + [10] * 3
    assert not swarm.velocity.any()


def test_a_move_follows_equations_24_to_29():
    space = ParticleSpace(scattered(30))
    swarm, other = space.random_swarm(3, seed=1), space.random_swarm(3, seed=2).position
    swarm.best_position[0], swarm.leader[:], swarm.velocity[0] = other[0], other[1], other[2] - other[0]
    u = naive.uniform_numbers(int(swarm.random[0, 0]))
    rows = (swarm.position[0], swarm.velocity[0], other[0], other[1], swarm.lowest, swarm.highest)
    expected = np.array([naive.move(*dimension, 0.7, 1.5, 2.5, u) for dimension in zip(*rows, strict=True)])
    move(swarm, 0, Pulls(0.7, 1.5, 2.5))
    assert 0 < (expected[:, 1] == 0).sum() < len(expected), "some dimensions must be clamped, and some not"
    np.testing.assert_allclose(np.stack([swarm.position[0], swarm.velocity[0]], 1), expected, rtol=1e-12)


def test_inertia_falls_in_a_straight_line():
    result = solve(four_customers(), Settings(method="crpso", particles=3, iterations=6), record=True)
    assert [frame.inertia for frame in result.history] == pytest.approx([0.9, 0.8, 0.7, 0.6, 0.5, 0.4])


def test_without_pulls_the_swarm_never_moves():
    curve = solve(scattered(), Settings(method="crpso", particles=10, iterations=8, cp=0, cg=0)).curve
    assert len({(point.best, point.mean) for point in curve}) == 1
    assert [point.evaluations for point in curve] == list(range(10, 90, 10))


def test_reference_points_beat_plain_pso():
    plans = [
        solve(scattered(60), Settings(method=method, particles=30, iterations=60)).plan for method in ("crpso", "pso")
    ]
    assert not plans[0].unserved
    assert plans[0].distance < plans[1].distance


def test_history_is_bounded_and_keeps_both_ends():
    result = solve(scattered(), Settings(method="crpso", particles=300, iterations=450), record=True)
    assert MOST_FRAMES / 2 <= len(result.history) <= MOST_FRAMES
    assert (result.history[0].iteration, result.history[-1].iteration) == (1, 450)
    assert result.history[-1].routes == result.plan.routes
    assert math.prod(result.history[0].reference_points.shape[:2]) <= MOST_POINTS
    assert result.history[-1].diversity < result.history[0].diversity


def test_a_swarm_too_large_for_memory_is_refused():
    fleet = [VehicleType(count=10_000, capacity=10)]
    with pytest.raises(InputError, match="allows a swarm of 666"):
        solve(four_customers(fleet=fleet), Settings(method="crpso", particles=1000))


def test_the_papers_settings_serve_all_of_solomon_at_a_mean_under_1075(public_data):
    plans = [solve(read(path), Settings(method="crpso")).plan for path in sorted(public_data.glob("solomon/*.txt"))]
    assert len(plans) == 56
    assert not any(plan.unserved for plan in plans)
    assert np.mean([plan.distance for plan in plans]) <= 1075
