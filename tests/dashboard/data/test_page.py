"""The Data page's questions and its review of addresses, without a browser."""

import threading
import time

import pytest
from streamlit.testing.v1 import AppTest

from crpso.dashboard import state
from crpso.dashboard.data import road_choices
from crpso.dashboard.files import APP_FOLDER
from crpso.geocoding.streets import streets_around
from crpso.travel import Roads, running_servers
from crpso.travel.local_server import prepare
from crpso.travel.programs import find_programs
from tests.geocoding.made_up_map import point, write_extract
from tests.geocoding.test_online import server  # noqa: F401
from tests.street_grid import town, write_list, write_map

ADDRESSES = """name,street,city,kg,status
Mill,5 Main St,Sampleton,4,open
Pier,Krikkokatu 3,,5,open
Farm,5 Far Street,Sampleton,6,open
Gone,1 Secret Road,Sampleton,7,cancelled
"""


class Page:
    def __init__(self):
        known = set(state.all_workspaces())
        self.app = AppTest.from_file(APP_FOLDER / "app.py", default_timeout=120).run()
        self.app.switch_page("pages/data.py").run()
        (self.space,) = set(state.all_workspaces()) - known

    def find(self, kind, label):
        assert not self.app.exception
        return next(widget for widget in getattr(self.app, kind) if widget.label.startswith(label))

    def upload(self, text, label="Upload your stops"):
        self.find("file_uploader", label).upload("list.csv", text.encode(), "text/csv").run()

    def press(self, label):
        self.find("button", label).click().run()
        self.wait()
        assert not self.app.run().exception

    def wait(self):
        while any(job.active for job in self.space.jobs.values()):
            time.sleep(0.05)

    def stay_on(self, tab):
        """AppTest does not send the open tab back, as a browser does."""
        self.app.session_state["data-tab"] = tab
        self.app.run()

    def answer(self, label):
        box = next(box for box in self.app.selectbox if box.label == "Your answer" and label in box.options)
        box.set_value(box.options.index(label)).run()

    @property
    def text(self):
        said = [*self.app.markdown, *self.app.caption, *self.app.error, *self.app.info]
        return " ".join([*(item.value for item in said), *(item.proto.body for item in self.app.get("html"))])

    @property
    def positions(self):
        return {stop.id: (stop.x, stop.y) for stop in self.space.problem.customers}


def test_addresses_are_placed_reviewed_and_remembered(tmp_path):
    page = Page()
    page.upload(ADDRESSES)
    page.find("text_input", "OpenStreetMap file").set_value(str(write_extract(tmp_path / "made-up.osm")))
    page.press("Place the addresses")
    assert "Check 2 addresses" in page.text
    page.press("Accept")
    page.press("Undo")
    assert "Check 2 addresses" in page.text
    page.press("Accept")
    page.app.session_state["data-review-map"] = {"serial": 1, "kind": "map", "id": None, "x": 10.1, "y": 50.1}
    page.app.run()
    placed = {"Mill": point("main"), "Pier": point("kirkko"), "Farm": (10.1, 50.1)}
    assert page.positions == placed
    assert page.space.problem.customers[0].extra["street"] == "5 Main St"

    tomorrow = Page()
    tomorrow.upload(ADDRESSES + "New,9 Nowhere Lane,Sampleton,1,open\n")
    tomorrow.press("Leave out the 1 row")
    assert tomorrow.positions == placed
    assert "because their address has no place: row 6" in tomorrow.text


def test_on_a_shared_server_a_visitor_names_nothing_and_sends_only_when_asked(server, monkeypatch):  # noqa: F811
    monkeypatch.setenv("CRPSO_SHARED", "1")
    monkeypatch.setenv("CRPSO_GEOCODER", server.url)
    page = Page()
    page.upload(ADDRESSES)
    assert server.asked == [] and not page.app.text_input and server.url not in page.text
    page.press("Send 3 addresses")
    assert server.asked == ["5 Main St, Sampleton", "Krikkokatu 3", "5 Far Street, Sampleton"]
    assert "Check 2 addresses" in page.text
    stranger = Page()
    stranger.upload(ADDRESSES)
    assert "3 addresses to place" in stranger.text and len(server.asked) == 3


