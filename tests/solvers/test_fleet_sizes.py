import threading
from dataclasses import replace

import pytest

from crpso import Customer, Depot, Problem, Settings, StraightLines, VehicleType, check
from crpso.solvers.fleet_sizes import plans_by_fleet_size
from crpso.views.fleet_chart import fleet_chart

QUICK = Settings(particles=2, iterations=3)


def star(*fleet):
    """Four stops 10 from the depot and 14.14 from their neighbours. Routes are open, so each further vehicle saves."""
    ends = [(10, 0), (0, 10), (-10, 0), (0, -10)]
    stops = [Customer(id=str(number), x=x, y=y, demand=1) for number, (x, y) in enumerate(ends)]
    depot = Depot(id="depot", x=0, y=0)
    return Problem(coordinates="planar", travel=StraightLines(), depot=depot, customers=stops, fleet=fleet)


@pytest.mark.parametrize(
    "fleet",
    [
        [VehicleType(count=6, capacity=4)],
        [VehicleType(count=6, capacity=4, fixed_cost=100)],
        [VehicleType(name="Bike", count=3, capacity=1, fixed_cost=5), VehicleType(count=1, capacity=4, fixed_cost=50)],
    ],
)
def test_every_size_from_the_fewest_to_the_shortest_has_its_best_plan(fleet):
    problem = star(*fleet)
    plans = [result.plan for result in plans_by_fleet_size(problem, QUICK)]
    assert [len(plan.routes) for plan in plans] == [1, 2, 3, 4]
    assert [plan.distance for plan in plans] == pytest.approx([10 * k + (4 - k) * 200**0.5 for k in (1, 2, 3, 4)])
    assert all(plan.problem is problem and not plan.violations and not plan.unserved for plan in plans)
    rows = [trace.name for trace in fleet_chart(plans, plans[1]).data]
    assert rows == ["Distance", "Hours", *(["Cost"] if fleet[0].fixed_cost else [])]


def test_a_known_plan_stays_unless_it_is_beaten_or_serves_fewer():
    problem = star(VehicleType(count=4, capacity=2))
    two, three, _ = plans_by_fleet_size(problem, QUICK)
    half = replace(two, plan=check(problem, two.plan.routes[:1]))
    found = plans_by_fleet_size(problem, QUICK, known=[half, three])
    assert [len(result.plan.routes) for result in found] == [2, 3, 4]
    assert found[1] is three


def test_stopping_keeps_the_plans_so_far():
    stop = threading.Event()
    found = plans_by_fleet_size(
        star(VehicleType(count=4, capacity=4)), QUICK, on_progress=lambda *_: stop.set(), stop=stop
    )
    assert [len(result.plan.routes) for result in found] == [1]
