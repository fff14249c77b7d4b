"""`crpso roads`, `--osrm` and `--distances`, as a planner runs them."""

import json
import socket
import subprocess
import sys
import threading

import psutil
import pytest

from crpso.cli import main
from crpso.errors import RoutingError
from crpso.travel import on_roads
from crpso.travel.cache import cache_folder
from crpso.travel.local_server import PROFILES, prepare, serving
from tests.street_grid import BLOCK_KM, busy_town, town, write_list, write_map


@pytest.mark.usefixtures("town_network")
def test_an_extract_is_served_on_loopback_and_planned_on(tmp_path, capsys):
    stops = write_list(tmp_path / "stops.csv", town(east=(3.5, 0), west=(1.5, 0), isle=(21, 1.5)))
    command = [sys.executable, "-m", "crpso", "roads", write_map(tmp_path / "town.osm"), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as roads:
        try:
            url = roads.stdout.readline().split()[-1]
            (routed,) = psutil.Process(roads.pid).children()
            assert {link.laddr.ip for link in routed.net_connections()} == {"127.0.0.1"}
            assert main(["solve", str(stops), "--osrm", url, "--iterations", "2", "--json"]) == 3
        finally:
            roads.terminate()
    assert not routed.is_running()
    plan = json.loads(capsys.readouterr().out)
    assert [route["stops"] for route in plan["routes"]] == [["west", "east"]]
    assert plan["distance"] == pytest.approx(21 * BLOCK_KM, abs=0.005)
    assert [left["id"] for left in plan["unserved"]] == ["isle"]

    assert main(["solve", str(stops), "--osrm", url, "--json"]) == 2
    said = capsys.readouterr()
    assert said.out == "" and "could not be reached" in said.err and "leave out --osrm" in said.err


def test_more_than_a_hundred_stops_are_planned_and_exported_along_streets(tmp_path, town_url):
    stops, output = write_list(tmp_path / "stops.csv", busy_town(121)), tmp_path / "plan.geojson"
    assert main(["solve", str(stops), "--osrm", town_url, "--iterations", "1", "--output", str(output)]) == 0
    shapes = [feature["geometry"] for feature in json.loads(output.read_text())["features"]]
    lines = [shape["coordinates"] for shape in shapes if shape["type"] == "LineString"]
    assert "OSRM" in output.read_text()
    assert lines and sum(map(len, lines)) > 2 * 121


def test_own_matrices_decide_the_plan(tmp_path, capsys):
    stops = write_list(tmp_path / "stops.csv", town(east=(3.5, 0), west=(1.5, 0)))
    (tmp_path / "km.csv").write_text(",depot,east,west,yard\ndepot,0,1,9,9\neast,9,0,1,9\nwest,9,9,0,4")
    assert main(["solve", str(stops), "--distances", str(tmp_path / "km.csv"), "--iterations", "2", "--json"]) == 0
    plan = json.loads(capsys.readouterr().out)
    assert (plan["distance"], plan["routes"][0]["stops"]) == (6, ["east", "west"])
    assert main(["solve", str(stops), "--durations", str(tmp_path / "km.csv")]) == 2


@pytest.mark.usefixtures("town_network")
def test_a_network_is_made_again_only_when_the_extract_changes(tmp_path):
    extract, steps = write_map(tmp_path / "town.osm"), []
    first = prepare(extract)
    assert prepare(extract, steps.append) == first and steps == []
    assert prepare(write_map(extract, one_way=False)) != first


@pytest.mark.usefixtures("town_network")
def test_mistakes_get_a_clear_message(tmp_path, capsys):
    for name in ("cut.osm.pbf", "stops.csv"):
        (tmp_path / name).write_text("id,lat,lon")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        for words, message in (
            ([], "Name an OpenStreetMap extract"),
            ([tmp_path / "absent.osm.pbf"], "There is no file"),
            ([tmp_path / "stops.csv"], "no OpenStreetMap extract"),
            ([tmp_path / "cut.osm.pbf"], "Check that the extract is whole"),
            ([write_map(tmp_path / "town.osm"), "--profile", "tank"], "Choose car, lorry, bike"),
            ([write_map(tmp_path / "town.osm"), "--port", taken.getsockname()[1]], "Choose another with --port"),
        ):
            assert main(["roads", *map(str, words)]) == 2
            assert message in capsys.readouterr().err


@pytest.mark.usefixtures("town_network")
def test_lorries_keep_off_a_low_street_and_bikes_are_slower(tmp_path):
    extract, legs = write_map(tmp_path / "town.osm"), {}
    end = '</way>\n<way id="4"'  # of the street two blocks north
    extract.write_text(extract.read_text().replace(end, f'<tag k="maxheight" v="3"/>{end}'))
    problem = town(west=(1.3, 2), east=(9.3, 2))
    for profile in PROFILES:
        with serving(prepare(extract, profile=profile)) as server:
            legs[profile] = on_roads(problem, server.url).travel.legs(problem.customers[:1], problem.customers[1:])
    blocks = {profile: round(leg.distance[0] / BLOCK_KM) for profile, leg in legs.items()}
    assert blocks["car"] == blocks["bike"] == 8 < blocks["lorry"]
    assert legs["bike"].duration[0] > 1.5 * legs["car"].duration[0]


def test_a_profile_in_the_address_is_not_trusted(town_url):
    assert "that it was built with" in on_roads(town(shop=(3.5, 0)), f"{town_url}/table/v1/truck").notes[-1]


@pytest.mark.usefixtures("town_network")
def test_a_stopped_preparation_leaves_no_network(tmp_path):
    stop = threading.Event()
    with pytest.raises(RoutingError, match="stopped"):
        prepare(write_map(tmp_path / "town.osm"), lambda step: stop.set(), stop=stop)
    assert list((cache_folder() / "networks").iterdir()) == []
