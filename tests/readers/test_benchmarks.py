"""Solomon's layouts, VRPLIB, and best known distances."""

import csv
import json
from dataclasses import replace
from importlib.resources import files

import pytest

from crpso.errors import InputError
from crpso.model import Route, check
from crpso.readers import best_known, read
from tests.readers.files import (
    SOLOMON_HEADER,
    facts,
    noted,
    read_text,
    solomon,
    solomon_rows,
    spaced,
    text_of,
    workbook,
)

CLASSIC = read_text(solomon())
ROWS = solomon_rows()
TITLES = ["CUST NO.", "XCOORD.", "YCOORD.", "DEMAND", "READY TIME", "DUE DATE", "SERVICE TIME"]


def vrplib(specification="VEHICLES : 8\nCAPACITY : 200\nEDGE_WEIGHT_TYPE : EUC_2D", more=""):
    def section(name, *columns):
        return f"{name}_SECTION\n" + spaced([row[0] + 1, *(row[column] for column in columns)] for row in ROWS)

    sections = section("NODE_COORD", 1, 2) + section("DEMAND", 3) + section("TIME_WINDOW", 4, 5)
    return (
        f"NAME : X101\nDIMENSION : 21\nSERVICE_TIME : 10\n{specification}\n{sections}{more}DEPOT_SECTION\n1\n-1\nEOF\n"
    )


LAYOUTS = {
    "one-based decimals": SOLOMON_HEADER
    + "\n"
    + spaced([n, *(f"{v:.2f}" for v in row[1:])] for n, row in enumerate(ROWS, 1)),
    "no header": spaced(ROWS),
    "tabs": solomon().replace("  ", "\t"),
    "single tabs": text_of([TITLES, *ROWS], "\t"),
    "single spaces": "\n".join(" ".join(line.split()) for line in solomon().splitlines()),
    "csv": text_of([TITLES, *ROWS]),
    "csv without header": text_of(ROWS),
    "csv with an index": text_of([["", *TITLES], *([n, *row] for n, row in enumerate(ROWS))]),
    "csv with column numbers": text_of([range(7), *ROWS]),
    "csv in another order": text_of([[row[at] for at in (0, 1, 2, 6, 4, 5, 3)] for row in [TITLES, *ROWS]]),
    "csv without ids": text_of([row[1:] for row in [TITLES, *ROWS]]),
    "csv of the whole file": text_of(line.split() for line in solomon().splitlines()),
    "short names": text_of([["i", "x", "y", "q", "e", "l", "s"], *ROWS]),
    "other short names": text_of([["no", "x", "y", "d", "a", "b", "st"], *ROWS]),
    "header in words": "Customer number X coordinate Y coordinate Demand Ready time Due date Service time\n"
    + spaced(ROWS),
    "end mark": solomon() + "999 0 0 0 0 0 0\n",
    "EOF": solomon() + "EOF\n",
    "depot repeated": solomon() + spaced([[21, *ROWS[0][1:]]]),
    "workbook": workbook(X101=[TITLES, *ROWS]),
    "workbook of lines": workbook(X101=[[line] for line in solomon().splitlines()]),
    "workbook split at spaces": workbook(X101=[line.split() for line in solomon().splitlines()]),
    "vrplib": vrplib(),
}


def test_the_last_tenth_become_yards():
    assert (len(CLASSIC.customers), CLASSIC.depot.id, CLASSIC.end) == (18, "0", "yard")
    assert [(yard.id, yard.slots, yard.close) for yard in CLASSIC.yards] == [("19", 4, 1e999), ("20", 4, 1e999)]
    assert [(kind.count, kind.capacity) for kind in CLASSIC.fleet] == [(8, 200)]
    assert {yard.slots for yard in read_text(solomon(), yards=5).yards} == {3}
    assert {yard.slots for yard in read_text(solomon(), yards="5", slots=1).yards} == {1}
    assert (len(read_text(solomon(), yards=0).customers), read_text(solomon(), yards=0).end) == (20, "open")
    with pytest.raises(InputError, match="leave none"):
        read_text(solomon(), yards=20)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_reads_the_same(layout):
    content = LAYOUTS[layout]
    assert facts(read(content if isinstance(content, bytes) else content.encode())) == facts(CLASSIC)


