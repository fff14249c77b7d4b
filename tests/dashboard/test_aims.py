from dataclasses import replace

import pytest

from crpso import VehicleType, read
from crpso.dashboard.aims import aim_after_edit, as_solved_by, set_aside_note, with_starting_aims
from crpso.model.objective import objective_of
from tests.samples import four_customers, sample_with

LIST = b"id,type,lat,lon,demand,open,close\nD,depot,52,5,,6:00,\nA,customer,52.1,5,4,8:00,10:00\n"


def uploaded(**options):
    return with_starting_aims(read(LIST, name="stops.csv", **options))


@pytest.mark.parametrize(
    ("options", "aim"), [({}, "vehicles"), ({"capacity": 9}, "vehicles"), ({"capacity": 9, "vehicles": 2}, "cost")]
)
def test_a_list_starts_on_fewest_vehicles_unless_it_counts_them(options, aim):
    assert (uploaded(**options).aim, uploaded(**options).margin) == (aim, 10)


def test_planar_data_starts_as_it_is():
    assert with_starting_aims(four_customers(fleet=())) == four_customers(fleet=())


def test_the_starting_aim_gives_way_to_costs_and_a_chosen_one_does_not():
    def aim_with_costs(problem):
        return aim_after_edit(problem, replace(problem, fleet=[replace(problem.fleet[0], cost_per_hour=30)])).aim

    assert aim_with_costs(uploaded(capacity=9)) == "cost"
    assert aim_with_costs(replace(uploaded(capacity=9, vehicles=2), aim="vehicles")) == "vehicles"
    assert aim_after_edit(uploaded(), replace(uploaded(), fleet=[VehicleType(count=2, capacity=9)])).aim == "cost"


def test_only_the_papers_methods_do_without_the_aim_and_the_margin():
    problem = uploaded(capacity=9)
    assert (as_solved_by("hybrid", problem), set_aside_note("hybrid", problem)) == (problem, "")
    assert as_solved_by("pso", problem) == replace(problem, aim="cost", margin=0)
    assert set_aside_note("crpso", problem).endswith("the aim of fewest vehicles and the margin of 10 min.")


@pytest.mark.parametrize(
    ("problem", "title"),
    [
        (four_customers(), "Distance"),
        (uploaded(capacity=9), "Distance (km)"),
        (sample_with({"cost_per_km": 2}), "Cost"),
        (sample_with({}, B={"penalty": 5}), "Cost"),
    ],
)
def test_cost_is_called_distance_until_something_has_a_price(problem, title):
    assert objective_of(problem).title == title
