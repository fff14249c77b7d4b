from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crpso import GreatCircles, InputError, Route, VehicleType, Yard
from crpso.solvers import Particle, Settings, solve
from crpso.solvers.trace import Parking, Refusal, random_particle, trace
from tests.naive import NaiveDecoder
from tests.samples import four_customers, scattered
from tests.strategies import problems

YARD_RULES = st.sampled_from(["nearest", "reference"])


def by_hand(priorities=(0.1, 0.2, 0.3, 0.4), points=((5, 6), (-5, 6), (0, -9)), limits=(10, 10, 10)):
    return Particle(*(np.array(part, float) for part in (priorities, points, limits)))


@settings(max_examples=400)
@given(problems(max_customers=9), st.integers(0, 999), YARD_RULES, st.booleans())
def test_agrees_with_the_naive_decoder_under_every_rule(problem, seed, yard_rule, full_limits):
    particle = random_particle(problem, seed)
    if full_limits:
        particle = replace(particle, load_limits=np.array([kind.capacity for kind in problem.vehicles]))
    assert trace(problem, particle, yard_rule).plan.routes == NaiveDecoder(problem).decode(particle, yard_rule)


@pytest.mark.parametrize(("method", "yard_rule"), [("crpso", "nearest"), ("crpso", "reference"), ("pso", "nearest")])
@pytest.mark.parametrize("seed", range(4))
def test_a_runs_plan_is_the_naive_decoding_of_its_best_particle(method, yard_rule, seed):
    problem = scattered(60, seed)
    result = solve(problem, Settings(method=method, yard_rule=yard_rule, particles=8, iterations=12, seed=seed))
    assert result.plan.routes == NaiveDecoder(problem).decode(result.particle, yard_rule)


def test_far_north_a_degree_of_longitude_counts_for_less():
    base = four_customers()
    problem = replace(
        base,
        coordinates="geographic",
        travel=GreatCircles(),
        end="open",
        depot=replace(base.depot, x=10, y=70),
        customers=[replace(base.customers[2], x=10, y=70.1)],
    )
    particle = by_hand([0.5], [(10, 70.2), (10.2, 70.1), (0, 0)])
    assert trace(problem, particle).plan.routes == (Route(2, ["C"]),) == NaiveDecoder(problem).decode(particle)


def test_customers_go_to_the_vehicle_with_the_nearest_point():
    decoding = trace(four_customers(), by_hand())
    assert decoding.plan.routes == (Route(1, "AB", "East"), Route(2, "CD", "West"))
    assert decoding.vehicle_priority.tolist() == [[0, 1, 2], [0, 1, 2], [1, 0, 2], [1, 0, 2]]
    assert decoding.yard_priority[:2].tolist() == [[0, 1], [1, 0]]


def test_the_trace_says_who_refused_and_why():
    decoding = trace(four_customers(), by_hand(limits=(4, 10, 10)))
    _, b, _, d = decoding.placements
    assert (b.refusals, b.vehicle) == ((Refusal(1, "it would pass its load limit"),), 2)
    assert d.vehicle is None
    assert d.refusals[-1] == Refusal(3, "no yard slot is left for another vehicle")
    assert decoding.parkings[1] == Parking(2, (("East", "full"),), "West", ())


def test_the_two_yard_rules_differ():
    yards = (Yard(id="by the point", x=-20, y=0, slots=1), Yard(id="by the last stop", x=7, y=9, slots=1))
    problem = four_customers(
        yards=yards, customers=four_customers().customers[:2], fleet=[VehicleType(count=1, capacity=10)]
    )
    particle = by_hand([0.1, 0.2], [(-19, 0)], [10])
    assert trace(problem, particle, "nearest").plan.routes[0].yard == "by the last stop"
    assert trace(problem, particle, "reference").plan.routes[0].yard == "by the point"


@given(problems(max_customers=9), st.integers(0, 999), YARD_RULES)
def test_replaying_the_trace_gives_the_plan(problem, seed, yard_rule):
    decoding = trace(problem, random_particle(problem, seed), yard_rule)
    routes = {}
    for step in decoding.placements:
        asked = [refusal.vehicle for refusal in step.refusals] + [step.vehicle] * bool(step.vehicle)
        assert asked == (decoding.vehicle_priority[step.customer, : len(asked)] + 1).tolist()
        if step.vehicle:
            routes.setdefault(step.vehicle, []).insert(step.position, problem.customers[step.customer].id)
    for parking in decoding.parkings:
        routes[parking.vehicle] = [stop for stop in routes[parking.vehicle] if stop not in parking.dropped]
    assert {v: tuple(stops) for v, stops in routes.items() if stops} == {
        r.vehicle: r.stops for r in decoding.plan.routes
    }


def test_a_particle_of_another_problem_is_refused():
    with pytest.raises(InputError, match="other customers"):
        trace(scattered(12), by_hand())
