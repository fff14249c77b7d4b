"""A day's rules in the Data page's tables, whose columns come from the declared fields."""

from dataclasses import dataclass, replace
from typing import Annotated

import pytest

from crpso.dashboard.data import tables
from crpso.dashboard.data.editors import edited
from crpso.dashboard.data.tables import addable, depots_editor, fleet_editor, load_column, stops_editor
from crpso.errors import InputError
from crpso.model import Customer, VehicleType
from crpso.model.fields import Field
from tests.exports.samples import full_day
from tests.samples import four_customers


def shown(editor):
    return [key for key in editor.columns if key not in editor.hidden]


def typed(editor, thing, **cells):
    return edited(editor, [thing], {"edited_rows": {0: cells}, "added_rows": [], "deleted_rows": []})[0]


def test_a_plain_list_shows_no_rule():
    assert shown(stops_editor(four_customers())) == ["id", "x", "y", "demand", "windows", "service"]
    plain = ["name", "count", "capacity", "volume", "fixed_cost", "max_shift", "max_stops"]
    assert shown(fleet_editor(four_customers())) == plain


def test_a_rule_shows_on_both_sides_once_it_is_used_or_asked_for():
    problem = four_customers()
    chilled = replace(problem, customers=[replace(stop, skills="chilled") for stop in problem.customers])
    assert "skills" in shown(fleet_editor(chilled))
    offered = [field.name for field in addable(VehicleType, fleet_editor(chilled))]
    assert "break_minutes" in offered and not {"skills", "break_from"} & set(offered)
    added = ["break_minutes", load_column("Roll cages")]
    assert shown(fleet_editor(problem, added))[1:5] == ["load roll cages", "break_minutes", "break_from", "break_until"]
    assert typed(stops_editor(problem, added), problem.customers[0], **{added[1]: 2}).loads == {"roll cages": 2}


def test_every_cell_of_a_full_day_reads_back_as_it_is_shown():
    problem = full_day().plan.problem
    for editor in (stops_editor(problem), fleet_editor(problem), depots_editor(problem)):
        for thing in getattr(problem, editor.part):
            cells = {key: cell for key, cell in editor.cells(thing).items() if not key.startswith("own ")}
            (new,) = edited(editor, [], {"edited_rows": {}, "added_rows": [cells | {"row": 1}], "deleted_rows": []})
            assert vars(new) | {"extra": {}} == vars(thing) | {"extra": {}}


def test_times_are_typed_as_on_a_clock_and_loads_name_their_unit():
    problem = replace(full_day().plan.problem, units={"demand": "kg"})
    editor, van = fleet_editor(problem), VehicleType(count=1, capacity=5)
    van = typed(editor, van, earliest_start="0:00", latest_end="5 pm")
    assert (van.earliest_start, van.latest_end) == (0, 1020)
    with pytest.raises(InputError, match="Row 1: “soon” is not a time"):
        typed(editor, van, latest_end="soon")
    labels = [column["label"] for each in (editor, stops_editor(problem)) for column in each.columns.values()]
    assert {"Capacity (kg)", "Demand (kg)", "Pickup (kg)", "Range (km)"} <= set(labels)


def test_a_new_field_needs_no_edit_here(monkeypatch):
    @dataclass(frozen=True, kw_only=True)
    class Tipping(Customer):
        tip: Annotated[float, Field("Tip", "money", least=0, since=2)] = 0.0

    monkeypatch.setattr(tables, "Customer", Tipping)
    problem = four_customers()
    problem = replace(problem, customers=[Tipping(**vars(stop)) for stop in problem.customers])
    assert "tip" in [field.name for field in addable(Tipping, stops_editor(problem))]
    assert typed(stops_editor(problem, ["tip"]), problem.customers[0], tip=3).tip == 3
