"""Each format is read back by a reader that is not ours."""

import csv
import io
import json
from datetime import datetime, time
from html.parser import HTMLParser
from xml.etree import ElementTree

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from crpso.cli.plan_text import plan_text
from crpso.errors import InputError
from crpso.exports import export, load, require_writable, save
from crpso.model import Route
from tests.exports.samples import (
    AWKWARD_NAMES,
    CORNER,
    awkward,
    every_field,
    four_served,
    on_own_matrices,
    on_roads,
    result_of,
)
from tests.samples import four_customers
from tests.strategies import problems

SUFFIXES = (".xlsx", ".csv", ".geojson", ".json", ".html")  # those that hold a whole plan of any kind


def workbook(result):
    return openpyxl.load_workbook(io.BytesIO(export(result, ".xlsx")))


def records(sheet):
    titles, *rows = sheet.values
    return [dict(zip(titles, row, strict=True)) for row in rows]


def csv_rows(result):
    return list(csv.DictReader(io.StringIO(export(result, ".csv").decode("utf-8-sig"), newline="")))


def page_texts(result):
    texts, parser = [], HTMLParser()
    parser.handle_data = texts.append
    parser.feed(export(result, ".html").decode())
    return texts


def readable(result, suffix):
    if suffix == ".xlsx":
        return str([list(sheet.values) for sheet in workbook(result)])
    return " ".join(page_texts(result)) if suffix == ".html" else export(result, suffix).decode()


def test_the_workbook_has_its_sheets_with_real_times_and_numbers():
    result = every_field()
    book = workbook(result)
    assert book.sheetnames == ["Summary", "Timetable", "Yards", "Unserved", "Costs"]
    assert workbook(four_served()).sheetnames == book.sheetnames[:4]
    calls = records(book["Timetable"])
    assert [call["Id"] for call in calls] == ["D", "007", "B", "N", "D", "C", "S"]
    assert (calls[1]["Order"], calls[1]["Window"]) == ("0042", "21:30–22:00 or 23:00–23:30")
    assert calls[1]["Start"] == time(23, 30)
    assert calls[2]["Start"] == datetime(1900, 1, 1, 0, 15)  # a spreadsheet's way to say 00:15 on the next day
    assert sum(call["Leg (km)"] or 0 for call in calls) == pytest.approx(result.plan.distance)
    assert [(yard["Id"], yard["Used"], yard["Gate"]) for yard in records(book["Yards"])] == [
        ("N", 1, "2"),
        ("S", 1, None),
    ]
    assert [(left["Name"], left["Reason"]) for left in records(book["Unserved"])] == [
        ("Piano", result.plan.unserved[0].reason)
    ]


def test_the_csv_has_every_customer_once():
    rows = csv_rows(every_field())
    stops = [(row["Type"], row["Vehicle"], row["Id"]) for row in rows if row["Type"] in ("customer", "unserved")]
    assert stops == [("customer", "1", "007"), ("customer", "1", "B"), ("customer", "3", "C"), ("unserved", "", "E")]
    assert (rows[2]["Name"], rows[2]["Start"], rows[2]["Latitude"]) == ("Café 高雄", "00:15 +1", "52.05")
    assert rows[-1]["Why unserved"].startswith("Impossible even alone")


def test_geojson_has_a_line_for_each_route_and_a_point_for_each_place():
    features = json.loads(export(every_field(), ".geojson"))["features"]
    kinds = [feature["properties"]["Type"] for feature in features]
    assert kinds == ["route"] * 2 + ["depot"] + ["customer"] * 3 + ["unserved"] + ["yard"] * 2
    assert features[0]["geometry"] == {
        "type": "LineString",
        "coordinates": [[5.0, 52.0], [5.0, 52.05], [5.08, 52.05], [5.1, 52.08]],
    }
    assert features[4]["geometry"]["coordinates"] == [5.08, 52.05]
    assert (features[4]["properties"]["Vehicle"], features[4]["properties"]["Stop"]) == (1, 2)


