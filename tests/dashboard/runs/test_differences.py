from dataclasses import replace

from crpso.dashboard.runs.differences import figures_together, moved_stops, same_data
from crpso.model import Pin, Route
from crpso.solvers import Settings
from crpso.solvers.replanning import difference
from tests.exports.samples import BEST_ROUTES, four_served, result_of
from tests.samples import four_customers


def moves(**plans):
    first, *others = plans
    return moved_stops(plans, {name: difference(plans[first], plans[name]) for name in others})


def test_settings_are_listed_only_where_they_differ():
    rows = figures_together({"old": four_served(), "new": four_served(settings=Settings(cp=0.5))})
    assert rows["Cp"] == {"old": "2", "new": "0.5"}
    assert not {"Cg", "Seed", "Rules"} & set(rows)


def test_each_distance_is_measured_against_the_first():
    half = result_of(four_customers(), BEST_ROUTES[:1])
    rows = figures_together({"old": four_served(), "new": half})
    assert rows["Difference"] == {"old": "", "new": "-15.00 (-50.0%)"}
    assert rows["Stops served"] == {"old": "4 of 4", "new": "2 of 4"}


def test_plans_that_all_break_a_rule_are_still_marked():
    late = result_of(four_customers(), [Route(1, ("B", "A"), "East")])
    assert set(figures_together({"old": late, "new": late})["Rules"].values()) == {"BREAKS 1 RULE"}


def test_new_numbers_for_the_same_routes_move_no_stop():
    swapped = result_of(four_customers(), [replace(route, vehicle=3 - route.vehicle) for route in BEST_ROUTES])
    assert moves(old=four_served().plan, new=swapped.plan) == []


def test_a_moved_stop_says_where_it_is_in_each_plan():
    problem = four_customers()
    joined = result_of(problem, [Route(3, ("C", "A", "B"), "East"), Route(2, ("D",), "West")])
    fewer = result_of(replace(problem, customers=problem.customers[:3]), BEST_ROUTES[:1])
    assert moves(old=four_served().plan, joined=joined.plan, fewer=fewer.plan) == [
        {"Stop": "C", "old": "Vehicle 2", "joined": "Vehicle 3 (was numbered 1)", "fewer": "Unserved"},
        {"Stop": "D", "old": "Vehicle 2", "joined": "Not moved", "fewer": "Not in its data"},
    ]


def test_a_name_or_a_pin_does_not_make_the_data_different_but_a_fleet_does():
    plan = four_served().plan
    assert same_data(plan, result_of(four_customers(name="other", pins=[Pin(1, ("A",))]), BEST_ROUTES).plan)
    assert not same_data(plan, result_of(four_customers(fleet=plan.problem.fleet * 2), BEST_ROUTES).plan)
