"""Against a real osrm-routed, on the made-up town."""

import json
import math
import pickle
import threading
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from crpso.errors import InputError, RoutingError
from crpso.model import Customer, Depot, Route, check
from crpso.travel import GreatCircles, cache, extended, on_roads, travel_from_dict, travel_to_dict, with_travel
from crpso.travel.doubts import road_doubts
from crpso.travel.local_server import serving
from tests.samples import four_customers
from tests.street_grid import BLOCK_KM, KMH, at, busy_town, network, town


def distances(problem):
    return problem.travel.table(problem.places, problem.places).distance


def length(line):
    corners = [Depot(id="corner", x=x, y=y) for x, y in line]
    return GreatCircles(detour=1).legs(corners[:-1], corners[1:]).distance.sum()


def with_late_order(problem):
    return replace(problem, customers=(*problem.customers, Customer(id="late", name="Late Ltd", **at(2, 0.5))))


def test_a_one_way_street_is_short_one_way_and_round_the_block_the_other(town_url):
    problem = on_roads(town(west=(1.5, 0), east=(3.5, 0)), town_url)
    distance, duration = problem.travel.table(problem.customers, problem.customers)
    assert distance == pytest.approx(np.array([[0, 2], [6, 0]]) * BLOCK_KM, abs=0.002)
    assert duration[0, 1] == pytest.approx(60 * 2 * BLOCK_KM / KMH, abs=0.01)
    assert "OSRM" in problem.travel.description
    assert problem.notes == ()


@pytest.mark.parametrize("limit", [100, 30])
def test_more_stops_than_one_table_takes_are_fetched_in_blocks(town_network, limit):
    shares = []
    with serving(town_network, 0, "--max-table-size", str(limit)) as server:
        problem = on_roads(busy_town(121), server.url, on_progress=shares.append)
    north, east = np.divmod(np.arange(121), 11)
    across, up = abs(east[:, None] - east), abs(north[:, None] - north)
    blocks = across + up + ((across == 0) & (up > 0))  # straight north is half a block out, and half back
    assert distances(problem)[1:-1, 1:-1] == pytest.approx(blocks * BLOCK_KM, abs=0.005)
    assert len(shares) > 1 and shares == sorted(shares) and shares[-1] == 1


def test_unreachable_and_far_snapped_stops_are_named_and_left_unserved(town_url):
    problem = on_roads(town(shop=(3.5, 0), isle=(21, 1.5), field=(5.5, 13), abroad=(9000, 0)), town_url)
    faults = {doubt.place.id: doubt.fault for doubt in road_doubts(problem)}
    assert faults == {"isle": "no road to it", "field": "far from a road", "abroad": "off the map"}
    assert [sum(name in note for note in problem.notes) for name in ("isle", "field", "abroad", "shop")] == [1, 1, 1, 0]
    plan = check(problem, [Route(1, ["shop", "field"], "yard")])
    assert not plan.violations
    assert [(left.id, "no road" in left.reason) for left in plan.unserved] == [("isle", True), ("abroad", True)]
    assert with_travel(problem, GreatCircles()).notes == ()


def test_a_depot_that_is_cut_off_is_blamed_in_place_of_every_stop(town_url):
    problem = on_roads(replace(busy_town(9), depot=Depot(id="depot", **at(21, 1.5))), town_url)
    assert [(doubt.place.id, doubt.fault) for doubt in road_doubts(problem)] == [("depot", "cut off")]


def test_a_stop_far_off_the_map_does_not_borrow_the_nearest_street(town_url):
    problem = on_roads(town(abroad=(-9000, 5)), town_url)
    assert distances(problem)[0, 1] == math.inf


def test_a_block_of_island_stops_is_snapped_like_the_rest(tmp_path):
    """On a map this large OSRM moves island stops to the mainland, unless a request holds nothing but them."""
    problem = town(**{f"isle{n}": (21, 0.25 * n) for n in range(1, 9)}, shop=(3.5, 0))
    large = network(tmp_path, side=20)
    with serving(large) as whole, serving(large, 0, "--max-table-size", "3") as in_blocks:
        at_once, pieced = on_roads(problem, whole.url), on_roads(problem, in_blocks.url)
    assert at_once.travel == pieced.travel
    assert [doubt.fault for doubt in road_doubts(pieced)] == ["far from a road"] * 8


def test_a_map_of_another_region_is_refused(town_url):
    with pytest.raises(RoutingError, match=r"1,\d\d\d km from the depot"):
        on_roads(replace(town(shop=(3.5, 0)), depot=Depot(id="depot", **at(9000, 0))), town_url)


def test_planar_data_is_sent_nowhere(relay):
    server = relay()
    with pytest.raises(InputError, match="planar"):
        on_roads(four_customers(), server.url)
    assert server.asked == []


def test_stop_ends_the_fetch(relay):
    server, stop = relay(), threading.Event()
    with pytest.raises(RoutingError, match="stopped"):
        on_roads(busy_town(), server.url, on_progress=lambda share: stop.set(), stop=stop)
    assert len(server.asked) == 1


