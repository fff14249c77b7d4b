"""Whatever a file holds, reading gives a sound problem or a clear refusal, and loses no row in silence."""

import json
import re
from pathlib import Path

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from crpso.errors import InputError
from crpso.exports.saved_problem import problem_from, problem_to_dict
from crpso.readers import read
from crpso.readers.columns.column_roles import ROLES
from crpso.readers.columns.fleet_roles import FLEET_ROLES
from crpso.readers.report import BadCellsError
from tests.readers.files import noted, read_text, solomon, text_of
from tests.readers.test_benchmarks import vrplib

POINT = '{"type": "Feature", "geometry": {"type": "Point", "coordinates": [5.2, 52.1]}, "properties": {"tw": [8, 9]}}'
SEEDS = [
    path.read_bytes()
    for path in sorted((Path(__file__).parent / "inputs").iterdir())
    if path.is_file() and path.suffix not in (".json", ".md")
]
SEEDS += [text.encode() for text in (solomon(4), vrplib(), f'{{"features": [{POINT}, {POINT}]}}')] * 4
TOKENS = [
    *["", " ", "\n", "\t", ",", ";", '"', "-", ":", ".", "#", "[", "{}", "null", "nan", "inf", "\x00", "²", "٣", "ß"],
    *["0", "-1", "1", "7", "52.1", "5,2", "1,250", "999", "1e308", "1e-320", "9" * 30, "1772440200", "0.25", "12 kg"],
    *["8:00", "24:00", "22:00", "2:00", "8-12", "22-2; 1-3", "13pm", "1h30", "31/02/2026 8:00", "2026-03-02T08:00Z"],
    *["52°6'N", "5 O", "52.1, 5.2", "POINT(1 2)", "depot", "yard", "customer", "Total", "EOF", "_SECTION", "CAPACITY"],
]
GOOD = {
    "lat": "52.101", "lon": "5.201", "Weight (kg)": "120", "Pallets": "2", "pickup": "30", "open": "08:00",
    "close": "12:00", "service": "10", "ready": "07:30", "priority": "high", "penalty": "45",
}  # fmt: skip
names = st.sampled_from([*TOKENS, "Dim Sum", "Grand total", "# 1 Pizza", "name", "Yard"]).filter(
    lambda n: "\0" not in n
)
cells = st.sampled_from(TOKENS) | st.text(max_size=6)
options = st.fixed_dictionaries(
    {},
    optional={
        "capacity": st.just(10),
        "yards": st.integers(0, 2),
        "depot": st.just("52,5"),
        "swap": st.booleans(),
        "skip_bad_rows": st.booleans(),
        "header_row": st.integers(0, 3),
        "coordinates": st.sampled_from(["planar", "geographic"]),
        "time_unit": st.sampled_from(["hhmm", "days", "seconds"]),
        "columns": st.dictionaries(st.sampled_from(list(ROLES)), st.integers(1, 5), max_size=3),
    },
)


@st.composite
def damaged_files(draw):
    content = draw(st.sampled_from(SEEDS))
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(content)))
        patch = draw(cells.map(str.encode) | st.binary(max_size=3))
        content = content[:at] + patch + content[at + draw(st.sampled_from([0, 1, 3, 10, 10_000])) :]
    return content


@st.composite
def odd_tables(draw, roles, first=("lat", "lon")):
    headers = draw(st.lists(st.sampled_from(list(roles)), max_size=4))
    likely = cells | st.sampled_from(["", "1", "7", "8:00", "14:00"])
    rows = draw(st.lists(st.lists(likely, min_size=len(headers), max_size=len(headers)), min_size=1, max_size=3))
    table = [[*first, *headers], *(["52.1", "5.2", *row] for row in rows)]
    return text_of(table, draw(st.sampled_from(",;\t "))).encode()