@pytest.mark.parametrize(
    ("preamble", "vehicles", "capacity"),
    [
        ("NUMBER CAPACITY\n8 200", 8, 200),
        ("CAPACITY NUMBER\n200 8", 8, 200),
        ("VEHICLE NUMBER 8\nVEHICLE CAPACITY 200", 8, 200),
        ("Vehicles: 8, Capacity: 200", 8, 200),
        ("NUMBER\n8\nCAPACITY\n200", 8, 200),
        ("X101\n8 200", 8, 200),
        ("8\n200", 8, 200),
        ("20 8 200", 8, 200),
        ("20\n200", None, 200),
        ("200", None, 200),
        ("", None, None),
        ("21", None, None),
        ("250 200", None, None),
        ("100\n200\n300", None, None),
    ],
)
@pytest.mark.parametrize("header", ["", SOLOMON_HEADER], ids=["bare", "headed"])
def test_a_preamble_gives_the_fleet_only_where_it_is_clear(preamble, vehicles, capacity, header):
    problem = read_text(f"{preamble}\n{header}\n{spaced(ROWS)}")
    assert facts(problem) == facts(CLASSIC)
    assert [kind.capacity for kind in problem.fleet] == ([capacity] if capacity else [])
    assert noted(problem, "number of vehicles is not given") == (capacity is not None and vehicles is None)
    assert vehicles in (None, len(problem.vehicles))


@pytest.mark.parametrize("row", ["3 21 39 40 60 260", "3 21 39 4O 60 260 10", "3 21 39 40 60 260 10 5", "3"])
@pytest.mark.parametrize("header", ["", SOLOMON_HEADER], ids=["bare", "headed"])
def test_a_damaged_row_is_named_and_never_skipped(row, header):
    with pytest.raises(InputError, match="Row 5"):
        read_text(f"{header}\n{spaced(ROWS[:3])}{row}\n{spaced(ROWS[4:])}")


def test_a_planners_own_planar_list_is_not_split():
    rows = [["name", "x", "y", "demand", "open", "close"], *([f"Shop {row[0]}", *row[1:6]] for row in ROWS)]
    assert read_text(text_of(rows)).yards == ()


def test_a_famous_name_alone_has_no_best_known_distance():
    assert best_known(read_text(solomon(100, 25).replace("X101", "C101"), name="C101.txt")) is None


def test_best_known_distances_follow_the_data(public_data):
    path = public_data / "solomon" / "C101.txt"
    problem = read(path)
    assert best_known(problem) == 815.24
    assert best_known(replace(problem, name="mine", customers=problem.customers[::-1])) == 815.24
    assert best_known(read(path, yards=0, end="depot")) == 828.94
    assert best_known(read(public_data / "lists" / "vrplib_RC208.vrp")) == 697.42
    for options in (
        {"yards": 9},
        {"slots": 2},
        {"vehicles": 10},
        {"capacity": 190},
        {"end": "depot"},
        {"max_shift": 900},
        {"rounding": "dimacs"},
    ):
        assert best_known(read(path, **options)) is None
    first, *rest = problem.customers
    assert best_known(replace(problem, customers=(replace(first, demand=11), *rest))) is None


def test_each_best_known_distance_with_yards_is_that_of_a_plan_which_passes_the_checker(public_data):
    plans = json.loads((public_data / "benchmarks" / "best_plans.json").read_text())
    instances = [*(public_data / "solomon").glob("*.txt"), *(public_data / "homberger").glob("*.txt")]
    assert len(instances) == 66
    for path in instances:
        problem, routes = read(path), plans[path.stem]["routes"]
        plan = check(
            problem, [Route(n, route["stops"], route["yard"]) for n, route in enumerate(routes, 1)], "reference"
        )
        assert (plan.violations, plan.unserved) == ((), ()), path
        assert best_known(problem) == pytest.approx(plan.distance, abs=0.006), path


def test_no_best_known_distance_lies_below_a_proved_optimum(public_data):
    """Those optima round each leg down, so no plan on unrounded legs can be shorter."""
    optima = csv.DictReader((public_data / "published" / "solomon_optima.csv").read_text().splitlines())
    least = {row["instance"]: float(row["optimum"]) for row in optima}
    ours = csv.DictReader(files("crpso.readers").joinpath("best_known.csv").read_text().splitlines())
    below = {row["instance"]: float(row["distance"]) < least[row["instance"]] for row in ours if row["end"] == "depot"}
    assert len(below) > 50 and not any(below.values())
