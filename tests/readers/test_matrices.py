import io
import math
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from crpso.errors import InputError
from crpso.model import Customer, Depot, Yard
from crpso.readers.matrices.matrix_files import with_matrices
from crpso.readers.matrices.matrix_template import matrix_template
from crpso.travel import GreatCircles
from tests.samples import four_customers
from tests.street_grid import busy_town

PLANAR = four_customers(
    depot=Depot(id="0", x=0, y=0),
    customers=[Customer(id="1", name="Bakery", x=1, y=0)],
    yards=[Yard(id="2", x=2, y=0, slots=1)],
)
RIGHT = [[0, 1.5, 2], [3, 0, 4], [5, 6, 0]]
TOWN = busy_town(20)
KM, MINUTES = TOWN.travel.table(TOWN.places, TOWN.places)


def table(problem):
    return problem.travel.table(problem.places, problem.places)


def csv(matrix):
    ids = [place.id for place in TOWN.places]
    rows = [["", *ids], *([name, *row] for name, row in zip(ids, matrix.tolist(), strict=True))]
    return "\n".join(",".join(map(str, row)) for row in rows).encode()


@pytest.mark.parametrize(
    "text",
    [
        ",0,1,2\n0,0,1.5,2\n1,3,0,4\n2,5,6,0",
        "from/to,2,0,1\n1,4,3,0\n2,0,5,6\n0,2,0,1.5",
        "Our distances;;;\n\n;0;1;2;\n0;-;1,5;2;\n1;3;;4;\n2;5;6;0;",
        "\tDepot\tbakery\tYard 2\nDepot\t0\t1.5\t2\nbakery\t3\t0\t4\nYard 2\t5\t6\t0",
        "0,1,2\n0,1.5,2\n3,0,4\n5,6,0",
        "0,1,2\n0,0,1.5,2\n1,3,0,4\n2,5,6,0",
        "0,0,1,2\n0,0,1.5,2\n1,3,0,4\n2,5,6,0",
        "from,to,distance\n0,1,1.5\n0,2,2\n1,0,3\n1,2,4\n2,0,5\n2,1,6",
        "Nr;Nach;Von;Entfernung\n1;1;0;1,5\n2;2;0;2\n3;0;1;3\n4;2;1;4\n5;0;2;5\n6;1;2;6\n7;1;1;0",
        "A,B,Cost\nDepot,Bakery,1.5\nDepot,2,2\nBakery,Depot,3\nBakery,2,4\n2,Depot,5\n2,Bakery,6",
    ],
    ids=[
        "plain",
        "shuffled",
        "title and commas",
        "names",
        "no side",
        "no corner",
        "zero in the corner",
        "legs",
        "legs, to first",
        "legs under other words",
    ],
)
def test_a_table_is_read_by_its_ids(text):
    problem = with_matrices(PLANAR, text.encode())
    assert table(problem).distance.tolist() == table(problem).duration.tolist() == RIGHT
    assert problem.notes == ()


@pytest.mark.parametrize(
    ("text", "expected", "note"),
    [
        ("0 1.5 2\n3 0 4\n5 6 0", RIGHT, "has no ids, so its order is taken"),
        (",0,1,2\n0,0\n1,3,0\n2,5,6,0", [[0, 3, 5], [3, 0, 6], [5, 6, 0]], "the same both ways"),
        (",0,1,2\n0,0,1.5,\n1,3,0,4\n2,5,inf,0", [[0, 1.5, math.inf], [3, 0, 4], [5, math.inf, 0]], "(1) are taken"),
        (",0,1,2,old\n0,0,1.5,2,9\n1,3,0,4,9\n2,5,6,0,9\nold,9,9,9,0", RIGHT, "“old”, which match no place"),
    ],
)
def test_each_assumption_becomes_a_note(text, expected, note):
    problem = with_matrices(PLANAR, text.encode())
    assert table(problem).distance.tolist() == expected
    assert len(problem.notes) == 1 and note in problem.notes[0]


def test_a_yard_needs_no_row():
    problem = with_matrices(PLANAR, b",0,1,2\n0,0,1.5,2\n1,3,0,4")
    assert table(problem).distance[:2].tolist() == RIGHT[:2]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "holds no table"),
        ("0,1\n1,0", "2 rows without ids, but there are 3 places"),
        (",0,2\n0,0,1\n2,1,0", "no row for “1”"),
        (",0,1,1,2\n0,0,1,1,2\n1,3,0,0,4", "2 columns are headed “1”"),
        (",0,1,2\n0,0,far,2\n1,3,0,-4", "Row 2, column “1”: “far” is not a number.*\nRow 3, column “2”: “-4”"),
        (",0,1,2\n0,0,1,5,2\n1,3,0,4", "Row 2 has more cells"),
        (",0,1,2\n0,,,\n1,,,\n2,,,", "has no numbers"),
        ("from,to,km\n0,1,3\n0,2,5\n0,1,4", "Row 2 and a later one give different numbers from “0” to “1”"),
        ("from,to,km\n0,1,3\n1,0,4", "no leg for “2”"),
        ("from,to,km\n0,1,3\n0,2,far", "Row 3, column “km”: “far”"),
        ("from,to,minutes\n0,1,3\n0,2,4", "no column of numbers headed distance"),
    ],
)
def test_a_bad_table_is_refused_with_its_place(text, words):
    with pytest.raises(InputError, match=f"(?s)distance matrix cannot be used.*{words}"):
        with_matrices(PLANAR, text.encode())


