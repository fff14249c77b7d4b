import math

import pytest

from crpso.errors import InputError
from tests.readers.files import noted, read_column, read_columns, read_text


def windows(*pairs, headers=("open", "close"), **options):
    return [stop.windows for stop in read_columns(headers, *pairs, **options).customers]


@pytest.mark.parametrize(
    ("opens", "closes"),
    [
        ("8:30", "14:00"),
        ("08:30:00", "14:00:00.000"),
        ("8:30 AM", "2:00 PM"),
        ("8:30am", "2pm"),
        ("8:30 a. m.", "2:00\u202fp. m."),
        ("8.30am", "2 P.M."),
        ("8h30", "14h"),
        ("8 h 30", "14 h 00"),
        ("8h30min", "14hs"),
        ("8.30 Uhr", "14 Uhr"),
        ("08:30 hrs", "1400 hrs"),
        ("8.30", "14.00"),
        ("8,30", "14,00"),
        ("8.5", "14"),
        ("8:30", "14"),
        ("0830", "1400"),
        ("830", "1400"),
        ("510", "840"),
        ("30600", "50400"),
        ("0.354166667", "0.583333333"),
        ("46083.354166667", "46083.583333333"),
        ("1772440200", "1772460000"),
        ("1772440200000", "1772460000000"),
        ("2026-03-02 08:30", "2026-03-02T14:00:00"),
        ("2026-03-02T08:30:00Z", "2026-03-02T15:00:00+01:00"),
        ("02.03.2026 08:30", "02.03.2026 14:00"),
        ("3/2/26 8:30 AM", "3/2/26 2:00 PM"),
        ("Mon, 2 Mar 2026 08:30", "March 2, 2026 2:00 PM"),
        ("30/12/1899 08:30:00", "1899-12-30 14:00:00"),
        ("1900-01-01 08:30:00", "1900-01-01 14:00:00"),
        ("0 days 08:30:00", "0 days 14:00:00"),
        ("08:30:00+01:00", "14:00:00+01:00"),
    ],
)
def test_each_spelling_gives_the_same_window(opens, closes):
    assert windows((opens, closes)) == [((510, 840),)]


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("8-12", [(480, 720)]),
        ("08:00 – 12:00", [(480, 720)]),
        ("08:00:00-12:00:00", [(480, 720)]),
        ("0800-1200", [(480, 720)]),
        ("8.00-12.30", [(480, 750)]),
        ("8-12 Uhr", [(480, 720)]),
        ("8-12h", [(480, 720)]),
        ("1-3pm", [(780, 900)]),
        ("11-1 pm", [(660, 780)]),
        ("9:30 to noon", [(570, 720)]),
        ("8pm - midnight", [(1200, 1440)]),
        ("de 8h à 12h30", [(480, 750)]),
        ("von 8 bis 12 Uhr", [(480, 720)]),
        ("de 8:00 a 12:00", [(480, 720)]),
        ("das 8h às 12h", [(480, 720)]),
        ("between 8am and 12pm", [(480, 720)]),
        ("[480, 720]", [(480, 720)]),
        ("(480,720)", [(480, 720)]),
        ("2026-03-02T08:00/2026-03-02T12:00", [(480, 720)]),
        ("2026-03-02 08:00-12:00", [(480, 720)]),
        ("2026-03-02 08:00 - 2026-03-02 12:00", [(480, 720)]),
        ("before 11:00", [(0, 660)]),
        ("avant 11h", [(0, 660)]),
        ("ab 14 Uhr", [(840, math.inf)]),
        ("a partir de las 14:00", [(840, math.inf)]),
        ("8-12 & 14-17", [(480, 720), (840, 1020)]),
        ("08:00-12:00, 14:00-17:00", [(480, 720), (840, 1020)]),
        ("8h-12h / 14h-17h", [(480, 720), (840, 1020)]),
        ("de 8 a 12 y de 14 a 17", [(480, 720), (840, 1020)]),
        ("14:00-17:00\n8:00-12:00", [(480, 720), (840, 1020)]),
        ("[[480, 720], [840, 1020]]", [(480, 720), (840, 1020)]),
        ("8-12; 11-15", [(480, 900)]),
        ("22:00-02:00", [(1320, 1560)]),
        ("23:00–01:00 +1", [(1380, 1500)]),
    ],
)
def test_ranges_in_one_cell(cell, expected):
    assert list(read_column("window", cell)[0].windows) == expected


@pytest.mark.parametrize(
    "cell", ["9-5", "14:00-10:00", "8-10; 11-12; 14-15", "8:75-9:00", "1-1e308", "morning", "10:00"]
)
def test_a_doubtful_range_is_refused_by_row_and_column(cell):
    with pytest.raises(InputError, match="Row 3, column “window”"):
        read_column("window", "8:00-9:00", cell)


def test_a_window_column_of_words_alone_is_pointed_out():
    assert noted(read_columns(["Time window"], ["morning"]), "Time window", "does not limit")


def test_a_blank_side_is_open():
    assert windows(("8:00", ""), ("-", "11:00"), ("", ""), ("any", "n/a"), ("00:00", "00:00")) == [
        ((480, math.inf),), ((0, 660),), (), (), (),
    ]  # fmt: skip


def test_a_guessed_unit_is_noted_and_gives_way_to_the_header_and_the_option():
    assert noted(read_columns(["open", "close"], [8, 12]), "read as hours")
    assert windows((8, 12), headers=("open (min)", "close (min)")) == [((8, 12),)]
    assert windows((100, 200), (200, 1000))[0] == ((100, 200),)
    assert noted(read_columns(["window"], ["9:00-12:00"], ["1:00-4:00"]), "row 3", "afternoon")
    assert windows((600, 1200)) == [((600, 1200),)]
    assert windows((600, 1200), time_unit="hhmm") == [((360, 720),)]
    assert windows((480, 99999), (500, 99999))[0][0].open == 480


def test_dates_count_from_the_first_day():
    problem = read_columns(["from", "to"], ["01/03/2026 22:00", "02/03/2026 02:00"])
    assert problem.customers[0].windows == ((1320, 1560),)
    assert noted(problem, "2 dates")


def test_a_night_shift_moves_the_small_hours_to_the_next_day():
    rows = "A,,52.1,5,23:00,01:00\nB,,52.2,5,00:30,02:00\nC,,52.2,5,21:00,22:00\n"
    for depot in ("D,depot,52,5,20:00,06:00\n", "D,depot,52,5,20:00,\n", ""):
        problem = read_text(f"id,type,lat,lon,open,close\n{depot}{rows}")
        assert [stop.windows for stop in problem.customers] == [((1380, 1500),), ((1470, 1560),), ((1260, 1320),)]


def test_a_window_missed_by_a_day_shift_is_not_moved_to_tomorrow():
    problem = read_text("id,type,lat,lon,open,close\nD,depot,52,5,08:00,18:00\nA,,52.1,5,06:00,07:00\n")
    assert problem.customers[0].windows == ((360, 420),)


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("service", "15"),
        ("service", "15 min"),
        ("service", "15'"),
        ("service", "0:15"),
        ("service", "00:15:00"),
        ("service", "15:00"),
        ("service", "PT15M"),
        ("service", "0h15"),
        ("service", "900"),
        ("service", "900 s"),
        ("service", "0,25"),
        ("service", "0.010416667"),
        ("service_s", "900"),
        ("service (h)", "0.25"),
    ],
)
def test_service_times_in_their_units(header, cell):
    assert read_column(header, cell)[0].service == pytest.approx(15)


def test_the_service_unit_can_be_overruled():
    assert read_column("service", 240, service_unit="minutes")[0].service == 240
