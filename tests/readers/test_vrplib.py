"""VRPLIB's rules, each on a small made-up instance, and the published plans as proof."""

import csv
import re
from itertools import pairwise

import numpy as np
import pytest

from crpso import InputError, Route, check, read
from tests.readers.files import noted

NODES = "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 8\n4 1 1\n"
DEMANDS = "DEMAND_SECTION\n1 0\n2 5\n3 6\n4 7\n"
MATRIX = [[0, 12, 25, 19], [12, 0, 11, 23], [25, 11, 0, 16], [19, 23, 16, 0]]


def instance(head="CAPACITY: 20", more="", nodes=NODES, **options):
    text = f"NAME: made-up\nCOMMENT: the EOF is at the end\nDIMENSION: 4\n{head}\n{nodes}{DEMANDS}{more}EOF\n"
    return read(text.encode(), **{"yards": 0, "end": "depot", **options})


def distances(problem):
    return problem.travel.table(problem.places, problem.places).distance.tolist()


def test_vehicles_keep_the_files_order():
    more = "CAPACITY_SECTION\n1 10\n2 10\n3 30\n4 10\nVEHICLES_FIXED_COST_SECTION\n1 5\n2 5\n3 9\n4 5\n"
    head = "VEHICLES: 4\nVEHICLES_UNIT_DISTANCE_COST: 2\nVEHICLES_MAX_DURATION: 90"
    fleet = instance(head, more).fleet
    assert [(kind.count, kind.capacity, kind.fixed_cost) for kind in fleet] == [(2, 10, 5), (1, 30, 9), (1, 10, 5)]
    assert {(kind.cost_per_km, kind.max_shift) for kind in fleet} == {(2, 90)}
    fewer = instance(head, more, vehicles=3, max_shift=60).vehicles
    assert [(kind.capacity, kind.max_shift) for kind in fewer] == [(10, 60), (10, 60), (30, 60)]


def test_depots_and_reloads():
    more = "VEHICLES_DEPOT_SECTION\n1 1\n2 4\nVEHICLES_RELOAD_DEPOT_SECTION\n1\n2 4\nDEPOT_SECTION\n1\n4\n"
    problem = instance("CAPACITY: 20\nVEHICLES: 2", "TIME_WINDOW_SECTION\n1 0 90\n2 0 50\n3 0 60\n4 5 70\n" + more)
    assert [(depot.id, depot.open, depot.close) for depot in problem.depots] == [("1", 0, 90), ("4", 5, 70)]
    assert [(problem.depot_of(kind).id, kind.max_trips) for kind in problem.vehicles] == [("1", 1), ("4", 2)]
    assert [stop.id for stop in problem.customers] == ["2", "3"]


def test_allowed_clients_become_skills():
    problem = instance("CAPACITY: 20\nVEHICLES: 3", "VEHICLES_ALLOWED_CLIENTS_SECTION\n1 2 3\n2 2\n3 2 3 4\n")
    served = [[stop.id for stop in problem.customers if stop.skills <= kind.skills] for kind in problem.vehicles]
    assert served == [["2", "3"], ["2"], ["2", "3", "4"]]


def test_prizes_and_release_times_of_zero_are_none():
    problem = instance(more="PRIZE_SECTION\n1 0\n2 8\n3 0\n4 2\nRELEASE_TIME_SECTION\n1 0\n2 0\n3 40\n4 0\n")
    assert [(stop.penalty, stop.ready) for stop in problem.customers] == [(8, None), (None, 40), (2, None)]


@pytest.mark.parametrize(
    ("head", "more", "amounts", "first"),
    [
        ("TYPE: VRPB", "BACKHAUL_SECTION\n1 0\n2 0\n3 0\n4 2\n", (7, 2), True),
        ("TYPE: VRPSPD", "BACKHAUL_SECTION\n1 0\n2 0\n3 0\n4 2\n", (7, 2), False),
        ("TYPE: VRPB", "BACKHAUL_SECTION\n3 4 -1\n", (0, 7), True),
        (
            "TYPE: VRPSPD",
            "PICKUP_AND_DELIVERY_SECTION\n" + "".join(f"{n} 0 0 99 0 3 {n}\n" for n in "1234"),
            (4, 3),
            False,
        ),
    ],
)
def test_backhauls_are_pickups(head, more, amounts, first):
    problem = instance(f"{head}\nCAPACITY: 20", more)
    assert ((problem.customers[-1].demand, problem.customers[-1].pickup), problem.deliveries_first) == (amounts, first)


def test_distance_limits_the_route_with_any_service_times():
    assert {(kind.max_distance, kind.max_shift) for kind in instance("CAPACITY: 9\nDISTANCE: 70").fleet} == {
        (70, np.inf)
    }
    timed = instance("CAPACITY: 9\nDISTANCE: 70\nSERVICE_TIME: 10")
    assert {(kind.max_distance, kind.max_shift) for kind in timed.fleet} == {(np.inf, 70)}