def outcome(content, **options):
    """The problem, or None for a refusal, which must be whole sentences with nothing of Python in them."""
    try:
        return read(content, **options)
    except InputError as error:
        assert re.search(r"[.?]$", str(error))
        assert not re.search(r"<class|object at|Error\b", str(error))
        return None


def assert_sound(problem):
    """It survives a plan file, which checks every field, and says nothing twice."""
    assert problem.customers
    assert problem_from(json.loads(json.dumps(problem_to_dict(problem), allow_nan=False))) == problem
    assert len(set(problem.notes)) == len(problem.notes)


@pytest.mark.parametrize(("files", "examples"), [(damaged_files(), 300), (odd_tables([*ROLES, "?"]), 250)])
def test_a_damaged_file_gives_a_sound_problem_or_a_clear_refusal(files, examples):
    refused = []

    @settings(max_examples=examples)
    @given(files, options)
    def check(content, options):
        problem = outcome(content, **options)
        refused.append(problem is None)
        if problem:
            assert_sound(problem)

    check()
    assert 0.05 < sum(refused) / len(refused) < 0.95  # or one of the two would go untested


@settings(max_examples=250)
@given(odd_tables(FLEET_ROLES, ("name", "capacity")), st.sampled_from([b"demand", b"kg", b"pallets"]))
def test_so_does_an_odd_fleet(content, load):
    if problem := outcome(b"lat,lon,%s\n52.1,5.2,1\n" % load, fleet=content, depot="52,5"):
        assert_sound(problem)
        assert problem.fleet


@settings(max_examples=100)
@given(damaged_files() | odd_tables(ROLES), st.sampled_from(["depot", "yards", "fleet"]))
def test_a_second_file_supplies_what_it_is_given_for_and_moves_no_stop(content, option):
    if problem := outcome(b"lat,lon,demand\n52.1,5.2,1\n", **{option: content}):
        assert getattr(problem, option)
        assert [(stop.y, stop.x, stop.demand) for stop in problem.customers] == [(52.1, 5.2, 1)]


@settings(max_examples=150)
@given(st.lists(st.tuples(names, st.integers(1, 9999)), min_size=1, max_size=6), st.sampled_from(",;\t"))
def test_a_row_with_a_position_and_a_demand_is_a_stop_whatever_its_name(rows, separator):
    lines = [(name, f"52.{101 + at}", "5.201", demand, "") for at, (name, demand) in enumerate(rows)]
    problem = read_text(text_of([("name", "lat", "lon", "demand", "note"), *lines], separator))
    assert [(stop.y, stop.demand) for stop in problem.customers] == [(float(line[1]), line[3]) for line in lines]


@settings(max_examples=150)
@given(st.sampled_from(list(GOOD)), st.integers(0, 2), st.sampled_from(["#REF!", "12x3y4", "1e999", "-7", "?!"]))
def test_one_damaged_cell_is_named_by_row_and_column_and_skipping_loses_only_its_row(header, at, damage):
    rows = [
        [f"s{row}", *(damage if (name, row) == (header, at) else cell for name, cell in GOOD.items())]
        for row in range(3)
    ]
    text = text_of([["id", *GOOD], *rows])
    assume((header, damage) not in [("lat", "-7"), ("lon", "-7"), ("priority", "-7")])
    with pytest.raises(BadCellsError) as refusal:
        read_text(text)
    assert {(cell.row, cell.header, cell.value) for cell in refusal.value.cells} == {(at + 2, header, damage)}
    kept = read_text(text, skip_bad_rows=True)
    assert [stop.id for stop in kept.customers] == [f"s{row}" for row in range(3) if row != at]
    assert noted(kept, "Left out", f"row {at + 2}")


@settings(max_examples=60)
@given(st.permutations(list(GOOD)))
def test_the_order_of_the_columns_changes_no_stop(headers):
    def stops(order):
        return read_text(text_of([order, [GOOD[header] for header in order]])).customers

    assert stops(headers) == stops(list(GOOD))
