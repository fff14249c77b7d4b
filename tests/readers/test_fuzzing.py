"""Whatever a file holds, reading gives a problem or our own input error, and loses no row in silence."""

import re
from contextlib import suppress
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from crpso.errors import InputError
from crpso.readers import read
from crpso.readers.columns.column_roles import ROLES
from tests.readers.files import read_text, solomon, text_of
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
def odd_tables(draw):
    headers = draw(st.lists(st.sampled_from([*ROLES, "count", "max_shift", "?"]), max_size=6))
    rows = draw(st.lists(st.lists(cells, min_size=len(headers), max_size=len(headers)), min_size=1, max_size=4))
    table = [["lat", "lon", *headers], *(["52.1", "5.2", *row] for row in rows)]
    return text_of(table, draw(st.sampled_from(",;\t "))).encode()


@settings(max_examples=600)
@given(damaged_files() | odd_tables() | st.binary(max_size=40), options)
def test_a_damaged_file_gives_a_problem_or_an_input_error(content, options):
    with suppress(InputError):
        assert read(content, **options).customers


@settings(max_examples=200)
@given(damaged_files() | odd_tables(), st.sampled_from(["depot", "yards", "fleet"]))
def test_so_does_a_damaged_second_file(content, option):
    with suppress(InputError):
        assert getattr(read_text("lat,lon,demand\n52.1,5.2,1\n", **{option: content}), option)


@settings(max_examples=200)
@given(
    st.lists(st.tuples(cells, st.sampled_from(["52.1", ""]), st.sampled_from(["1", "0", ""])), min_size=1, max_size=6)
)
def test_every_row_is_a_place_or_is_named_in_a_note(rows):
    lines = [(f"r{n}", name, lat, lat and "5.2", demand) for n, (name, lat, demand) in enumerate(rows)]
    with suppress(InputError):
        problem = read_text(text_of([("id", "name", "lat", "lon", "demand"), *lines]))
        told = {place.id for place in problem.places} | set(re.findall(r"r\d", " ".join(problem.notes)))
        assert told >= {line[0] for line in lines}