@pytest.mark.parametrize(
    ("per_km", "per_minute", "units"),
    [(1, 1, ("km", "minutes")), (1000, 60, ("metres", "seconds")), (1 / 1.609344, 1 / 60, ("miles", "hours"))],
)
def test_units_are_worked_out_and_noted(per_km, per_minute, units):
    problem = with_matrices(TOWN, csv(KM * per_km), csv(MINUTES * per_minute))
    assert np.allclose(table(problem), (KM, MINUTES))
    assert [f"read as {unit}" in note for unit, note in zip(units, problem.notes, strict=True)] == [True, True]


def test_a_list_of_legs_may_be_longer_than_any_list_of_stops_and_hold_both_measures():
    town = replace(
        TOWN, customers=[replace(TOWN.customers[0], id=f"c{n}", x=TOWN.depot.x + n / 999) for n in range(110)]
    )
    km, minutes = table(town)
    ids = [place.id for place in town.places]
    legs = (f"{ids[a]},{ids[b]},{minutes[a, b] * 60},{km[a, b] / 1.609344}" for a, b in np.ndindex(km.shape))
    problem = with_matrices(town, "\n".join(["origin_id,destination_id,duration_s,distance_mi", *legs]).encode())
    assert np.allclose(table(problem), (km, minutes))
    assert problem.notes == ()


@pytest.mark.parametrize("stand_in", [0, -1, 999, 999999, 5000, 123456, 2**31 - 1, 1e99, "unreachable"])
def test_stand_ins_for_no_road_are_never_driven(stand_in):
    given, right = KM.astype(object), KM.copy()
    far = np.unravel_index(KM.argmax(), KM.shape)
    given[far], right[far] = stand_in, math.inf
    problem = with_matrices(TOWN, csv(given))
    assert np.allclose(table(problem).distance, right)
    assert any("no road" in note for note in problem.notes) or stand_in == "unreachable"


def test_a_real_leg_that_looks_like_a_stand_in_is_kept():
    far = replace(PLANAR, yards=[Yard(id="2", x=900, y=0, slots=1)], customers=[Customer(id="1", x=0, y=0)])
    problem = with_matrices(far, b",0,1,2\n0,0,0,999\n1,1,0,999")
    assert table(problem).distance[:2].tolist() == [[0, 0, 999], [1, 0, 999]]


def test_zeros_in_one_half_of_a_table_mirror_the_other():
    assert np.allclose(table(with_matrices(TOWN, csv(np.tril(KM)))).distance, KM)


def test_given_units_are_obeyed_and_doubted():
    problem = with_matrices(TOWN, csv(KM * 1000), csv(MINUTES), distance_unit="km", duration_unit="hours")
    assert np.allclose(table(problem), (KM * 1000, MINUTES * 60))
    assert "Check their unit" in problem.notes[0]


def test_rows_in_another_order_are_suspected():
    order = np.random.default_rng(0).permutation(len(KM))
    assert "Check the order" in with_matrices(TOWN, csv(KM[np.ix_(order, order)])).notes[-1]


def test_without_durations_the_estimate_s_speed_is_used_and_named():
    problem = with_matrices(replace(TOWN, travel=GreatCircles(speed=20)), csv(KM))
    assert np.allclose(table(problem).duration, KM * 3)
    assert "20 km/h" in problem.travel.description


def test_the_filled_template_reads_back_with_awkward_ids():
    problem = replace(PLANAR, customers=[Customer(id="=1+1", x=1, y=0)], yards=[Yard(id="=1+1", x=2, y=0, slots=1)])
    book, filled = openpyxl.load_workbook(io.BytesIO(matrix_template(problem.places))), io.BytesIO()
    for factor, sheet in enumerate(book, 1):
        for (row, column), value in np.ndenumerate(RIGHT):
            sheet.cell(row + 2, column + 2, value * factor)
    book.save(filled)
    assert np.array_equal(table(with_matrices(problem, filled.getvalue())), [RIGHT, np.multiply(RIGHT, 2)])


@settings(max_examples=300)
@given(
    st.lists(st.lists(st.sampled_from([*"0012", "", "1.5", "-1", "inf", "nan", "x", "Bakery"]), max_size=5), max_size=5)
)
def test_any_table_gives_matrices_or_our_own_error(rows):
    try:
        problem = with_matrices(PLANAR, "\n".join(map(",".join, rows)).encode())
    except InputError as error:
        assert "distance matrix" in str(error)
    else:
        assert (table(problem).distance >= 0).all()
