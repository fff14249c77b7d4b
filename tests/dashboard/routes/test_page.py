"""The Routes page, driven without a browser."""

import json
from dataclasses import replace
from uuid import uuid4

import pytest
from streamlit.testing.v1 import AppTest

from crpso.dashboard import state
from crpso.dashboard.addresses import choose_extract, locator
from crpso.dashboard.data.source import SourceFile
from crpso.dashboard.files import APP_FOLDER
from crpso.dashboard.job_queue import Job
from crpso.dashboard.routes.order_file import orders_in
from crpso.dashboard.routes.state import JOB, TOOL, Selection
from crpso.dashboard.routes.timeline import position_at, time_beside
from crpso.geocoding.indexing import indexed
from crpso.model import Route
from tests.exports.samples import full_day
from tests.samples import sample_with
from tests.solvers.replanning.results import BEST, given_routes
from tests.street_grid import at, town, write_map

TOOLS = [
    "Move a stop",
    "Change yard",
    "Pin",
    "Late orders",
    "Cancel",
    "Even out",
    "Keep searching",
    "Delays",
    "What if",
]


@pytest.fixture
def space(monkeypatch):
    key = uuid4().hex
    monkeypatch.setattr(state, "visitor_key", lambda: key)
    monkeypatch.setattr(state, "_workspaces", {})
    return state.workspace()


def opened(space, result, **session):
    space.set_result(result)
    app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=600).switch_page("pages/routes.py")
    return run(app, **session)


def run(app, tool=TOOLS[0], view="Vehicles"):
    app.session_state[TOOL], app.session_state["routes-view"] = tool, view
    app.run()
    assert not app.exception
    return app


def named(elements, label):
    (element,) = (element for element in elements if element.label == label)
    return element


def said(elements):
    return " ".join(element.value for element in elements).replace("\\", "")


def table_rows(app):
    data = next(json.loads(each.proto.json) for each in app.get("bidi_component") if "columns" in each.proto.json)
    keys = [column["key"] for column in data["columns"]]
    return [dict(zip(keys, row["cells"], strict=True)) | {"flagged": row.get("flagged")} for row in data["rows"]]


def test_no_control_leaves_the_page_during_a_job_and_none_changes_the_plan(space):
    def controls(tool):
        widgets = [each for each in run(app, tool).main if hasattr(each, "disabled") and each.label != "Stop"]
        return [(each.type, each.label) for each in widgets]

    app = opened(space, given_routes())
    selection = space.page_state(Selection)
    selection.vehicle, selection.stop = 2, "C"
    idle = {tool: controls(tool) for tool in TOOLS}
    assert ("file_uploader", "Upload orders") in idle["Late orders"]
    space.jobs[JOB] = Job("Working", lambda _: None, most_seconds=60, abandon_seconds=60, state="running")
    for tool in TOOLS:
        assert controls(tool) == idle[tool]
        assert [button.label for button in app.tabs[TOOLS.index(tool)].button if not button.disabled] == []
    del space.jobs[JOB]


def test_a_drop_on_the_map_moves_the_stop(space):
    app = opened(space, given_routes(BEST, sample_with({"capacity": 20})))
    drop = {"serial": 1, "kind": "drop", "id": "C", "x": 0, "y": 0, "vehicle": 1, "position": 1, "trip": 0}
    app.session_state["routes-map"] = drop
    assert "Moved C to vehicle 1, as stop 2" in said(run(app).info)
    assert named(app.selectbox, "To vehicle").options[:2] == ["Vehicle 2 · −10.85", "Vehicle 1 · −4.85"]


def test_an_order_is_cancelled_and_a_vehicle_taken_out_and_both_are_undone(space):
    first = given_routes(BEST, sample_with({"capacity": 20}))
    app = opened(space, first, tool="Cancel")
    named(app.selectbox, "Order").select("D")
    named(run(app, "Cancel").button, "Cancel order").click()
    assert "Cancelled D." in said(run(app, "Cancel").info)
    named(app.button, "Take vehicle out").click()
    assert "C is stop 1 of vehicle 1" in said(run(app, "Cancel").info)
    assert (len(space.problem.customers), len(space.problem.vehicles)) == (3, 2)
    for _ in range(2):
        named(app.button, "Undo").click()
        run(app, "Cancel")
    assert space.result is first


