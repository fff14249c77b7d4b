import math
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from hypothesis import given, settings

import crpso
from crpso.errors import InputError
from crpso.model import Customer, Pin, Route, VehicleType, check
from crpso.model.ranking import rank
from crpso.solvers import Result, Settings
from crpso.solvers.milp import solve_exactly
from tests.brute_force import brute_force
from tests.samples import four_customers, sample_with, scattered
from tests.strategies import problems, random_problem

PATIENT = Settings(method="milp", time_limit=6_000)
MODELLED = {"breaks": False, "trips": False}


def from_routes(problem, routes=(), settings=PATIENT, on_progress=None, stop=None, spent=0.0):
    """With no heuristic, so that the model does all the work."""
    first = Result(plan=check(problem, routes), settings=settings, seconds=spent)
    return solve_exactly(problem, settings, lambda: first, on_progress, stop or threading.Event())


def assert_optimum(result):
    best = brute_force(result.plan.problem)
    ranked, ties = rank(result.plan), (best.vehicles, best.shifts)
    assert (ranked.unserved, ranked.shortfall) == (best.unserved, pytest.approx(best.shortfall, abs=1e-4))
    assert (ranked.cost, ranked.vehicles, ranked.shifts) == pytest.approx((best.cost, *ties), abs=1e-4)
    assert result.optimal and result.lower_bound == result.plan.cost and not result.plan.violations
    assert all(point.lower_bound <= best.cost + 1e-5 for point in result.curve)


def hard_problem():
    problem = scattered(60)
    return replace(problem, customers=[replace(customer, windows=()) for customer in problem.customers])


@settings(max_examples=50)
@given(problems(max_customers=5, day=0.2, hourly_rates=False, distance_rates=False, margin=False, **MODELLED))
def test_it_matches_brute_force(problem):
    with pytest.MonkeyPatch.context() as patch:
        # The safety net would hide a missing row.
        patch.setattr("crpso.solvers.milp.branching._rule_out", lambda model, driven: False)
        assert_optimum(from_routes(problem))


@settings(max_examples=40)
@given(problems(max_customers=4, day=0.5, **MODELLED))
def test_it_matches_brute_force_under_rates_and_a_margin_too(problem):
    assert_optimum(from_routes(problem))


def test_a_vehicle_paid_by_the_hour_waits_at_the_nearer_yard_all_the_same():
    problem = sample_with({"cost_per_hour": 60})
    east, west = problem.yards
    assert_optimum(
        from_routes(replace(problem, customers=problem.customers[:2], yards=[replace(east, open=500), west]))
    )


@settings(max_examples=15)
@given(problems(second_windows=True, max_shift=True, hours=True))
def test_it_matches_brute_force_under_every_rule_of_time(problem):
    assert_optimum(from_routes(problem))


@settings(max_examples=6)
@given(problems())
def test_it_matches_brute_force_from_a_heuristic_plan(problem):
    assert_optimum(crpso.solve(problem, PATIENT))


@pytest.mark.parametrize("seed", range(6))
def test_a_route_that_slips_through_the_model_is_caught_and_ruled_out(seed, monkeypatch):
    """Without its rows on time and load, the model offers late routes and cycles, as its tolerances might."""
    monkeypatch.setattr("crpso.solvers.milp.branching._complete", lambda model: model.make_whole(model.x))
    assert_optimum(from_routes(random_problem(seed, 4, "yard", windows=True)))


def test_stops_that_take_no_time_and_no_room_are_still_driven_to():
    far_twins = [Customer(id=name, x=0, y=100) for name in "XYZ"]
    result = from_routes(four_customers(customers=far_twins, end="open"))
    assert (result.plan.served, result.plan.distance, result.optimal) == (3, 100, True)


def test_serving_one_more_comes_before_any_cost():
    problem = four_customers(fleet=[VehicleType(count=1, capacity=9), VehicleType(count=1, capacity=4, fixed_cost=1e6)])
    result = from_routes(problem, [Route(1, "AB", "East")])
    assert result.plan.served == 3
    assert_optimum(result)


def test_large_units_and_clock_times_change_nothing():
    sample = four_customers()
    epoch, gram = 1.7e9, 1e6
    customers = [
        replace(c, demand=c.demand * gram, windows=[(epoch + start, epoch + end) for start, end in c.windows])
        for c in sample.customers
    ]
    fleet = [VehicleType(count=3, capacity=9 * gram, max_shift=21)]
    assert_optimum(
        from_routes(replace(sample, customers=customers, fleet=fleet, depot=replace(sample.depot, open=epoch)))
    )


@pytest.mark.parametrize(("name", "optimum"), [("c101", 815.24), ("c201", 540.65), ("r101", 1550.09)])
def test_it_proves_solomon_s_tight_instances(public_data, name, optimum):
    (path,) = (path for path in (public_data / "solomon").iterdir() if path.stem.lower() == name)
    result = crpso.solve(crpso.read(path), replace(PATIENT, threads=1))
    assert (result.optimal, round(result.plan.distance, 2), round(result.lower_bound, 2)) == (True, optimum, optimum)


def test_at_the_time_limit_it_gives_a_plan_and_a_bound_below_it():
    result = crpso.solve(hard_problem(), Settings(method="milp", time_limit=1.5))
    assert (result.optimal, result.stopped, result.plan.violations) == (False, False, ())
    assert 0 < result.lower_bound < result.plan.cost


def test_the_warm_start_counts_against_the_time_limit():
    result = from_routes(four_customers(), spent=6_001)
    assert (result.plan.served, result.optimal) == (0, False) and result.seconds >= 6_001


def test_stop_keeps_the_best_plan_and_every_report_keeps_the_rules():
    stop, reports = threading.Event(), []

    def on_progress(progress):
        reports.append(progress)
        if progress.point.lower_bound > reports[0].point.lower_bound:
            stop.set()

    result = crpso.solve(hard_problem(), PATIENT, on_progress=on_progress, stop=stop)
    assert result.stopped and not result.optimal and result.plan.served == 60
    assert [report.plan.violations for report in reports] == [()] * len(reports)
    assert reports[0].point.lower_bound < result.lower_bound < result.plan.cost <= reports[0].plan.cost


def test_several_threads_may_solve_at_once():
    with ThreadPoolExecutor(4) as pool:
        for result in pool.map(from_routes, [random_problem(seed, 5, "yard") for seed in range(8)]):
            assert_optimum(result)


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (scattered(201), "too large .* 201 customers"),
        (scattered(150, fleet=[VehicleType(count=1, capacity=99 + k) for k in range(9)]), "too large .* legs"),
    ],
)
def test_it_declines_before_any_search(problem, words):
    with pytest.raises(InputError, match=words):
        solve_exactly(problem, PATIENT, pytest.fail, None, threading.Event())


@pytest.mark.parametrize(
    ("problem", "words"),
    [
        (four_customers(pins=[Pin(1, ("A",))]), "pinned stops"),
        (sample_with({"max_trips": 2}), "several trips"),
        (sample_with({"break_minutes": 5, "break_from": 10, "break_until": 20}), "breaks"),
    ],
)
def test_it_names_the_rule_that_it_cannot_keep(problem, words):
    with pytest.raises(InputError, match=f"cannot keep {words}. Choose hybrid"):
        crpso.solve(problem, PATIENT)


def test_a_vehicle_without_a_capacity_carries_everything():
    assert_optimum(from_routes(four_customers(fleet=[VehicleType(count=2, capacity=math.inf)])))