@pytest.mark.parametrize(
    ("form", "weights"),
    [
        ("FULL_MATRIX", "9999 12 25 19 12 9999\n11 23 25 11 9999 16 19 23 16 9999"),
        ("LOWER_ROW", "12\n25 11\n19 23 16"),
        ("UPPER_COL", "12 25 11 19 23 16"),
        ("UPPER_ROW", "12 25 19\n11 23\n16"),
        ("LOWER_COL", "12 25 19 11 23 16"),
        ("LOWER_DIAG_ROW", "0 12 0 25 11 0 19 23 16 0"),
        ("UPPER_DIAG_COL", "0 12 0 25 11 0 19 23 16 0"),
        ("UPPER_DIAG_ROW", "0 12 25 19 0 11 23 0 16 0"),
        ("LOWER_DIAG_COL", "0 12 25 19 0 11 23 0 16 0"),
    ],
)
@pytest.mark.parametrize("nodes", [NODES, ""])
def test_explicit_distances(form, weights, nodes):
    head = f"CAPACITY: 20\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {form}\nEDGE_WEIGHT_SECTION\n{weights}"
    problem = instance(head, nodes=nodes)
    assert distances(problem) == MATRIX
    assert noted(problem, "sketch") == (not nodes)


def test_a_sketch_keeps_distances_that_lie_in_a_plane():
    head = "CAPACITY: 20\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n3 5 4 4 5 3"
    problem = instance(head, nodes="")
    drawn = [[np.hypot(a.x - b.x, a.y - b.y) for b in problem.places] for a in problem.places]
    assert np.allclose(drawn, distances(problem), atol=0.01)


@pytest.mark.parametrize(("kind", "leg"), [("MAN_2D", 14), ("MAX_2D", 8), ("ATT", 4), ("GEO", 1112)])
def test_distances_by_formula(kind, leg):
    assert distances(instance(f"CAPACITY: 20\nEDGE_WEIGHT_TYPE: {kind}"))[0][2] == leg


@pytest.mark.parametrize(
    ("head", "more", "message"),
    [
        ("TYPE: PDPTW", "PICKUP_AND_DELIVERY_SECTION\n1 0 0 9 0 0 0\n", "tied to a delivery"),
        ("", "MUTUALLY_EXCLUSIVE_GROUP_SECTION\n1 2 3\n", "only one is served"),
        ("EDGE_WEIGHT_TYPE: XRAY1", "", "XRAY1"),
        ("EDGE_WEIGHT_SECTION\n1 2 3", "", "holds 3 numbers, but FULL_MATRIX needs 16"),
        ("DIMENSION: 5", "", "DIMENSION a second time"),
        ("", "PRIZE_SECTION\n1 0\n2 1\n2 1\n4 1\n", "same nodes"),
        ("", "PRIZE_SECTION\n1 0\n2 x\n3 1\n4 1\n", "PRIZE_SECTION, node 2: “x”"),
        ("VEHICLES: 3", "CAPACITY_SECTION\n1 5\n2 5\n", "vehicles 1 to 3"),
        ("VEHICLES: 1", "VEHICLES_DEPOT_SECTION\n1 3\n", "node 3 is no depot"),
        ("no colon here", "", "damaged at line 4"),
    ],
)
def test_what_would_be_misread_is_refused(head, more, message):
    with pytest.raises(InputError, match=message):
        instance(head, more)


def test_positions_that_look_like_degrees_are_on_a_plane_under_a_rounding():
    nodes = "NODE_COORD_SECTION\n1 38.241 20.423\n2 39.571 21.151\n3 38.561 20.321\n4 38.901 20.777\n"
    assert distances(instance(nodes=nodes, rounding="dimacs"))[0] == [0, 1.5, 0.3, 0.7]


def test_unknown_parts_are_named():
    assert noted(instance("CAPACITY: 20\nSCALE: 10", "DRAFT_LIMIT_SECTION\n1 3\n"), "not used: SCALE and DRAFT_LIMIT")


def published_routes(path):
    """A solution counts nodes from 0, and a 0 inside a route is a reload."""
    for vehicle, line in re.findall(r"Route #(\d+):(.*)", path.read_text()):
        nodes = [str(int(node) + 1) for node in line.split()]
        reloads = [after for node, after in pairwise(nodes) if node == "1"]
        yield Route(int(vehicle), [node for node in nodes if node != "1"], reloads=reloads)


def test_each_published_plan_passes_the_checker_at_its_record(public_data):
    records = list(csv.DictReader((public_data / "published" / "records.csv").read_text().splitlines()))
    assert len({record["set"] for record in records}) == 8
    for record in records:
        path = public_data / "published" / record["set"] / f"{record['instance']}.vrp"
        problem = read(path, yards=0, end="depot", rounding=record["rounding"])
        plan = check(problem, published_routes(path.with_suffix(".sol")))
        assert len(problem.customers) == int(record["customers"]), path
        assert (plan.violations, plan.cost) == ((), pytest.approx(float(record["record"]), abs=1e-3)), path
        assert plan.served == len(problem.customers) or record["set"] == "PCVRPTW", path