def test_a_full_day_shows_its_costs_calls_waits_and_loading_lists(space):
    app = opened(space, full_day())
    assert "Vehicle 1 waits 1 h 37 min at Florist" in said(app.caption)
    assert "Less than the margin of 10 min to spare: Florist." in said(app.caption)
    assert "= 50.00 fixed + 54.76 distance + 97.76 time + 35.00 penalties" in said(run(app, view="Costs").caption)
    space.page_state(Selection).vehicle = 1
    day = table_rows(run(app, view="Timetable"))
    names = ["Cold store", "Bakery", "↳ same call: Bakery", "Reload at Cold store", "Break", "Florist", "Cold store"]
    assert [row["name"] for row in day] == names
    assert (day[5]["spare"], day[5]["flagged"]) == ("5", ["spare", "wait"])
    loading = [(row["trip"], row["demand"]) for row in table_rows(run(app, view="Loads"))]
    assert loading == [("1", "120"), ("1", "300"), ("2", "450")]


def test_a_typed_order_has_the_fields_that_the_data_uses(space):
    app = opened(space, given_routes(BEST, sample_with({"skills": "crane"}, A={"pickup": 1})), tool="Late orders")
    assert "Penalty" not in [box.label for box in app.number_input]
    for label, value in (("X", -4.5), ("Y", 6), ("Load", 1), ("Pickup", 2)):
        named(app.number_input, label).set_value(value)
    named(app.multiselect, "Skills").select("crane")
    named(run(app, "Late orders").button, "Add").click()
    run(app, "Late orders")
    while space.jobs[JOB].active:
        run(app, "Late orders")
    assert named(run(app, "Late orders").number_input, "X").value is None
    assert space.problem.customers[-1] == replace(
        space.problem.customers[2], id="Late 1", x=-4.5, y=6, demand=1, pickup=2, skills="crane"
    )


def test_late_orders_are_placed_by_their_address(space, tmp_path):
    indexed(choose_extract(space, str(write_map(tmp_path / "town.osm", addresses=True))))
    app = opened(space, given_routes([Route(1, ("A",), "yard")], town(A=(1.5, 1))), tool="Late orders")

    def typed(address):
        named(app.text_input, "Address").set_value(address)
        run(app, "Late orders")
        return {"x": named(app.number_input, "Longitude").value, "y": named(app.number_input, "Latitude").value}

    assert typed("3 birch st") == pytest.approx(at(2.5, 1), abs=1e-5)
    assert typed("3 Nowhere Lane") == {"x": None, "y": None}
    assert "3 Nowhere Lane" in said(app.warning)
    listed = SourceFile("late.csv", b"id,address,demand\nL,3 Birch Street,1\n")
    (order,), _ = orders_in(space.problem, listed.choosing(locate=locator(space)))
    assert {"x": order.x, "y": order.y} == pytest.approx(at(2.5, 1), abs=1e-5)


def test_the_delays_are_said_to_be_an_assumption(space):
    text = said(opened(space, given_routes(), tool="Delays").caption)
    assert "0.5 of 4 stops would be late" in text
    assert "your assumption" in text


def test_a_place_on_the_timeline_is_a_position_and_a_trip():
    (day,) = given_routes([Route(1, "ABCD", "West", ("C",))], sample_with({"max_trips": 2})).plan.schedules
    reloads = day.trips[1].reload.start
    assert [position_at(day, "D", time) for time in (0, reloads - 1, reloads + 1, 999)] == [
        (0, 0),
        (2, 0),
        (2, 1),
        (3, 1),
    ]
    assert [position_at(day, "A", time_beside(day, ["C"], after=after)) for after in (False, True)] == [(1, 1), (2, 1)]
