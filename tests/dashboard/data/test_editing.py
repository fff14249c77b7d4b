"""Edits and new choices on the Data page, without a browser."""

import math
from dataclasses import replace

import pytest

from crpso.dashboard.data import supplies
from crpso.dashboard.data.draft import adopt, edit, source_of, waiting_file
from crpso.dashboard.data.editors import edited
from crpso.dashboard.data.tables import fleet_editor, stops_editor, yards_editor
from crpso.dashboard.data.typed import typed_windows, windows_text
from crpso.dashboard.data.uploads import open_file
from crpso.dashboard.plan_changes import undo
from crpso.dashboard.state import Workspace
from crpso.errors import InputError
from crpso.exports import export
from crpso.model import Pin, Route, VehicleType, check
from crpso.solvers import Result, Settings
from tests.samples import four_customers

LIST = b"id,lat,lon,kg,boxes,remark\nA,52.1234567,5.2,40,1,x17\nB,52.2,5.3,60,2,x18\n"


@pytest.fixture
def space():
    space = Workspace("local", four_customers())
    open_file(space, "monday.csv", LIST)
    return space


def changes(edited_rows=None, added_rows=(), deleted_rows=()):
    return {"edited_rows": edited_rows or {}, "added_rows": added_rows, "deleted_rows": deleted_rows}


def test_an_edited_cell_leaves_the_rest_of_its_stop_exact(space):
    before = space.problem.customers
    after = edited(
        stops_editor(space.problem), before, changes({0: {"windows": "8-12; 14:00-17:00"}}, deleted_rows=[1])
    )
    assert after == (replace(before[0], windows=((480, 720), (840, 1020))),)


def test_a_new_row_waits_for_what_it_lacks(space):
    editor = yards_editor(space.problem)
    with pytest.raises(InputError, match="Row 1: Give its longitude"):
        edited(editor, (), changes(added_rows=[{"y": 52.3, "slots": 3}]))
    (yard,) = edited(editor, (), changes(added_rows=[{"y": 52.3, "x": 5.0, "slots": 2, "hours": "6-22"}]))
    assert (yard.slots, yard.open, yard.close) == (2, 360, 1320)


def test_an_emptied_limit_is_no_limit(space):
    van = VehicleType(name="Van", count=2, capacity=10, max_shift=480, max_stops=5)
    cells = {0: {"max_shift": None, "max_stops": None, "volume": 3}}
    fleet = edited(fleet_editor(space.problem), [van], changes(cells, [{"name": "Bike", "count": 1, "capacity": 2}]))
    assert fleet[0] == replace(van, max_shift=math.inf, max_stops=None, volume=3)
    assert fleet[1] == VehicleType(name="Bike", count=1, capacity=2)


@pytest.mark.parametrize("geographic", [True, False])
@pytest.mark.parametrize("windows", [((480, 720), (840, 1440)), ((1380, 1500),), ((1470, 1560),), ((1200, math.inf),)])
def test_windows_read_back_as_they_are_shown(windows, geographic):
    assert typed_windows(windows_text(windows, geographic), geographic) == windows


def test_choosing_another_column_keeps_what_was_supplied_by_hand(space):
    supplies.place_depot(space, 5.0, 52.0)
    supplies.set_equal_fleet(space, 100, None)
    supplies.add_yard(space, 5.4, 52.3)
    adopt(space, source_of(space).choosing(columns={"demand": "boxes"}), again=True)
    problem = space.problem
    assert [stop.demand for stop in problem.customers] == [1, 2]
    assert (problem.missing, problem.end, problem.depot.y, problem.fleet[0].capacity) == ({}, "yard", 52, 100)
    assert any("are assumed" in note for note in problem.notes)
    assert not any("no yards" in note or "--" in note for note in problem.notes)


def test_a_swap_leaves_a_clicked_depot_where_it_is(space):
    supplies.place_depot(space, 52.0, 5.0)
    supplies.swap_axes(space)
    assert (space.problem.depot.x, space.problem.customers[1].x) == (52.0, 52.2)
    assert not any("swapped" in note for note in space.problem.notes)


def test_a_file_with_bad_cells_waits_until_they_are_corrected(space):
    current = space.problem
    open_file(space, "tuesday.csv", LIST.replace(b"60", b"6O").replace(b"x17", b"x,17"))
    waiting = waiting_file(space)
    assert space.problem is current
    corrections = {("", 3, 4): "65", ("", 2, 0): 'A,52.1,5.2,40,1,"x,17"'}
    adopt(space, replace(waiting, corrections=corrections), again=True)
    assert [(stop.demand, stop.extra["remark"]) for stop in space.problem.customers] == [(40, "x,17"), (65, "x18")]
    assert waiting_file(space) is None


def test_removing_a_pinned_stop_removes_its_pin():
    space = Workspace("local", four_customers(pins=(Pin(1, ("A", "B")),)))
    edit(space, customers=space.problem.customers[1:])
    assert space.problem.pins == (Pin(1, ("B",)),)


def test_a_saved_plan_opens_as_the_result(space):
    saved = Result(plan=check(four_customers(), []), settings=Settings(), seconds=0.0)
    open_file(space, "plan.json", export(saved, ".json"))
    assert space.result.plan.problem.customers == four_customers().customers
    assert source_of(space) is None


def test_edited_stops_outlive_a_new_reading_and_undo_brings_back_the_old_one(space):
    supplies.place_depot(space, 5.0, 52.0)
    supplies.set_equal_fleet(space, 100, 2)
    first, second = space.problem.customers
    space.set_result(Result(plan=check(space.problem, [Route(1, ("B", "A"))]), settings=Settings(), seconds=0.0))
    edit(space, customers=(replace(first, service=9), second, replace(second, id="C", demand=5)))
    edit(space, customers=space.problem.customers[::2])
    assert "B" not in space.result.plan.routes[0].stops and "A" in space.result.plan.routes[0].stops
    adopt(space, source_of(space).choosing(columns={"demand": "boxes"}), again=True)
    stops = space.result.plan.problem.customers
    assert [(stop.id, stop.demand, stop.service) for stop in stops] == [("A", 1, 9), ("C", 5, 0)]
    undo(space)
    assert (space.problem.customers[0].demand, source_of(space).options.columns) == (40, None)


def test_a_column_of_depots_becomes_a_rule_once_the_depots_are_given(space):
    open_file(space, "two.csv", b"id,lat,lon,kg,depot\nA,52.12,5.22,3,North\nB,52.13,5.23,3,South\n")
    supplies.load_depot(space, b"id,lat,lon\nNorth,52.3,5.2\nSouth,52.0,5.2\n")
    supplies.load_fleet(space, b"name,count,capacity,depot\nVan,1,9,South\n")
    assert [thing.depot for thing in (*space.problem.customers, *space.problem.fleet)] == ["North", "South", "South"]


def test_a_new_list_starts_with_a_margin_and_its_aim_follows_the_fleet(space):
    assert (space.problem.aim, space.problem.margin) == ("vehicles", 10)
    edit(space, margin=5)
    supplies.load_fleet(space, b"name,count,capacity\nVan,2,90\n")
    assert (space.problem.aim, space.problem.margin) == ("cost", 5)
