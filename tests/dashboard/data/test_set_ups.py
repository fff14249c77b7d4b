"""Tomorrow's list gets today's set-up."""

import json
from dataclasses import replace

import pytest

from crpso.dashboard.data import supplies
from crpso.dashboard.data.draft import adopt, edit, source_of
from crpso.dashboard.data.set_up_menu import keep_set_up, use_set_up
from crpso.dashboard.data.uploads import open_file
from crpso.dashboard.state import Workspace
from crpso.model import VehicleType
from crpso.store import data_folder
from crpso.store.set_ups import SetUps
from crpso.travel import GreatCircles
from tests.samples import four_customers

MONDAY = b"id,lat,lon,kg,zork\nA,52.11,5.21,400,7\nB,52.21,5.31,600,9\n"
VANS = (VehicleType(name="Van", count=2, capacity=1200, driver="Driver one", skills="chilled"),)


@pytest.fixture
def space():
    space = Workspace("me", four_customers())
    open_file(space, "monday.csv", MONDAY)
    adopt(space, source_of(space).choosing(columns={"service": 5}), again=True)
    supplies.place_depot(space, 5.0, 52.0, (420, 1080))
    supplies.add_yard(space, 5.4, 52.3)
    edit(space, fleet=VANS, margin=15, travel=GreatCircles(25))
    keep_set_up(space, "Weekdays")
    return space


def test_a_new_day_needs_only_its_list_even_with_the_columns_in_another_order(space):
    monday, tuesday = space.problem, Workspace("me", four_customers())
    open_file(tuesday, "tuesday.csv", b"zork,id,lat,lon,kg\n12,C,52.12,5.22,300\n")
    assert tuesday.problem.customers[0].service == 12
    assert replace(tuesday.problem, name="monday", customers=monday.customers, notes=monday.notes) == monday
    assert any(note.startswith("The set-up “Weekdays” gives the depot, the yards") for note in tuesday.problem.notes)


def test_another_visitor_gets_none_of_it(space):
    stranger = Workspace("them", four_customers())
    open_file(stranger, "monday.csv", MONDAY)
    assert stranger.problem.missing.keys() == {"depot", "fleet"}


def test_its_limits_follow_the_list_s_unit_and_never_cross_measures(space):
    open_file(space, "tonnes.csv", b"id,lat,lon,weight (t),chilled\nC,52.12,5.22,0.3,yes\n")
    assert (space.problem.fleet[0].capacity, space.problem.customers[0].skills) == (1.2, {"chilled"})
    open_file(space, "pallets.csv", b"id,lat,lon,pallets\nC,52.12,5.22,3\n")
    assert space.problem.missing.keys() == {"fleet"}
    assert any("in pallets, but its vehicles' limits in kg" in note for note in space.problem.notes)


def test_a_list_s_own_depot_and_fleet_stand_until_the_set_up_is_chosen(space):
    own = b"id,lat,lon,kg,zork,vehicles,capacity\ndepot,52.3,5.1,0,0,3,900\nC,52.12,5.22,300,5,3,900\n"
    open_file(space, "own.csv", own)
    assert (space.problem.depot.y, len(space.problem.vehicles)) == (52.3, 3)
    use_set_up(space, SetUps("me").all()[0][0])
    assert (space.problem.depot.y, space.problem.fleet) == (52.0, VANS)
    use_set_up(space, None)
    assert (space.problem.depot.y, len(space.problem.vehicles), space.problem.yards) == (52.3, 3, ())


def test_a_list_may_name_the_set_up_s_depots(space):
    supplies.add_depot(space, 5.5, 52.5, "North")
    keep_set_up(space, "weekdays")
    open_file(space, "two.csv", b"id,lat,lon,kg,depot\nC,52.12,5.22,300,north\nD,52.13,5.23,300,\n")
    assert [stop.depot for stop in space.problem.customers] == ["North", None]
    assert len(SetUps("me").all()[0]) == 1


@pytest.mark.parametrize("spoil", [lambda saved: saved | {"format": 2}, lambda saved: saved | {"day": 3}, list])
def test_a_newer_or_damaged_file_is_counted_and_left_as_it_is(space, spoil):
    (path,) = data_folder().glob("set-ups/*/*.json")
    path.write_text(spoilt := json.dumps(spoil(json.loads(path.read_text()))))
    open_file(space, "tuesday.csv", MONDAY)
    assert SetUps("me").all() == ([], 1) and path.read_text() == spoilt
