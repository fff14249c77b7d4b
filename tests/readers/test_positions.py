import pytest

from crpso.errors import InputError
from tests.readers.files import noted, read_text, text_of


def position(headers, cells, **options):
    stop = read_text(text_of([["name", *headers], ["Mill", *cells]]), **options).customers[0]
    return pytest.approx((stop.y, stop.x), abs=1e-6)


@pytest.mark.parametrize(
    "cells",
    [
        ("-33.875", "-70.51"),
        ("-33,875", "−70,51"),
        ("33.875 S", "70.51W"),
        ("S 33.875°", "W 70.51°"),
        ("33°52'30\"S", "70°30'36\"W"),
        ("33º 52′ 30″ s", "70º 30′ 36″ w"),
        ("33° 52.5' S", "70° 30,6' W"),
        ("-33°52'30''", "-70°30'36''"),
        ("33 52 30 S", "70:30:36 W"),
        ("'-33.875", '="-70.51"'),
    ],
)
def test_two_cells(cells):
    assert position(["lat", "lon"], cells) == (-33.875, -70.51)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("coordinates", "-33.875, -70.51"),
        ("GPS", "(-33.875,-70.51)"),
        ("Koordinaten", "-33,875; -70,51"),
        ("Ubicación", "-33,875, -70,51"),
        ("location", "-33,875 -70,51"),
        ("latlng", "-33.875|-70.51"),
        ("lon/lat", "-70.51 -33.875"),
        ("geom", "POINT (-70.51 -33.875)"),
        ("position", "33°52'30\"S 70°30'36\"W"),
        ("position", "W70.51 S33.875"),
        ("link", "https://maps.example/@-33.875,-70.510,15z"),
    ],
)
def test_one_cell(header, cell):
    assert position([header], [cell]) == (-33.875, -70.51)


def test_the_letter_o_follows_the_headers_language():
    assert position(["Breite", "Länge"], ["48 N", "2,5 O"]) == (48, 2.5)
    assert position(["latitud", "longitud"], ["40 N", "2,5 O"]) == (40, -2.5)
    with pytest.raises(InputError, match="east or west"):
        position(["lat", "lon"], ["40 N", "2,5 O"])


@pytest.mark.parametrize("cell", ["52.123.456", "52123456", "52°75'N", "5.2 E", "-52 N", "", "unknown", "inf"])
def test_a_damaged_latitude_is_refused(cell):
    with pytest.raises(InputError, match="Row 3, column “lat”"):
        read_text(text_of([["id", "lat", "lon"], ["A", "52.1", "5.2"], ["B", cell, "5.2"]]))


def test_a_swap_is_named_and_can_be_made():
    with pytest.raises(InputError, match="--swap"):
        position(["lat", "lon"], ["120.3", "22.6"])
    assert position(["lat", "lon"], ["120.3", "22.6"], swap=True) == (22.6, 120.3)


@pytest.mark.parametrize(
    ("points", "coordinates"),
    [
        ([(5.2034, 52.1012), (5.3067, 52.2045)], "geographic"),
        ([(5.2, 52.1), (5.3, 52.2)], "geographic"),
        ([(3.3792, 6.5244), (3.4211, 6.4512)], "geographic"),
        ([(20, 20), (23, 24)], "planar"),
        ([(12.3456, 80.1234), (67.891, 3.1415), (45.5551, 41.0101)], "planar"),
        ([(0.1234, 0.8765), (0.6543, 0.2109)], "planar"),
        ([(651234.5, 5771234.5), (652234.5, 5772234.5)], "planar"),
    ],
)
def test_degrees_under_x_and_y(points, coordinates):
    assert read_text(text_of([("x", "y"), *points])).coordinates == coordinates


def test_the_kind_of_coordinates_can_be_overruled():
    assert read_text("x,y\n5.2034,52.1012\n", coordinates="planar").coordinates == "planar"
    assert read_text("x,y\n5,52\n", coordinates="geographic").coordinates == "geographic"


@pytest.mark.parametrize(
    ("odd", "words"), [("0,0", "0, 0"), ("5.2,52.1", "swapped"), ("-52.1,5.2", "minus sign"), ("52.9,5.2", "Far from")]
)
def test_a_suspicious_point_is_named_and_kept(odd, words):
    problem = read_text(f"name,lat,lon\nA,52.1,5.2\nB,52.2,5.3\nOdd,{odd}\nC,52.15,5.1\nD,52.0,5.25\n")
    assert len(problem.customers) == 5
    assert [note for note in problem.notes if "Odd" in note or "“A”" in note] == [problem.notes[0]]
    assert noted(problem, words, "Odd")


def test_a_depot_typed_the_wrong_way_round_is_named():
    assert noted(read_text("lat,lon\n52.1,5.2\n", depot="5.1,52.0"), "swapped", "depot")