def test_routes_are_drawn_along_the_streets_that_were_measured(relay):
    server = relay()
    problem = on_roads(busy_town(121), server.url)
    places = [problem.depot, *problem.customers[::-1], problem.depot]
    line = problem.travel.shape(places)
    assert all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < 2e-6 for a, b in pairwise(line))
    assert length(line) == pytest.approx(problem.travel.legs(places[:-1], places[1:]).distance.sum(), rel=0.005)
    asked = len(server.asked)
    assert problem.travel.shape(places) == line
    assert len(server.asked) == asked


def test_a_leg_without_a_road_is_drawn_straight_and_spoils_no_other(town_url):
    problem = on_roads(town(isle=(21, 1.5), east=(3.5, 0), west=(1.5, 0)), town_url)
    isle, east, west = problem.customers
    line = problem.travel.shape([isle, east, west])
    assert line[:2] == [(isle.x, isle.y), (east.x, east.y)]
    assert length(line[1:]) == pytest.approx(6 * BLOCK_KM, rel=0.005)


def test_a_server_that_goes_down_costs_the_map_one_request(relay):
    server = relay()
    problem = on_roads(busy_town(5), server.url)
    server.answers, server.asked = [(503, b"")] * 9, []
    for leg in pairwise(problem.places):
        assert problem.travel.shape(leg) == [(place.x, place.y) for place in leg]
    assert len(server.asked) == 1


def test_a_reopened_plan_draws_its_streets_and_contacts_no_server(relay):
    server = relay()
    problem = on_roads(town(east=(3.5, 0), west=(1.5, 0), isle=(21, 1.5)), server.url)
    path = problem.places[:3]
    text = json.dumps(travel_to_dict(problem.travel, [path]), allow_nan=False)
    line, server.asked = problem.travel.shape(path), []
    reopened = replace(problem, travel=travel_from_dict(json.loads(text) | {"server": server.url, "url": server.url}))
    assert "127.0.0.1" not in text
    assert reopened == problem and road_doubts(reopened) == road_doubts(problem)
    assert reopened.travel.shape(path) == line
    assert len(reopened.travel.shape(path[::-1])) == 3
    with pytest.raises(InputError, match="Fetch the roads again"):
        extended(with_late_order(reopened))
    assert server.asked == []


def test_an_added_stop_is_named_and_only_its_legs_are_fetched(relay, town_url):
    server = relay()
    problem = with_late_order(on_roads(busy_town(40), server.url))
    assert "for Late Ltd" in problem.missing["travel"] and "Fetch the roads again" in problem.missing["travel"]
    server.asked = []
    problem = extended(problem)
    assert not problem.missing
    assert len(server.asked) == 3  # a sample of the old legs, the new row and the new column
    assert np.array_equal(distances(problem), distances(on_roads(problem, town_url)))


def test_a_later_run_takes_its_legs_from_the_cache(relay):
    server = relay()
    first = on_roads(busy_town(), server.url)
    server.asked = []
    fewer = replace(busy_town(), customers=first.customers[:10:-1])
    assert np.array_equal(distances(on_roads(fewer, server.url)), distances(replace(fewer, travel=first.travel)))
    assert len(server.asked) == 1


def test_the_cache_is_dropped_when_the_server_has_another_map(relay, tmp_path):
    server, problem = relay(), town(**{f"c{east}": (east + 0.5, 0) for east in range(1, 11)})
    assert distances(on_roads(problem, server.url))[3, 2] == pytest.approx(5 * BLOCK_KM, abs=0.002)
    with serving(network(tmp_path, one_way=False)) as two_way:
        server.target = two_way.url
        assert distances(on_roads(problem, server.url))[3, 2] == pytest.approx(BLOCK_KM, abs=0.002)


@pytest.mark.parametrize("mishap", ["old", "damaged", "unwritable"])
def test_the_cache_is_never_needed(relay, monkeypatch, tmp_path, mishap):
    server = relay()
    first = on_roads(busy_town(), server.url)
    if mishap == "old":
        monkeypatch.setattr(cache, "FRESH_SECONDS", 0)
    elif mishap == "damaged":
        (kept,) = cache.cache_folder().glob("roads/*")
        kept.write_bytes(kept.read_bytes()[:5000])
    else:
        (tmp_path / "a file").touch()
        monkeypatch.setenv("CRPSO_DATA_DIR", str(tmp_path / "a file"))
    assert on_roads(busy_town(), server.url) == first
    assert len(server.asked) == 8


def test_the_cache_is_bounded(town_url, monkeypatch):
    monkeypatch.setattr(cache, "MOST_FILES", 2)
    for size in range(1, 5):
        on_roads(busy_town(size), town_url)
    assert len(list(cache.cache_folder().glob("roads/*"))) == 2


def test_roads_can_be_sent_to_a_worker(town_url):
    problem = on_roads(busy_town(5), town_url)
    assert np.array_equal(distances(pickle.loads(pickle.dumps(problem))), distances(problem))
