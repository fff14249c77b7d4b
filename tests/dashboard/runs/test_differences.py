from copy import copy
from dataclasses import replace

import pytest

from crpso.dashboard.runs.data_differences import data_differences
from crpso.dashboard.runs.differences import figures_together, moved_stops
from crpso.model import Customer, Pin, Route, VehicleType
from crpso.model.fields import REQUIRED, fields_of
from crpso.solvers import Settings
from crpso.solvers.replanning import difference
from tests.exports.samples import BEST_ROUTES, four_served, full_day, result_of
from tests.samples import four_customers, sample_with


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


def test_cost_leads_and_is_compared_where_there_are_costs():
    dear = result_of(sample_with({"fixed_cost": 15}), BEST_ROUTES)
    rows = figures_together({"old": four_served(), "new": dear})
    assert list(rows)[:2] == ["Cost", "Difference"]
    assert (rows["Cost"]["new"], rows["Difference"]["new"], rows["Distance"]["new"]) == (
        "60.00",
        "+30.00 (+100.0%)",
        "30.00",
    )


def test_a_name_or_a_pin_does_not_make_the_data_different():
    assert data_differences(four_customers(), four_customers(name="other", pins=[Pin(1, ("A",))])) == []


def test_differences_in_the_data_are_named_by_their_fields():
    edited = sample_with({"cost_per_hour": 30}, A={"priority": 1}, B={"priority": 1, "skills": "crane"}, margin=4)
    assert data_differences(four_customers(), replace(edited, customers=edited.customers[:3])) == [
        "Margin: 4 instead of 0",
        "1 stop removed",
        "Skills of stop B: crane instead of none",
        "Priority of 2 stops",
        "Cost per hour of vehicle type Vehicle: 30 instead of 0",
    ]


@pytest.mark.parametrize(("part", "kind"), [("customers", Customer), ("fleet", VehicleType)])
def test_every_field_of_a_full_day_can_be_put_in_words(part, kind):
    problem = full_day().plan.problem
    for name, field in fields_of(kind).items():
        for index, thing in enumerate(things := getattr(problem, part)):
            if field.shapes_plan and field.default is not REQUIRED and getattr(thing, name) != field.default:
                plain = copy(thing)
                object.__setattr__(plain, name, field.default)
                other = replace(problem, **{part: (*things[:index], plain, *things[index + 1 :])})
                (difference,) = data_differences(problem, other)
                assert difference.startswith(field.label)
