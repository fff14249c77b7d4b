"""A day with every rule, in each download and in the terminal."""

import io
import json
import re
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest

from crpso.cli.plan_text import plan_text
from crpso.errors import InputError
from crpso.exports import export, export_for_driver
from crpso.exports.links import phone_numbers
from crpso.exports.tables import loading_table, timetable
from crpso.geocoding.indexing import indexed
from crpso.model import Customer, Depot, Pin, Route
from tests import street_grid
from tests.exports.samples import CORNER, every_field, four_served, full_day, on_roads, result_of
from tests.exports.test_formats import csv_rows, readable, records, workbook

LICENCE = "https://www.openstreetmap.org/copyright"
RULES_WORDS = ("Driver One", "Cold store", "pallets", "chilled", "kg", "low", "reload", "break", "margin", "cost")


def driver_files(result):
    with zipfile.ZipFile(io.BytesIO(export(result, ".zip"))) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


@pytest.mark.parametrize("suffix", [".xlsx", ".csv", ".geojson", ".html", "terminal"])
def test_each_rule_shows_where_it_is_used_and_nowhere_else(suffix):
    def words(result):
        if suffix == ".html":
            text = re.sub(r"<(style|script)>.*?</\1>|<[^>]*>", " ", export(result, suffix).decode(), flags=re.S)
        else:
            text = plan_text(result) if suffix == "terminal" else readable(result, suffix)
        return [word for word in RULES_WORDS if re.search(rf"\b{word}s?\b", text, re.IGNORECASE)]

    assert (words(full_day()), words(four_served())) == (list(RULES_WORDS), [])


def test_the_timetable_has_the_reload_and_the_break_in_their_place():
    rows = timetable(full_day().plan, 1).records()
    titles = "Type", "Trip", "Call", "Start", "Departure", "Wait (min)", "Spare (min)", "On board (kg)"
    assert [tuple(row[title] for title in titles) for row in rows] == [
        ("depot", 1, None, None, "09:08", None, None, 420),
        ("customer", 1, 1, "09:40", "09:50", 0, 20, 160),
        ("customer", 1, 1, "09:50", "09:55", 0, 10, 40),
        ("reload", 2, None, "10:27", "10:47", None, None, 450),
        ("break", 2, None, "11:30", "12:00", None, None, None),
        ("customer", 2, 2, "13:20", "13:35", 97, 5, 0),
        ("depot", 2, None, None, None, None, None, None),
    ]
    assert [row["Id"] for row in rows if row["Short of margin"]] == ["B"]


def test_a_break_in_the_wait_for_the_goods_follows_the_reload():
    plan = full_day().plan
    stops = [replace(stop, ready=760) if stop.id == "B" else stop for stop in plan.problem.customers]
    rows = timetable(result_of(replace(plan.problem, customers=stops), plan.routes).plan, 1).rows
    assert [row["kind"] for row in rows[3:6]] == ["reload", "break", "customer"]
    assert rows[3]["wait"] == pytest.approx(760 - rows[3]["arrival"] - 20 - 30)


def test_a_trip_is_loaded_with_its_last_delivery_first():
    rows = loading_table(full_day().plan, 1).records()
    assert [(row["Trip"], row["Id"], row["Pallets"]) for row in rows] == [(1, "A2", 0), (1, "A1", 2), (2, "B", 3)]


def test_costs_add_up_to_the_plans_in_the_workbook_and_the_csv():
    result = full_day()
    assert sum(row["Cost"] for row in records(workbook(result)["Costs"])) == pytest.approx(result.plan.cost)
    assert sum(float(row["Cost"] or 0) for row in csv_rows(result)) == pytest.approx(result.plan.cost, abs=0.02)
    assert "237.52 = 50.00 fixed + 54.76 distance + 97.76 time + 35.00 penalties" in plan_text(result)


def test_orders_at_one_address_are_one_call_with_links_to_navigate_and_to_phone():
    page = export_for_driver(full_day(), 1, ".html").decode()
    assert re.findall(r'<td class="order">(.*?)<', page) == ["D", "1–2", "D", "", "3", "D"]
    assert (page.count("1 Made-up Lane"), re.findall('href="(tel:.*?)"', page)) == (1, ["tel:+31205550100"])
    assert page.count("destination=52.050000,5.000000") == 1