def test_what_reading_assumed_is_asked_and_the_answers_are_used():
    page = Page()
    page.upload("id,lat,lon,weight,zork\nA,52.11,5.21,400,09:00\nB,52.21,5.31,600,11:30\n")
    assert "What is “zork”?" in page.text and "09:00 · 11:30" in page.text
    page.answer("Window end")
    page.find("number_input", "Service where none").set_value(6).run()
    page.upload("name,count,payload (t),blip\nVan,2,1.5,45\n", "Fleet file")
    assert "Which unit is" in page.text and "the fleet&#x27;s “blip”" in page.text
    page.answer("kg")
    page.answer("Fixed cost")
    problem = page.space.problem
    assert [(stop.windows[0].close, stop.service) for stop in problem.customers] == [(540, 6), (690, 6)]
    assert (problem.fleet[0].capacity, problem.fleet[0].fixed_cost) == (1500, 45)
    assert 'class="question"' not in page.text and "load 1,000 kg" in page.text


def test_a_fleet_whose_columns_are_not_known_can_be_corrected():
    page = Page()
    page.upload("id,lat,lon,kg\nA,52.11,5.21,400\nB,52.21,5.31,600\n")
    page.upload("name,count,blip\nVan,2,900\n", "Fleet file")
    page.find("selectbox", "blip").set_value("capacity").run()
    assert (page.space.problem.fleet[0].capacity, len(page.space.problem.vehicles)) == (900, 2)


@pytest.mark.parametrize(("answer", "latitude"), [("Yes", 52.11234), ("No, swap", 5.21234)])
def test_a_guessed_order_is_asked_beside_the_map(answer, latitude):
    page = Page()
    page.upload("id,position,kg\nA,52.11234 5.21234,400\nB,52.21234 5.31234,600\n")
    assert "Are the stops where they should be?" in page.text
    page.press(answer)
    assert page.space.problem.customers[0].y == latitude and "where they should be" not in page.text


def test_the_opening_time_can_still_be_typed_after_a_click_has_placed_the_depot():
    page = Page()
    page.upload("id,lat,lon,kg,close\nA,52.11,5.21,400,08:30\nB,52.21,5.31,600,12:00\n")
    page.app.session_state["data-map"] = {"serial": 1, "kind": "map", "id": None, "x": 5.0, "y": 52.0}
    page.app.run()
    assert page.space.problem.depot.open == 6 * 60
    page.find("text_input", "Depot opens").set_value("7:15").run()
    assert page.space.problem.depot.open == 7 * 60 + 15


@pytest.mark.skipif(not find_programs(), reason="run `crpso roads --install` to test against a real OSRM")
def test_the_page_starts_and_stops_its_road_server_and_keeps_its_controls_meanwhile(tmp_path, monkeypatch):
    page, go_on = Page(), threading.Event()
    monkeypatch.setattr(road_choices, "prepare", lambda *given: go_on.wait(120) and prepare(*given))
    page.upload(write_list(tmp_path / "town.csv", town(east=(3.5, 0))).read_text())
    page.stay_on("Distances")
    page.find("segmented_control", "Distances").set_value("Roads (OSRM)")
    page.stay_on("Distances")
    controls = {button.label for button in page.app.button}
    page.find("text_input", "OpenStreetMap file").set_value(str(write_map(tmp_path / "town.osm")))
    page.find("button", "Use its roads").click()
    page.stay_on("Distances")
    assert {button.label for button in page.app.button} == controls | {"Stop"}
    go_on.set()
    page.wait()
    page.stay_on("Distances")
    assert isinstance(page.space.problem.travel, Roads) and running_servers.any_running()
    assert streets_around(page.space.problem.places)
    page.find("button", "Stop road server").click()
    page.stay_on("Distances")
    assert not running_servers.any_running()