def test_geojson_follows_the_streets_of_a_reopened_plan():
    route = json.loads(export(load(export(on_roads(), ".json")), ".geojson"))["features"][0]
    assert list(CORNER) in route["geometry"]["coordinates"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format_carries_the_users_columns_and_the_source_of_distances(suffix):
    text = readable(every_field(), suffix)
    for expected in ("Address", "2 Made-up Lane", "0042", "Dock", "Gate", "Piano", "× 1.4, at 30 km/h"):
        assert expected in text
    assert "BREAKS" not in text


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_every_format_marks_a_plan_that_breaks_a_rule(suffix):
    result = result_of(four_customers(), [Route(1, ("B", "A", "C"), "East"), Route(2, ("D",), "East")])
    assert {broken.rule for broken in result.plan.violations} >= {"capacity", "window", "slots"}
    text = readable(result, suffix)
    assert [broken.message for broken in result.plan.violations if broken.message not in text] == []
    assert suffix == ".json" or f"BREAKS {len(result.plan.violations)} RULES" in text


def test_names_stay_text_in_the_workbook():
    book = workbook(awkward())
    assert {cell.data_type for sheet in book for row in sheet.iter_rows() for cell in row} == {"s", "n", "d"}
    assert not any(cell.hyperlink for sheet in book for row in sheet.iter_rows() for cell in row)
    rows = [*records(book["Timetable"])[1:-1], *records(book["Unserved"])]
    assert [(row["Id"], row["Name"], row["=1+1"]) for row in rows] == [(name,) * 3 for name in AWKWARD_NAMES]


def test_names_stay_text_in_the_csv():
    rows = [row for row in csv_rows(awkward()) if row["Type"] in ("customer", "unserved")]
    assert [row["Name"].removeprefix("'") for row in rows] == list(AWKWARD_NAMES)
    cells = [cell for row in rows for cell in (*row, *row.values())]
    assert [cell for cell in cells if cell.lstrip().startswith(("=", "+", "-", "@"))] == []


def test_negative_positions_stay_numbers_in_the_csv():
    assert [row["X"] for row in csv_rows(four_served())][-3:] == ["-3", "-6", "-9"]


def test_names_stay_text_in_the_page_and_in_geojson():
    assert set(AWKWARD_NAMES) <= set(page_texts(awkward()))
    features = json.loads(export(awkward(), ".geojson"))["features"]
    assert set(AWKWARD_NAMES) <= {feature["properties"].get("Name") for feature in features}


@settings(max_examples=15)
@given(st.lists(st.text(min_size=1) | st.just("\udc80"), min_size=2, max_size=3, unique=True))
def test_any_text_gives_files_that_open(texts):
    files = {suffix: export(awkward(tuple(texts)), suffix) for suffix in (*SUFFIXES, ".gpx")}
    assert len(ElementTree.fromstring(files[".gpx"]).findall("{*}wpt")) == len(texts) - 1
    book = CalamineWorkbook.from_filelike(io.BytesIO(files[".xlsx"]))
    assert len(book.get_sheet_by_name("Timetable").to_python()) == len(texts) + 2
    assert json.loads(files[".json"])["routes"][0]["stops"] == texts[:-1]


@settings(max_examples=25)
@given(problems(day=0.4))
def test_any_plan_can_be_exported(problem):
    stops = [customer.id for customer in problem.customers]
    yard = problem.yards[0].id if problem.end == "yard" else None
    result = result_of(problem, [Route(1, stops[1:], yard, reloads=stops[3:4])])
    assert all(export(result, suffix) for suffix in (*SUFFIXES, ".zip"))
    assert plan_text(result).count("Unserved: ") == 1
    assert sorted(row["Id"] for row in csv_rows(result) if row["Type"] in ("customer", "unserved")) == sorted(stops)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_leg_with_no_road_shows_no_infinity(suffix):
    result = result_of(on_own_matrices().plan.problem, [Route(1, ("C", "A"), "East")])
    text = readable(result, suffix)
    assert "has a leg with no road" in text
    assert not {"inf", "nan", "Infinity", "NaN"} & set(text.replace(",", " ").replace(":", " ").split())


def test_saving_replaces_a_file_and_leaves_nothing_else(tmp_path):
    (tmp_path / "Plan.CSV").write_text("old")
    save(four_served(), tmp_path / "Plan.CSV")
    assert [(file.name, file.read_bytes()) for file in tmp_path.iterdir()] == [
        ("Plan.CSV", export(four_served(), ".csv"))
    ]


@pytest.mark.parametrize("attempt", [require_writable, lambda path: save(four_served(), path)])
@pytest.mark.parametrize(
    ("name", "message"),
    [("plan.pdf", "cannot be saved as .pdf"), ("plan", "without a suffix"), ("no/plan.csv", "Cannot write")],
)
def test_a_path_that_cannot_be_used_is_refused(attempt, name, message, tmp_path):
    with pytest.raises(InputError, match=message):
        attempt(tmp_path / name)