def test_a_drivers_files_name_nobody_elses_customers_and_no_costs():
    plan = full_day().plan
    pinned_elsewhere = result_of(replace(plan.problem, pins=(Pin(2, ("B",)),)), plan.routes)
    assert pinned_elsewhere.plan.violations
    files = driver_files(pinned_elsewhere)
    names = ("Bakery", "Florist", "Garage", "Far farm", "182.71")
    assert {file: [name for name in names if name in text] for file, text in files.items()} == {
        "vehicle-1-Driver-One.html": ["Bakery", "Florist"],
        "vehicle-1-Driver-One.gpx": ["Bakery", "Florist"],
        "vehicle-2.html": ["Garage"],
        "vehicle-2.gpx": ["Garage"],
    }


@pytest.mark.parametrize(
    ("heading", "text", "numbers"),
    [
        ("Tel.", "+44 (0)20 7946 0000", ["+442079460000"]),
        ("Telefon", "030/1234567 / 0170 1234567", ["0301234567", "01701234567"]),
        ("customer_phone", "(404) 555-0100 x12", ["4045550100"]),
        ("Téléphone", "01.23.45.67.89", ["0123456789"]),
        ("Contact", "Ask at the gate, 020 555 0100", ["0205550100"]),
        ("Notes", "+31 20 555 0100", ["+31205550100"]),
        ("Last contact", "2026-03-04 10:30", []),
        ("Last contact", "04.03.2026", []),
        ("Hotel", "1234567", []),
        ("Order", "0205550100", []),
        ("Phone", 'javascript:alert("1")', []),
    ],
)
def test_what_is_taken_for_a_phone_number(heading, text, numbers):
    assert phone_numbers([Customer(id="A", x=0, y=0, extra={heading: text})]) == numbers


def test_gpx_has_a_route_through_each_vehicles_calls_and_a_track_along_streets():
    root = ElementTree.fromstring(export(full_day(), ".gpx"))
    assert [child.tag.partition("}")[2] for child in root] == ["metadata", *["wpt"] * 3, *["rte"] * 2]
    points = root.find("{*}rte").findall("{*}rtept")
    names = ["Depot Cold store", "1–2 Bakery", "Reload at Cold store", "3 Florist", "Depot Cold store"]
    assert [point.findtext("{*}name") for point in points] == names
    assert points[1].attrib == {"lat": "52.050000", "lon": "5.000000"}
    track = ElementTree.fromstring(export(on_roads(), ".gpx")).findall(".//{*}trkpt")
    assert CORNER in [(float(point.get("lon")), float(point.get("lat"))) for point in track]


def test_planar_positions_are_no_gpx_and_their_geojson_says_what_they_are():
    with pytest.raises(InputError, match="GPX needs latitudes"):
        export(four_served(), ".gpx")
    assert list(driver_files(four_served())) == ["vehicle-1.html", "vehicle-2.html"]
    document = json.loads(export(four_served(), ".geojson"))
    assert "not the WGS 84" in document["description"] == document["features"][0]["properties"]["Coordinates"]
    assert b"WGS" not in export(every_field(), ".geojson")


@pytest.mark.parametrize("suffix", [".geojson", ".json", ".gpx", ".xlsx", ".zip"])
def test_streets_come_with_their_licence(suffix):
    def text(result):
        return str(driver_files(result)) if suffix == ".zip" else readable(result, suffix)

    assert (LICENCE in text(on_roads()), LICENCE in text(every_field())) == (True, False)


def test_a_sheet_has_the_streets_of_an_extract_behind_its_route(tmp_path):
    indexed(street_grid.write_map(tmp_path / "town.osm"))
    near, far = street_grid.at(0, 0), street_grid.at(3, 3)
    town = replace(every_field().plan.problem, depot=Depot(id="D", **near), pins=(), yards=(), end="open")
    result = result_of(replace(town, customers=[Customer(id="A", **far)]), [Route(1, ("A",))])
    page = export_for_driver(result, 1, ".html").decode()
    assert re.search(r'class="street rank\d" d="M[\d.-]+,', page)
    assert f'href="{LICENCE}"' in page
