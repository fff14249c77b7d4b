import math
from dataclasses import replace

import pytest
from hypothesis import given
from scipy.stats import lognorm

from crpso.errors import InputError
from crpso.model import Customer, Route, VehicleType, check
from crpso.solvers.replanning import simulate_delays
from tests.samples import four_customers
from tests.solvers.replanning.results import BEST, solved
from tests.strategies import problems


def one_leg(*windows):
    stop = Customer(id="A", x=100, y=0, windows=windows)
    return check(four_customers(customers=(stop,), yards=(), end="open"), [Route(1, ("A",))])


@pytest.mark.parametrize("closes", [100, 115, 140])
def test_one_leg_is_on_time_as_often_as_the_distribution_says(closes):
    sigma = math.sqrt(math.log(1.04))
    leg = lognorm(sigma, scale=100 * math.exp(-(sigma**2) / 2))
    assert (leg.mean(), leg.std()) == pytest.approx((100, 20))
    delays = simulate_delays(one_leg((0, closes)), 0.2, days=20_000)
    assert delays.on_time["A"] == pytest.approx(leg.cdf(closes), abs=0.01)
    assert delays.behind["A"] == pytest.approx(leg.ppf(0.95) - 100, abs=1.5)


def test_a_second_window_catches_a_late_vehicle():
    assert simulate_delays(one_leg((0, 100), (150, 400)), 0.2).late_stops == 0


def test_the_same_seed_gives_the_same_days_and_other_routes_do_not_matter():
    both, one = (check(four_customers(), routes) for routes in (BEST, BEST[:1]))
    assert simulate_delays(both, 0.3).on_time["A"] == simulate_delays(one, 0.3).on_time["A"] < 1
    assert simulate_delays(one, 0.3, seed=2) != simulate_delays(one, 0.3)


@pytest.mark.parametrize(
    "fleet",
    [{"speed_factor": 0.85}, {"reload_minutes": 30}, {"break_minutes": 30, "break_from": 50, "break_until": 60}],
)
def test_speeds_reloads_and_breaks_take_their_time(fleet):
    stops = (Customer(id="A", x=50, y=0, windows=((0, 100),)), Customer(id="B", x=0, y=50, windows=((0, 180),)))
    problem = four_customers(
        customers=stops, yards=(), end="open", fleet=(VehicleType(count=1, capacity=1, max_trips=2),)
    )
    routes = [Route(1, "AB", reloads=("B",))]
    assert simulate_delays(check(problem, routes), 0.1).on_time["B"] > 0.99
    slower = replace(problem, fleet=(replace(problem.fleet[0], **fleet),))
    assert 0.4 < simulate_delays(check(slower, routes), 0.1).on_time["B"] < 0.7


@pytest.mark.parametrize("variation", [-0.1, 1.5, math.nan])
def test_a_variation_that_means_nothing_is_refused(variation):
    with pytest.raises(InputError, match="vary by 0 to 100%"):
        simulate_delays(one_leg(), variation)


@given(problems(day=0.3))
def test_without_variation_the_day_goes_as_planned(problem):
    delays = simulate_delays(solved(problem).plan, 0, days=2)
    assert delays.late_stops == 0
    assert max(delays.behind.values(), default=0) < 1e-5
